#include "step_text.h"

#include <stdio.h>
#include <stdlib.h>

static void *or_exit(void *memory)
{
    if (!memory)
        abort();
    return memory;
}

static void append_v(step_text *s, const char *format, va_list values)
{
    va_list again;
    va_copy(again, values);
    const size_t length = (size_t)vsnprintf(NULL, 0, format, values);
    if (s->size + length >= s->room) {
        s->room = 2 * (s->size + length) + 1;
        s->at = or_exit(realloc(s->at, s->room));
    }
    s->size += (size_t)vsnprintf(s->at + s->size, length + 1, format, again);
    va_end(again);
}

static void append(step_text *s, const char *format, ...) LF_PRINTF(2, 3);
static void append(step_text *s, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    append_v(s, format, values);
    va_end(values);
}

int step_put(step_text *s, const char *format, ...)
{
    append(s, "#%d=", ++s->last);
    va_list values;
    va_start(values, format);
    append_v(s, format, values);
    va_end(values);
    append(s, ";\n");
    return s->last;
}

const char *step_ids(step_text *s, const int *ids, size_t count)
{
    step_text list = {0};
    append(&list, "(");
    for (size_t k = 0; k < count; k++)
        append(&list, "%s#%d", k ? "," : "", ids[k]);
    append(&list, ")");
    free(s->list);
    return s->list = list.at;
}

step_text step_begin(void)
{
    step_text s = {0};
    append(&s, "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
               "FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\n"
               "ENDSEC;\nDATA;\n");
    step_put(&s, "APPLICATION_CONTEXT('')");
    step_put(&s, "PRODUCT_CONTEXT('',#1,'')");
    step_put(&s, "PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design')");
    step_put(&s, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
    step_put(&s, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    s.context =
        step_put(&s, "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#4,#5))"
                     "REPRESENTATION_CONTEXT('',''))");
    s.world = step_frame(&s, frame_at(0, 0, 0));
    return s;
}

void step_end(step_text *s)
{
    append(s, "ENDSEC;\nEND-ISO-10303-21;\n");
    free(s->list);
    s->list = NULL;
}

/* ---- Geometry ---- */

frame frame_at(double x, double y, double z)
{
    return (frame){{x, y, z}, {0, 0, 1}, {1, 0, 0}};
}

vec frame_point(frame f, double x, double y, double z)
{
    return vec_sum(vec_sum(vec_sum(f.origin, f.x, x), vec_cross(f.z, f.x), y), f.z, z);
}

int step_point(step_text *s, vec at)
{
    return step_put(s, "CARTESIAN_POINT('',(%#.15G,%#.15G,%#.15G))", at.x, at.y, at.z);
}

int step_direction(step_text *s, vec along)
{
    return step_put(s, "DIRECTION('',(%#.15G,%#.15G,%#.15G))", along.x, along.y, along.z);
}

int step_frame(step_text *s, frame f)
{
    const int origin = step_point(s, f.origin), z = step_direction(s, f.z),
              x = step_direction(s, f.x);
    return step_put(s, "AXIS2_PLACEMENT_3D('',#%d,#%d,#%d)", origin, z, x);
}

int step_plane(step_text *s, frame f)
{
    return step_put(s, "PLANE('',#%d)", step_frame(s, f));
}

int step_line(step_text *s, vec from, vec to)
{
    const int along =
        step_put(s, "VECTOR('',#%d,1.)", step_direction(s, vec_unit(vec_sum(to, from, -1))));
    return step_put(s, "LINE('',#%d,#%d)", step_point(s, from), along);
}

int step_circle(step_text *s, frame f, double radius)
{
    return step_put(s, "CIRCLE('',#%d,%#.15G)", step_frame(s, f), radius);
}

/* ---- Topology ---- */

step_vertex step_corner(step_text *s, vec at)
{
    return (step_vertex){step_put(s, "VERTEX_POINT('',#%d)", step_point(s, at)), at};
}

int step_edge(step_text *s, step_vertex from, step_vertex to, int curve)
{
    return step_put(s, "EDGE_CURVE('',#%d,#%d,#%d,.T.)", from.id, to.id, curve);
}

int step_straight_edge(step_text *s, step_vertex from, step_vertex to)
{
    return step_edge(s, from, to, step_line(s, from.at, to.at));
}

int step_ring(step_text *s, frame f, double radius)
{
    const step_vertex start = step_corner(s, frame_point(f, radius, 0, 0));
    return step_edge(s, start, start, step_circle(s, f, radius));
}

int step_bound(step_text *s, const int *edges, size_t count)
{
    int *oriented = or_exit(calloc(count, sizeof *oriented));
    for (size_t k = 0; k < count; k++)
        oriented[k] =
            step_put(s, "ORIENTED_EDGE('',*,*,#%d,.%c.)", abs(edges[k]), edges[k] > 0 ? 'T' : 'F');
    const int loop = step_put(s, "EDGE_LOOP('',%s)", step_ids(s, oriented, count));
    free(oriented);
    return step_put(s, "FACE_BOUND('',#%d,.T.)", loop);
}

int step_face(step_text *s, int surface, bool same_sense, const int *bounds, size_t count)
{
    return step_put(s, "ADVANCED_FACE('',%s,#%d,.%c.)", step_ids(s, bounds, count), surface,
                    same_sense ? 'T' : 'F');
}

int step_shell(step_text *s, const int *faces, size_t count)
{
    return step_put(s, "CLOSED_SHELL('',%s)", step_ids(s, faces, count));
}

int step_solid(step_text *s, const char *name, const int *faces, size_t count)
{
    return step_put(s, "MANIFOLD_SOLID_BREP('%s',#%d)", name, step_shell(s, faces, count));
}
