/* The lines of the section, and the silhouettes. */
#include "paint/layers.h"

#include "print.h"

static bool is_shown(const painter *p, int kind)
{
    return kind == SECTION_LINES ? p->has_section : (p->show & SHOW_HIDDEN_LINE) != 0;
}

static loft_contour_desc request_for(const painter *p, int kind)
{
    if (kind == SECTION_LINES)
        return section_by(p->section);
    vec4 eye;
    camera_eye(&p->camera, eye);
    loft_contour_desc desc = {LOFT_SILHOUETTE, .eye[3] = eye[3]};
    (p->camera.orthographic ? painter_unplace_step : painter_unplace)(p, eye, desc.eye);
    return desc;
}

static bool trace_exhibit(exhibit *e, int kind, const loft_contour_desc *desc)
{
    scene *s = &e->scene;
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        loft_mesh **lines = &e->contours[kind][set];
        if (!s->meshes[set] || set == LOFT_SET_CURVES)
            continue;
        if ((!*lines && !scene_check(s, loft_mesh_create(s->loft, NULL, lines))) ||
            !scene_check(s, loft_evaluate_contours(s->meshes[set], desc, *lines)))
            return false;
    }
    return true;
}

bool painter_trace(painter *p, bool grow)
{
    p->has_contours = false;
    for (int kind = 0; kind < CONTOUR_KINDS; kind++) {
        loft_contour_desc desc = request_for(p, kind);
        desc.grow = grow;
        for (int i = 0; i < p->count && is_shown(p, kind); i++) {
            if (!trace_exhibit(&p->exhibits[i], kind, &desc)) {
                complain("%s", p->exhibits[i].scene.error.message);
                return false;
            }
        }
    }
    return p->has_contours = true;
}

/* The lines of instances are in the world already, so their matrix is the identity. */
void draw_contours_of(const painter *p, const exhibit *e, int set, int kind)
{
    const bool instanced = has_instances(e, set);
    if (!e->contours[kind][set] || (!instanced && e->hidden[fixed_piece(e, set)]))
        return;
    mat4 to_camera, identity = GLM_MAT4_IDENTITY_INIT;
    model_view(p, e, set, to_camera);
    glUniformMatrix4fv(MODEL_VIEW, 1, GL_FALSE, to_camera[0]);
    glUniform1ui(PIECE, instanced ? NOTHING : fixed_piece(e, set));
    for (GLuint column = 0; column < 4; column++)
        glVertexAttrib4fv(LOFT_INSTANCE_MATRIX + column, identity[column]);
    loft_mesh_draw(e->contours[kind][set]);
}

void draw_contours(const painter *p, int kind, const vec4 color)
{
    if (!p->has_contours || !is_shown(p, kind))
        return;
    glUniform4fv(COLOR, 1, color);
    glUniform1i(STYLE, FLAT);
    set_cutting(p, kind != SECTION_LINES);
    for (int k = 0; k < p->count * LOFT_SET_COUNT; k++)
        draw_contours_of(p, &p->exhibits[k / LOFT_SET_COUNT], k % LOFT_SET_COUNT, kind);
    set_cutting(p, false);
}
