/* The summary of an export. A format that holds each instance's triangles is measured on those, as
 * it rounds them. Otherwise each part is measured once, and its figures are placed. */
#include "io/write/topology.h"
#include "io/write/writers.h"

/* Of a welded piece or part, in its own coordinates. */
typedef struct figures {
    const lf_welded *welded;
    const bool *in_solid;
    lf_box box;
    double area, volume;
    uint64_t open_edges;
    loft_summary *summary;
} figures;

static void count_open_edge(void *user, uint32_t surface)
{
    figures *f = user;
    loft_summary *s = f->summary;
    s->closed = false;
    if (!f->in_solid || !f->in_solid[surface])
        return;
    f->open_edges++;
    for (size_t k = 0; k < LF_COUNT(s->open_faces) && s->open_faces[k] != surface; k++) {
        if (s->open_faces[k] == UINT32_MAX) {
            s->open_faces[k] = surface;
            break;
        }
    }
}

static figures figures_of(lf_export *e, const lf_source *source, const lf_welded *w)
{
    figures f = {w, source->in_solid, LF_EMPTY_BOX, .summary = &e->summary};
    for (size_t p = 0; p < w->positions.count; p++)
        lf_box_add(&f.box, w->positions.at[p]);
    if (w->size != 3 || !w->primitives.count)
        return f;
    for (const lf_primitive *t = w->primitives.at; t != LF_END(w->primitives); t++) {
        const lf_vec area = lf_area_vector(w, t);
        f.area += lf_length(area) / 2;
        f.volume += lf_dot(area, lf_sub(lf_corner_of(w, t, 0), w->positions.at[0])) / 6;
    }
    lf_find_open_edges(&e->scratch, w, count_open_edge, &f);
    return f;
}

/* ---- Placing a part's figures ---- */

static bool keeps_shapes(const lf_matrix *m)
{
    const double square = lf_dot(m->x, m->x), rounding = 1e-12 * square;
    return fabs(lf_dot(m->y, m->y) - square) + fabs(lf_dot(m->z, m->z) - square) +
               fabs(lf_dot(m->x, m->y)) + fabs(lf_dot(m->y, m->z)) + fabs(lf_dot(m->z, m->x)) <=
           rounding;
}

static double placed_area(const figures *f, const lf_matrix *m)
{
    if (keeps_shapes(m) || f->area == 0)
        return f->area * lf_dot(m->x, m->x);
    const lf_matrix cofactors = lf_cofactors(m);
    const lf_welded *w = f->welded;
    double area = 0;
    for (const lf_primitive *t = w->primitives.at; t != LF_END(w->primitives); t++)
        area += lf_length(lf_map_vector(&cofactors, lf_area_vector(w, t))) / 2;
    return area;
}

static bool is_along_an_axis(lf_vec v)
{
    return (v.x != 0) + (v.y != 0) + (v.z != 0) <= 1;
}

/* Only an instance that is askew and may stick out has all its positions placed. */
static void add_placed_box(const figures *f, const lf_matrix *m, lf_box *all)
{
    lf_box wider = *all;
    for (int k = 0; k < 8; k++)
        lf_box_add(&wider, lf_map_point(m, lf_box_corner(f->box, k)));
    if (is_along_an_axis(m->x) && is_along_an_axis(m->y) && is_along_an_axis(m->z))
        *all = wider;
    for (size_t p = 0; p < f->welded->positions.count && !lf_same_bits(all, &wider, sizeof wider);
         p++)
        lf_box_add(all, lf_map_point(m, f->welded->positions.at[p]));
}

static void add_figures(lf_export *e, lf_piece *piece, const figures *f, const lf_matrix *m,
                        lf_box *box)
{
    loft_summary *s = &e->summary;
    const lf_welded *w = f->welded;
    s->rounded_away += w->rounded_away;
    piece->primitives = w->primitives.count;
    piece->vertices = w->vertices.count;
    if (!w->primitives.count)
        return;
    s->vertices += w->positions.count;
    *(w->size == 3   ? &s->triangles
      : w->size == 2 ? &s->lines
                     : &e->point_count) += w->primitives.count;
    s->area += placed_area(f, m);
    s->volume += f->volume * fabs(lf_determinant(m));
    s->open_edges += f->open_edges;
    add_placed_box(f, m, box);
}

/* ---- All the pieces ---- */

static void measure_placed(lf_export *e, lf_box *box)
{
    for (lf_piece *piece = e->pieces.at; piece != LF_END(e->pieces); piece++) {
        const lf_welded w = lf_placed_piece(e, piece);
        const figures f = figures_of(e, piece->source, &w);
        add_figures(e, piece, &f, &LF_IDENTITY, box);
        for (const lf_primitive *p = w.primitives.at; p != LF_END(w.primitives) && !e->is_coloured;
             p++)
            e->is_coloured = lf_color_of(piece->source, piece->instance, p->surface) != NULL;
    }
}

static void measure_by_parts(lf_export *e, lf_box *box)
{
    lf_piece **sorted = lf_sort_by_part(e);
    for (size_t k = 0; k < e->pieces.count;) {
        const lf_piece *first = sorted[k];
        lf_arena_free(&e->scratch);
        const lf_welded w = lf_weld(
            &e->scratch, &(lf_weld_desc){first->source, first->first, .count = first->count});
        const figures f = figures_of(e, first->source, &w);
        for (; k < e->pieces.count && lf_is_same_part(sorted[k], first); k++) {
            const lf_matrix matrix = lf_placement_of(sorted[k]);
            add_figures(e, sorted[k], &f, &matrix, box);
        }
    }
}

void lf_measure_pieces(lf_export *e)
{
    loft_summary *s = &e->summary;
    lf_box box = LF_EMPTY_BOX;
    s->closed = true;
    memset(s->open_faces, 0xFF, sizeof s->open_faces);
    if (e->desc->format == LOFT_FORMAT_NONE || e->desc->format == LOFT_FORMAT_GLB)
        measure_by_parts(e, &box);
    else
        measure_placed(e, &box);
    size_t kept = 0;
    for (size_t k = 0; k < e->pieces.count; k++)
        if (e->pieces.at[k].primitives)
            e->pieces.at[kept++] = e->pieces.at[k];
    e->pieces.count = kept;
    s->closed = s->closed && s->triangles;
    s->volume = s->closed ? s->volume : 0;
    if (e->pieces.count) {
        lf_vec_store(box.low, s->low);
        lf_vec_store(box.high, s->high);
    }
}
