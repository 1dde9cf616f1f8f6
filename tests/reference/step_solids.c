/* Some solids as STEP. */
#include "step_text.h"

#include <math.h>
#include <stdlib.h>

enum { BOX_FACES = 6, MOST_CORNERS = 32 };

/* Corner k of a box has the high x, y or z where k has that bit. These are counter-clockwise from
 * outside, with the bottom and the top first. */
static const int box_sides[BOX_FACES][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                            {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};

static int bound_of_side(step_text *s, const step_vertex corners[8], const int side[4],
                         int edges[8][8])
{
    int loop[4];
    for (int k = 0; k < 4; k++) {
        const int from = side[k], to = side[(k + 1) % 4];
        if (!edges[from][to]) {
            edges[from][to] = step_straight_edge(s, corners[from], corners[to]);
            edges[to][from] = -edges[from][to];
        }
        loop[k] = edges[from][to];
    }
    return step_bound(s, loop, 4);
}

/* Gives the bore's face, and sets its bounds in the bottom and in the top. */
static int add_bore(step_text *s, const step_plate *p, int number, int *in_bottom, int *in_top)
{
    const int column = number % p->columns, row = number / p->columns;
    frame f = frame_at(p->low.x + p->size.x * (column + 0.5) / p->columns,
                       p->low.y + p->size.y * (row + 0.5) / p->rows, p->low.z);
    const int surface = step_put(s, "CYLINDRICAL_SURFACE('',#%d,%#G)", step_frame(s, f), p->radius);
    const int low = step_ring(s, f, p->radius);
    f.origin.z += p->size.z;
    const int high = step_ring(s, f, p->radius);
    *in_bottom = step_bound(s, &low, 1);
    *in_top = step_bound(s, (int[]){-high}, 1);
    const int lower_bound = step_bound(s, (int[]){-low}, 1);
    return step_face(s, surface, false, (int[]){lower_bound, step_bound(s, &high, 1)}, 2);
}

int step_plate_shell(step_text *s, step_plate p)
{
    const size_t bores = (size_t)p.columns * (size_t)p.rows;
    int *faces = calloc(BOX_FACES + 3 * bores + 2, sizeof *faces), edges[8][8] = {{0}};
    if (!faces)
        abort();
    int *bounds[2] = {faces + BOX_FACES + bores, faces + BOX_FACES + 2 * bores + 1};
    step_vertex corners[8];
    for (int k = 0; k < 8; k++)
        corners[k] =
            step_corner(s, vec_of(p.low.x + (k & 1) * p.size.x, p.low.y + (k >> 1 & 1) * p.size.y,
                                  p.low.z + (k >> 2) * p.size.z));
    for (size_t k = 0; k < bores; k++)
        faces[BOX_FACES + k] = add_bore(s, &p, (int)k, &bounds[0][k + 1], &bounds[1][k + 1]);
    for (int f = 0; f < BOX_FACES; f++) {
        const int *side = box_sides[f];
        const vec origin = corners[side[0]].at,
                  x = vec_unit(vec_sum(corners[side[1]].at, origin, -1));
        const vec z = vec_unit(vec_cross(x, vec_sum(corners[side[3]].at, origin, -1)));
        int *own = bounds[f > 0];
        own[0] = bound_of_side(s, corners, side, edges);
        faces[f] =
            step_face(s, step_plane(s, (frame){origin, z, x}), true, own, f < 2 ? 1 + bores : 1);
    }
    const int shell = step_shell(s, faces, BOX_FACES + bores);
    free(faces);
    return shell;
}

int step_box(step_text *s, const char *name, vec low, double side)
{
    const int shell = step_plate_shell(s, (step_plate){low, .size = {side, side, side}});
    return step_put(s, "MANIFOLD_SOLID_BREP('%s',#%d)", name, shell);
}

int step_ball(step_text *s, const char *name, vec centre, double radius)
{
    const frame f = frame_at(centre.x, centre.y, centre.z);
    const int surface = step_put(s, "SPHERICAL_SURFACE('',#%d,%#G)", step_frame(s, f), radius);
    const int loop =
        step_put(s, "VERTEX_LOOP('',#%d)", step_corner(s, frame_point(f, 0, 0, radius)).id);
    const int bound = step_put(s, "FACE_BOUND('',#%d,.T.)", loop);
    return step_solid(s, name, (int[]){step_face(s, surface, true, &bound, 1)}, 1);
}

/* Between two corners (radius, z). `rings` has the edge at each, or 0 on the axis. */
static int turned_face(step_text *s, const double from[2], const double to[2], const int rings[2])
{
    const double outwards = to[0] - from[0], upwards = to[1] - from[1];
    int bounds[2], surface;
    size_t count = 0;
    for (int end = 0; end < 2; end++)
        if (rings[end])
            bounds[count++] = step_bound(s, (int[]){end ? -rings[end] : rings[end]}, 1);
    frame f = frame_at(0, 0, from[1]);
    if (upwards == 0)
        return step_face(s, step_plane(s, f), outwards < 0, bounds, count);
    f.z.z = outwards * upwards < 0 ? -1 : 1;
    if (outwards == 0)
        surface = step_put(s, "CYLINDRICAL_SURFACE('',#%d,%#G)", step_frame(s, f), from[0]);
    else
        surface = step_put(s, "CONICAL_SURFACE('',#%d,%#G,%#.15G)", step_frame(s, f), from[0],
                           atan(fabs(outwards / upwards)));
    return step_face(s, surface, upwards > 0, bounds, count);
}

int step_turned(step_text *s, const char *name, const double outline[][2], size_t count)
{
    int rings[MOST_CORNERS] = {0}, faces[MOST_CORNERS];
    size_t made = 0;
    for (size_t k = 0; k < count; k++)
        rings[k] =
            outline[k][0] > 0 ? step_ring(s, frame_at(0, 0, outline[k][1]), outline[k][0]) : 0;
    for (size_t k = 0; k < count; k++) {
        const size_t next = (k + 1) % count;
        if (rings[k] || rings[next])
            faces[made++] =
                turned_face(s, outline[k], outline[next], (int[]){rings[k], rings[next]});
    }
    return step_solid(s, name, faces, made);
}
