/* Writes all the records of one face. */
#include "trim/cell.h"
#include "trim/stages.h"
#include "trim/surface.h"
#include "trim/write/write.h"

static void place_vertices(lf_face *face)
{
    for (size_t v = LF_CDT_FRAME; v < face->base.vertices.count; v++) {
        lf_vertex *vertex = &face->base.vertices.at[v];
        vertex->at = vertex->model_vertex != LF_NONE
                         ? lf_model_vertex_at(face->topology, vertex->model_vertex)
                         : lf_face_point(face, vertex->uv);
    }
}

/* A cell has about 3.5 sides, and two cells share each but a piece. */
static void reserve_records(lf_face *face)
{
    lf_face_records *records = &face->records;
    size_t cells = face->base.cells.count, pieces = face->base.pieces.count;
    LF_START_ARRAY(face->arena, records->cells, cells);
    LF_START_ARRAY(face->arena, records->measures, cells);
    LF_START_ARRAY(face->arena, records->sides, (4 * cells + pieces) / 2 + 1);
    LF_START_ARRAY(face->arena, records->nodes, face->base.vertices.count - LF_CDT_FRAME + 1);
    LF_START_ARRAY(face->arena, records->splines, 1);
    records->box = LF_EMPTY_BOX;
}

lf_outcome lf_write_records(lf_face *face)
{
    lf_writer w = {.records = &face->records, .face = face};
    reserve_records(face);
    LF_START_ARRAY(&face->scratch, w.side_measures, face->records.sides.capacity);
    uint32_t spline = lf_place_surface(&w);
    bool reversed = face->desc->reversed != face->turned_over;
    w.surface = spline << LF_SURFACE_SHIFT | (reversed ? LF_SURFACE_REVERSED : 0U);
    w.half_sides =
        lf_arena_alloc(&face->scratch, face->base.cdt.halves.count, sizeof *w.half_sides);
    for (size_t half = 0; half < face->base.cdt.halves.count; half++)
        w.half_sides[half] = LF_NONE;

    place_vertices(face);
    for (size_t i = 0; i < face->base.cells.count; i++)
        lf_write_cell(&w, &face->base.cells.at[i]);
    lf_write_fillers(&w);
    return LF_DONE;
}
