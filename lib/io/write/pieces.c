/* What an export is made of: its sources, and a piece for each instance. */
#include "io/write/writers.h"
#include "spline/spline.h"

#include <stdlib.h>

enum { MOST_KEPT_BYTES = 64 << 20 }; /* of placed pieces, which spares most models a second weld */

static lf_source source_of_mesh(const char *name, const loft_mesh_info *info,
                                const loft_mesh_data *data)
{
    return (lf_source){name,
                       (uint32_t)info->primitive,
                       data->surface_count,
                       .origin = lf_vec_of(info->origin),
                       .info = info,
                       .data = data};
}

static lf_source source_of_points(lf_export *e, const loft_details *details)
{
    loft_label *labels = lf_arena_alloc(&e->arena, details->point_count, sizeof *labels);
    lf_box box = LF_EMPTY_BOX;
    for (uint32_t k = 0; k < details->point_count; k++) {
        labels[k] = details->points[k].label;
        lf_box_add(&box, lf_vec_of(details->points[k].at));
    }
    return (lf_source){"points",
                       1,
                       details->point_count,
                       labels,
                       .origin = lf_choose_origin(box),
                       .points = details->points};
}

static void add_pieces(lf_export *e, const lf_source *source, uint32_t instances)
{
    if (!instances)
        LF_PUSH(&e->arena, e->pieces, (lf_piece){source, .count = source->surfaces});
    for (uint32_t i = 0; i < instances; i++) {
        const loft_instance *instance = &e->desc->model->instances[i];
        if (instance->first > source->surfaces ||
            instance->count > source->surfaces - instance->first)
            lf_raise(&e->arena, LOFT_ERROR_ARGUMENT, "an instance has faces that the mesh has not");
        LF_PUSH(&e->arena, e->pieces,
                (lf_piece){source, instance, instance->first, .count = instance->count});
    }
}

void lf_list_pieces(lf_export *e)
{
    static const char *const names[LOFT_SET_COUNT] = {"surfaces", "curves", "faces"};
    const loft_export_desc *desc = e->desc;
    const loft_model *model = desc->model;
    for (loft_set set = 0; set < LOFT_SET_COUNT; set++) {
        if (!desc->data[set])
            continue;
        lf_source *source = &e->sets[set];
        *source = source_of_mesh(names[set], desc->info[set], desc->data[set]);
        source->labels = model->labels[set];
        if (set == LOFT_SET_FACES) {
            source->in_solid = model->in_solid;
            source->triangles =
                model->details && source->size == 3 ? model->details->triangles : NULL;
        }
        lf_open_source(&e->arena, source);
        add_pieces(e, source, set == LOFT_SET_FACES ? model->instance_count : 0);
    }
    if (desc->edge_data) {
        e->edges = source_of_mesh("edges", desc->edge_info, desc->edge_data);
        lf_open_source(&e->arena, &e->edges);
    }
    if (model->details && model->details->point_count) {
        e->points = source_of_points(e, model->details);
        add_pieces(e, &e->points, 0);
    }
}

lf_matrix lf_placement_of(const lf_piece *piece)
{
    lf_matrix m = piece->instance ? lf_matrix_of(piece->instance->matrix) : LF_IDENTITY;
    const lf_vec origin = piece->source->origin;
    m.origin = lf_add_scaled(m.origin, m.x, origin.x);
    m.origin = lf_add_scaled(m.origin, m.y, origin.y);
    m.origin = lf_add_scaled(m.origin, m.z, origin.z);
    return m;
}

static const lf_welded *keep(lf_export *e, lf_welded w)
{
    e->kept_bytes += sizeof w + w.positions.count * sizeof *w.positions.at +
                     w.vertices.count * sizeof *w.vertices.at +
                     w.primitives.count * sizeof *w.primitives.at;
    if (e->kept_bytes > MOST_KEPT_BYTES)
        return NULL;
    lf_arena *arena = &e->arena;
    w.positions.at = lf_arena_copy(arena, w.positions.at, w.positions.count, sizeof(lf_vec));
    w.vertices.at = lf_arena_copy(arena, w.vertices.at, w.vertices.count, sizeof *w.vertices.at);
    w.primitives.at =
        lf_arena_copy(arena, w.primitives.at, w.primitives.count, sizeof *w.primitives.at);
    return lf_arena_copy(arena, &w, 1, sizeof w);
}

lf_welded lf_placed_piece(lf_export *e, lf_piece *piece)
{
    if (piece->kept)
        return *piece->kept;
    const lf_matrix matrix = lf_placement_of(piece), identity = LF_IDENTITY;
    const loft_format format = e->desc->format;
    lf_arena_free(&e->scratch);
    const lf_welded welded =
        lf_weld(&e->scratch,
                &(lf_weld_desc){piece->source, piece->first, piece->count,
                                lf_same_bits(&matrix, &identity, sizeof matrix) ? NULL : &matrix,
                                format == LOFT_FORMAT_STL || format == LOFT_FORMAT_PLY});
    if (e->pieces.count > 1) {
        piece->kept = keep(e, welded);
    } else { /* the one piece stays where it is */
        piece->kept = lf_arena_copy(&e->arena, &welded, 1, sizeof welded);
        lf_arena_adopt(&e->arena, &e->scratch);
    }
    return welded;
}

static int compare_parts(const void *a, const void *b)
{
    const lf_piece *p = *(const lf_piece *const *)a, *q = *(const lf_piece *const *)b;
    if (p->source != q->source)
        return p->source < q->source ? -1 : 1;
    if (p->first != q->first)
        return p->first < q->first ? -1 : 1;
    if (p->count != q->count)
        return p->count < q->count ? -1 : 1;
    return (p > q) - (p < q);
}

lf_piece **lf_sort_by_part(lf_export *e)
{
    lf_piece **sorted = lf_arena_alloc_unset(&e->arena, e->pieces.count, sizeof(lf_piece *));
    for (size_t k = 0; k < e->pieces.count; k++)
        sorted[k] = &e->pieces.at[k];
    qsort(sorted, e->pieces.count, sizeof(lf_piece *), compare_parts);
    return sorted;
}

const float *lf_color_of(const lf_source *source, const loft_instance *instance, uint32_t surface)
{
    if (source->labels && source->labels[surface].color[3] > 0)
        return source->labels[surface].color;
    return instance && instance->label.color[3] > 0 ? instance->label.color : NULL;
}
