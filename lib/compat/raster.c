#include "compat/raster.h"

lf_transforms lf_get_transforms(const lf_device *device)
{
    lf_transforms t = {.model_view = {1, [5] = 1, [10] = 1, [15] = 1},
                       .projection = {1, [5] = 1, [10] = 1, [15] = 1}};
    glGetIntegerv(GL_VIEWPORT, t.viewport);
    if (!device->core_profile) {
        glGetFloatv(GL_MODELVIEW_MATRIX, t.model_view);
        glGetFloatv(GL_PROJECTION_MATRIX, t.projection);
    }
    return t;
}

lf_polygon_modes lf_begin_outlines(void)
{
    lf_polygon_modes modes = {{GL_FILL, GL_FILL}};
    glGetIntegerv(GL_POLYGON_MODE, modes.front_and_back);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    return modes;
}

void lf_end_outlines(const lf_device *device, lf_polygon_modes before)
{
    glPolygonMode(GL_FRONT_AND_BACK, (GLenum)before.front_and_back[0]);
    if (!device->core_profile)
        glPolygonMode(GL_BACK, (GLenum)before.front_and_back[1]);
}

void lf_begin_listed_outlines(void)
{
    glPushAttrib(GL_POLYGON_BIT);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
}

void lf_end_listed_outlines(void)
{
    glPopAttrib();
}
