/* The measuring tool. Each click says what it has hit, and every second one also how that stands
 * to the one before. Sizes come from the model's exact shapes, and points from the picture unless
 * they are vertices. All are those of the assembled model, however far it is exploded. */
#include "print.h"
#include "viewer/viewer.h"

#include <stdarg.h>

#define DEGREES_A_RADIAN (180 / GLM_PI)

typedef struct point {
    double at[3];
} point;

/* From the coordinates of the pick's set. With `is_step`, it is only turned and scaled. */
static point assembled(const pick *s, const double own[3], bool is_step)
{
    const matrix m = matrix_of_piece(s->exhibit, s->piece);
    point p;
    for (int k = 0; k < 3; k++)
        p.at[k] = m.at[k] * own[0] + m.at[4 + k] * own[1] + m.at[8 + k] * own[2] +
                  (is_step ? 0 : m.at[12 + k] - shift_of_piece(s->exhibit, s->piece, k));
    return p;
}

static point step_between(point a, point b)
{
    return (point){{b.at[0] - a.at[0], b.at[1] - a.at[1], b.at[2] - a.at[2]}};
}

static double length_of(point step)
{
    return sqrt(dot_product(step.at, step.at));
}

static point point_of(const pick *s)
{
    return (point){{s->point[0], s->point[1], s->point[2]}};
}

/* With 0 for what is only the picture's rounding. */
static point tidied(const viewer *v, point p)
{
    const double step = pow(10, floor(log10(1e-5 / v->painter.scale)));
    for (int k = 0; k < 3; k++)
        p.at[k] = fabs(p.at[k]) < step ? 0 : p.at[k];
    return p;
}

static bool find_edge(const pick *s, loft_edge_info *edge)
{
    return s->exhibit && !s->is_vertex &&
           loft_patches_describe_edge(s->exhibit->scene.sets[s->set], s->edge, edge);
}

static bool find_face(const pick *s, loft_face_info *face)
{
    return s->exhibit &&
           loft_patches_describe_face(s->exhibit->scene.sets[s->set], s->surface, face);
}

static void say(viewer *v, const char *format, ...) LF_PRINTF(2, 3);
static void say(viewer *v, const char *format, ...)
{
    measuring *m = &v->measuring;
    char *line = m->lines[m->line_count++];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof m->lines[0], format, values);
    va_end(values);
    snprintf(v->message, sizeof v->message, "%s", line);
    announce(v);
}

static void describe_face(viewer *v, const loft_face_info *face, double scale, const char *unit)
{
    static const char *const names[] = {
        "free-form face", "plane", "cylinder",           "cone",
        "sphere",         "torus", "face of revolution", "extruded face"};
    const char *name = names[face->kind];
    if (face->kind == LOFT_SURFACE_CYLINDER || face->kind == LOFT_SURFACE_SPHERE)
        say(v, "%s: diameter %.6g%s", name, 2 * scale * face->radius, unit);
    else if (face->kind == LOFT_SURFACE_CONE)
        say(v, "%s: angle %.6g\u00B0", name, 2 * fabs(face->angle) * DEGREES_A_RADIAN);
    else if (face->kind == LOFT_SURFACE_TORUS)
        say(v, "%s: radii %.6g and %.6g%s", name, scale * face->radius, scale * face->minor, unit);
    else
        say(v, "%s", name);
}

static void describe_pick(viewer *v, const pick *s, const char *unit)
{
    loft_edge_info edge;
    loft_face_info face;
    const point p = tidied(v, point_of(s));
    const double scale = s->exhibit ? length_of(assembled(s, (double[]){1, 0, 0}, true)) : 1;
    if (find_face(s, &face))
        describe_face(v, &face, scale, unit);
    else if (!find_edge(s, &edge))
        say(v, "%s (%.6g, %.6g, %.6g)", s->is_vertex ? "vertex" : "point", p.at[0], p.at[1],
            p.at[2]);
    else if (edge.radius > 0)
        say(v, "circle: diameter %.6g%s, length %.6g%s", 2 * scale * edge.radius, unit,
            scale * edge.length, unit);
    else
        say(v, "edge: length %.6g%s", scale * edge.length, unit);
}

static void compare_planes(viewer *v, const loft_face_info faces[2], const char *unit)
{
    const double parallel = 1e-9; /* radians */
    const pick *picks = v->measuring.picks;
    point normals[2], origins[2];
    for (int n = 0; n < 2; n++) {
        normals[n] = assembled(&picks[n], faces[n].axis, true);
        origins[n] = assembled(&picks[n], faces[n].origin, false);
        const double length = length_of(normals[n]);
        for (int k = 0; k < 3; k++)
            normals[n].at[k] /= length;
    }
    const double chord = length_of(step_between(normals[0], normals[1]));
    const double between = 2 * asin(fmin(chord / 2, 1));
    const double cosine = fabs(dot_product(normals[0].at, normals[1].at));
    if (1 - cosine < parallel)
        say(v, "parallel, %.6g%s apart",
            fabs(dot_product(normals[0].at, step_between(origins[0], origins[1]).at)), unit);
    else
        say(v, "angle %.6g\u00B0, or %.6g\u00B0 between the normals",
            180 - between * DEGREES_A_RADIAN, between * DEGREES_A_RADIAN);
}

static void compare_picks(viewer *v, const char *unit)
{
    const pick *picks = v->measuring.picks;
    const point step = tidied(v, step_between(point_of(&picks[0]), point_of(&picks[1])));
    say(v, "distance %.6g%s (%.6g, %.6g, %.6g)", length_of(step), unit, step.at[0], step.at[1],
        step.at[2]);
    loft_face_info faces[2];
    loft_edge_info edges[2];
    if (find_face(&picks[0], &faces[0]) && find_face(&picks[1], &faces[1]) &&
        faces[0].kind == LOFT_SURFACE_PLANE && faces[1].kind == LOFT_SURFACE_PLANE)
        compare_planes(v, faces, unit);
    if (find_edge(&picks[0], &edges[0]) && find_edge(&picks[1], &edges[1]) && edges[0].radius > 0 &&
        edges[1].radius > 0)
        say(v, "centres %.6g%s apart",
            length_of(step_between(assembled(&picks[0], edges[0].centre, false),
                                   assembled(&picks[1], edges[1].centre, false))),
            unit);
}

void measure_at_cursor(viewer *v)
{
    measuring *m = &v->measuring;
    pick s = painter_pick(&v->painter, (int)v->cursor[0], (int)v->cursor[1], true);
    if (m->count == 2 || !s.has_point)
        *m = (measuring){.is_on = true};
    v->painter.selected = s.is_vertex ? (pick){0} : s;
    v->message[0] = '\0';
    v->dirty = true;
    if (!s.has_point)
        return;
    for (int k = 0; k < 3 && s.exhibit; k++)
        s.point[k] -= shift_of_piece(s.exhibit, s.piece, k);
    m->picks[m->count++] = s;
    const exhibit *e = s.exhibit ? s.exhibit : v->painter.exhibits;
    const char *unit = e->scene.model->millimetres ? " mm" : "";
    describe_pick(v, &s, unit);
    if (m->count == 2)
        compare_picks(v, unit);
}

static void draw_marks(viewer *v, float line)
{
    const measuring *m = &v->measuring;
    vec3 pixels[2];
    int seen = 0;
    for (const pick *s = m->picks; s < m->picks + m->count; s++) {
        point drawn = point_of(s);
        for (int k = 0; k < 3 && s->exhibit; k++)
            drawn.at[k] += shift_of_piece(s->exhibit, s->piece, k);
        painter_project(&v->painter, drawn.at, pixels[seen]);
        if (pixels[seen][2] <= 0)
            continue;
        overlay_rectangle(v->overlay, pixels[seen][0] - line / 5, pixels[seen][1] - line / 5,
                          2 * line / 5, 2 * line / 5, ALARM);
        seen++;
    }
    if (seen == 2)
        overlay_line(v->overlay, pixels[0], pixels[1], line / 10, ALARM);
}

void draw_measures(viewer *v, float top, float line)
{
    const measuring *m = &v->measuring;
    if (!m->is_on)
        return;
    draw_marks(v, line);
    const char *const prompts[] = {"click a vertex, an edge or a face", "click a second one", ""};
    const float right = (float)v->painter.camera.size[0];
    for (int k = 0; k < m->line_count + (m->count < 2); k++) {
        const char *text = k < m->line_count ? m->lines[k] : prompts[m->count];
        const float left = fmaxf(right - overlay_width(v->overlay, text) - line, 0);
        overlay_rectangle(v->overlay, left, top + line * (float)k, right - left, line, PAPER);
        overlay_text(v->overlay, left + line / 2, top + line * (float)k, right, text,
                     k < m->line_count ? INK : ACCENT);
    }
}
