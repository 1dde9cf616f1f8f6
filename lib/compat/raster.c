#include "compat/raster.h"

lf_transforms lf_get_transforms(lf_gl_kind kind)
{
    lf_transforms t = {.model_view = {1, [5] = 1, [10] = 1, [15] = 1},
                       .projection = {1, [5] = 1, [10] = 1, [15] = 1}};
    glGetIntegerv(GL_VIEWPORT, t.viewport);
    if (kind != LF_CORE_GL) {
        glGetFloatv(GL_MODELVIEW_MATRIX, t.model_view);
        glGetFloatv(GL_PROJECTION_MATRIX, t.projection);
    }
    return t;
}
