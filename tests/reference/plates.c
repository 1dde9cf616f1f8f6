#include "plates.h"

#include <math.h>
#include <stdlib.h>

#define HOLE_RADIUS 0.3 /* holes are 1 apart */

/* A hole or the rim. The first of each pair is for the bottom, and the second for the top. */
typedef struct tube {
    double vertices[2][3];
    loft_edge edges[2];
    loft_trim on_wall[2], on_plane[2];
    loft_loop walls[2];
} tube;

static uint32_t columns_of(uint32_t holes)
{
    return (uint32_t)ceil(sqrt(holes));
}

double plate_radius(uint32_t holes)
{
    return 1 + 0.75 * columns_of(holes);
}

static loft_face make_tube(tube *t, vec plate, double x, double y, double radius)
{
    for (int end = 0; end < 2; end++) {
        double *vertex = t->vertices[end];
        vertex[0] = plate.x + x + radius;
        vertex[1] = plate.y + y;
        vertex[2] = plate.z + end;
        t->edges[end] = (loft_edge){{LOFT_CURVE_ELLIPSE, .x = {radius}, .y = {0, radius},
                                     .origin = {plate.x + x, plate.y + y, plate.z + end}},
                                    .ends = {vertex, vertex}};
        t->on_wall[end] = (loft_trim){{LOFT_CURVE_LINE, .origin = {0, end}, .x = {2 * PI}},
                                      .edge = &t->edges[end]};
        t->on_plane[end] =
            (loft_trim){{LOFT_CURVE_ELLIPSE, .origin = {x, y}, .x = {radius}, .y = {0, radius}},
                        .edge = &t->edges[end]};
        t->walls[end] = (loft_loop){1, &t->on_wall[end]};
    }
    return (loft_face){
        {LOFT_SURFACE_CYLINDER, .origin = {plate.x + x, plate.y + y, plate.z}, .radius = radius},
        .loop_count = 2,
        .loops = t->walls};
}

static void make_plate(plate_desc p, loft_face *faces, tube *tubes, loft_loop *rings)
{
    uint32_t columns = columns_of(p.holes), count = p.holes + 1;
    faces[2] = make_tube(tubes, p.at, 0, 0, plate_radius(p.holes));
    for (uint32_t k = 0; k < p.holes; k++) {
        uint32_t column = k % columns, row = k / columns;
        double middle = (columns - 1) / 2.0;
        faces[3 + k] = make_tube(&tubes[1 + k], p.at, column - middle, row - middle, HOLE_RADIUS);
        faces[3 + k].reversed = true;
    }
    for (uint32_t end = 0; end < 2; end++) {
        loft_loop *loops = rings + (size_t)end * count;
        for (uint32_t k = 0; k < count; k++)
            loops[k] = (loft_loop){1, &tubes[k].on_plane[end]};
        faces[end] = (loft_face){{LOFT_SURFACE_PLANE, .origin = {p.at.x, p.at.y, p.at.z + end}},
                                 .reversed = !end,
                                 .loop_count = count,
                                 .loops = loops};
    }
}

plates make_plates(const plate_desc *list, uint32_t count)
{
    size_t tubes = 0;
    for (uint32_t k = 0; k < count; k++)
        tubes += list[k].holes + 1;
    plates made = {.faces = calloc(tubes + 2 * (size_t)count + 1, sizeof *made.faces),
                   .tubes = calloc(tubes + 1, sizeof *made.tubes),
                   .rings = calloc(2 * tubes + 1, sizeof *made.rings)};
    if (!made.faces || !made.tubes || !made.rings)
        abort();
    made.desc.faces = made.faces;
    tubes = 0;
    for (uint32_t k = 0; k < count; k++) {
        uint32_t holes = list[k].holes;
        make_plate(list[k], made.faces + made.desc.count, made.tubes + tubes,
                   made.rings + 2 * tubes);
        made.desc.count += holes + 3;
        made.volume += PI * (pow(plate_radius(holes), 2) - holes * HOLE_RADIUS * HOLE_RADIUS);
        tubes += holes + 1;
    }
    return made;
}

void free_plates(plates *made)
{
    free(made->faces);
    free(made->tubes);
    free(made->rings);
}
