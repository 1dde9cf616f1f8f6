/* Makes a face's boundary enclose it in the plane of its parameters.
 *
 * That is already so for most faces. The rest are whole surfaces, whose borders are added here, and
 * faces that go round a closed surface without a usable seam. Those are cut open along a line of
 * our choice: their own seams go, each trim is cut and moved into one period, and a new seam joins
 * the places where they cross that line. */
#include "trim/edge_uses.h"

#include <stdlib.h>

typedef struct crossing {
    lf_vec uv; /* on the low side of the cut */
    uint32_t corner;
} crossing;

typedef struct opening {
    lf_face *face;
    int along;            /* the closed direction that is cut; the other is `across` */
    double start, period; /* of the window along it */
    double across[2];
    bool border[2]; /* the face reaches the low, or the high, end across */
    size_t use;     /* being cut */
    LF_ARRAY(lf_iso_line) lines;
    LF_ARRAY(crossing) crossings;
} opening;

static lf_vec place(int along, double a, double b)
{
    return along ? (lf_vec){b, a, 0} : (lf_vec){a, b, 0};
}

static void shift_use(lf_edge_use *use, lf_vec shift)
{
    use->shift = lf_add(use->shift, shift);
    use->uv[0] = lf_add(use->uv[0], shift);
    use->uv[1] = lf_add(use->uv[1], shift);
}

static bool apart_by_periods(const lf_face *face, lf_vec a, lf_vec b)
{
    for (int d = 0; d < 2; d++) {
        double period = face->surface.period[d], gap = lf_part_of(lf_sub(a, b), d);
        if (fabs(period > 0 ? remainder(gap, period) : gap) >
            1e-9 * (face->bounds[d][1] - face->bounds[d][0]))
            return false;
    }
    return true;
}

/* The end of `b` that is the start of `a`, if they are the two sides of one seam; or -1. */
static int seam_end(const lf_face *face, const lf_edge_use *a, const lf_edge_use *b)
{
    if (a->edge == b->edge)
        return 0;
    if (a->edge->path || b->edge->path || !a->pcurve->linear || !b->pcurve->linear ||
        a->edge->collapsed)
        return -1;
    bool opposite = lf_dot(lf_sub(a->uv[1], a->uv[0]), lf_sub(b->uv[1], b->uv[0])) < 0;
    return opposite && apart_by_periods(face, a->uv[0], b->uv[1]) &&
                   apart_by_periods(face, a->uv[1], b->uv[0]) &&
                   apart_by_periods(face, lf_add(a->uv[0], a->uv[1]), lf_add(b->uv[0], b->uv[1]))
               ? 1
               : -1;
}

/* Makes the uses that end at `loose` end a whole number of periods from `firm`. */
static void align(lf_face *face, lf_vec loose, lf_vec firm)
{
    for (int d = 0; d < 2; d++) {
        double period = face->surface.period[d];
        if (period > 0)
            *lf_part(&firm, d) += period * round(lf_part_of(lf_sub(loose, firm), d) / period);
    }
    for (size_t i = 0; i < 2 * face->uses.count; i++)
        if (lf_distance(face->uses.at[i / 2].uv[i % 2], loose) == 0)
            face->uses.at[i / 2].uv[i % 2] = firm;
}

static void drop_seams(lf_face *face)
{
    lf_edge_use *uses = face->uses.at;
    size_t kept = 0, count = face->uses.count;
    for (size_t a = 0; a < count; a++) {
        for (size_t b = a + 1; b < count && uses[a].edge && uses[b].loop == uses[a].loop; b++) {
            int end = uses[b].edge ? seam_end(face, &uses[a], &uses[b]) : -1;
            for (int k = 0; k < 2 && end >= 0; k++) {
                lf_merge_model_vertices(face->model, lf_use_model_vertex(&uses[a], k),
                                        lf_use_model_vertex(&uses[b], k ^ end));
                align(face, uses[b].uv[k ^ end], uses[a].uv[k]);
            }
            if (end >= 0)
                uses[a].edge = uses[b].edge = NULL;
        }
    }
    for (size_t a = 0; a < count; a++)
        if (uses[a].edge)
            uses[kept++] = uses[a];
    face->uses.count = kept;
}

static int compare_boxes(const void *a, const void *b)
{
    double x = ((const lf_box *)a)->low.x, y = ((const lf_box *)b)->low.x;
    return (x > y) - (x < y);
}

/* Finds the widest band of a closed direction that no use enters. Gives false if there is none. */
static bool find_free_line(lf_face *face, int d, double *middle)
{
    size_t count = face->uses.count;
    double period = face->surface.period[d], widest = 0, reach = -HUGE_VAL;
    lf_box *spans = lf_arena_alloc(face->model->arena, count, sizeof *spans);
    for (size_t i = 0; i < count; i++) {
        lf_box box = lf_uses_box(face, i, i + 1);
        double laps = period * floor(lf_part_of(box.low, d) / period);
        spans[i] =
            (lf_box){{lf_part_of(box.low, d) - laps, 0, 0}, {lf_part_of(box.high, d) - laps, 0, 0}};
        reach = fmax(reach, spans[i].high.x - period);
    }
    qsort(spans, count, sizeof *spans, compare_boxes);
    *middle = face->surface.domain[d][0];
    for (size_t i = 0; i < count; i++) {
        if (spans[i].low.x - reach > widest) {
            widest = spans[i].low.x - reach;
            *middle = reach + widest / 2;
        }
        reach = fmax(reach, spans[i].high.x);
    }
    return !count || widest > 1e-4 * period;
}

static void count_crossing(void *data, double t, size_t line)
{
    (void)line;
    opening *o = data;
    lf_face *face = o->face;
    LF_PUSH(face->model->arena, o->crossings,
            (crossing){lf_use_uv(face, &face->uses.at[o->use], t), face->uses.at[o->use].loop});
}

/* The lines `at` + k * period across direction d that the window holds. */
static void lay_lines(opening *o, int d, double at)
{
    double period = o->face->surface.period[d];
    const double *window = o->face->bounds[d];
    double first = floor((window[0] - at) / period),
           count = ceil((window[1] - at) / period) - first + 1;
    if (count > 1000)
        lf_raise(o->face->model->arena, LOFT_ERROR_LIMIT,
                 "it goes round its surface over 1000 times");
    o->lines.count = 0;
    for (int k = 0; k < (int)count; k++)
        LF_PUSH(o->face->model->arena, o->lines, (lf_iso_line){at + (first + k) * period, false});
}

/* Whether loops that do not wrap, seams and all, enclose a point of a doubly closed surface. */
static bool encloses(opening *o, const lf_edge_use *uses, size_t count, double along, double across)
{
    lf_face *face = o->face, original = *face;
    original.uses.at = (lf_edge_use *)uses;
    o->face = &original;
    lay_lines(o, o->along, along);
    for (o->use = 0; o->use < count; o->use++)
        lf_find_crossings(face, &uses[o->use], o->along, o->lines.at, o->lines.count,
                          count_crossing, o);
    /* Each crossing has this many images of the point below it; the sum counts those enclosed. */
    double images = 0;
    for (size_t i = 0; i < o->crossings.count; i++)
        images += floor((lf_part_of(o->crossings.at[i].uv, 1 - o->along) - across) /
                        face->surface.period[1 - o->along]);
    o->crossings.count = 0;
    o->face = face;
    return fmod(images, 2) != 0;
}

/* Whether the lowest loop that wraps has the face, which is on its left, below it. */
static bool lowest_loop_faces_down(const opening *o, int (*wraps)[2])
{
    const lf_face *face = o->face;
    double lowest = HUGE_VAL;
    int direction = 0;
    for (const lf_edge_use *use = face->uses.at; use < face->uses.at + face->uses.count; use++) {
        double at = lf_part_of(use->uv[0], 1 - o->along);
        if (wraps[use->loop][o->along] && at < lowest) {
            lowest = at;
            direction = wraps[use->loop][o->along];
        }
    }
    return (direction < 0) != (o->along == 1);
}

static void note_crossing(void *data, double t, size_t line)
{
    opening *o = data;
    lf_face *face = o->face;
    size_t before = face->uses.count;
    lf_vec uv = lf_use_uv(face, &face->uses.at[o->use], t);
    *lf_part(&uv, o->along) = o->lines.at[line].at;
    t = lf_split_use(face, o->use, t, uv);
    *lf_part(&uv, o->along) = o->start;
    LF_PUSH(face->model->arena, o->crossings,
            (crossing){uv, lf_use_model_vertex(&face->uses.at[o->use], t)});
    if (face->uses.count > before)
        o->use = before; /* the rest of it */
}

static void cut_into_one_period(opening *o)
{
    lf_face *face = o->face;
    lay_lines(o, o->along, o->start);
    for (size_t i = 0, count = face->uses.count; i < count; i++) {
        o->use = i;
        lf_find_crossings(face, &face->uses.at[i], o->along, o->lines.at, o->lines.count,
                          note_crossing, o);
    }
    for (lf_edge_use *use = face->uses.at; use != face->uses.at + face->uses.count; use++) {
        double middle = lf_part_of(lf_use_uv(face, use, (use->t[0] + use->t[1]) / 2), o->along);
        shift_use(use, place(o->along, -o->period * floor((middle - o->start) / o->period), 0));
    }
}

static lf_edge *iso_edge(lf_face *face, int direction, lf_vec from, lf_vec to, uint32_t start,
                         uint32_t end)
{
    lf_path path = {.spline = lf_iso_curve(face->model->arena, &face->spline, direction,
                                           lf_part_of(from, 1 - direction)),
                    .from = lf_part_of(from, direction),
                    .to = lf_part_of(to, direction)};
    lf_edge *edge = lf_new_edge(face->model, &path, start, end);
    edge->seam = true;
    return edge;
}

static void add_borders(opening *o)
{
    lf_face *face = o->face;
    lf_edge *shared = NULL;
    for (int k = 0; k < 2; k++) {
        if (!o->border[k])
            continue;
        lf_vec from = place(o->along, o->start, o->across[k]),
               to = place(o->along, o->start + o->period, o->across[k]);
        if (face->surface.period[1 - o->along] > 0 && !shared) {
            uint32_t corner = lf_new_model_vertex(face->model, lf_face_jet(face, from, 0).point);
            shared = iso_edge(face, o->along, from, to, corner, corner);
        }
        lf_edge_use use = lf_straight_use(face, from, to, shared);
        lf_merge_model_vertices(face->model, lf_use_model_vertex(&use, 0),
                                lf_use_model_vertex(&use, 1));
        LF_PUSH(face->model->arena, face->uses, use);
        LF_PUSH(face->model->arena, o->crossings, (crossing){from, lf_use_model_vertex(&use, 0)});
    }
}

static int compare_crossings(const void *a, const void *b)
{
    lf_vec p = ((const crossing *)a)->uv, q = ((const crossing *)b)->uv;
    return p.x != q.x ? (p.x > q.x) - (p.x < q.x) : (p.y > q.y) - (p.y < q.y);
}

static void add_seam(opening *o)
{
    lf_face *face = o->face;
    if (o->crossings.count % 2)
        lf_raise(face->model->arena, LOFT_ERROR_ARGUMENT,
                 "its loops do not close round the surface");
    if (o->crossings.count)
        qsort(o->crossings.at, o->crossings.count, sizeof(crossing), compare_crossings);
    for (size_t i = 0; i < o->crossings.count; i += 2) {
        const crossing *c = &o->crossings.at[i];
        if (lf_distance(c[0].uv, c[1].uv) == 0)
            continue;
        lf_edge *edge = iso_edge(face, 1 - o->along, c[0].uv, c[1].uv, c[0].corner, c[1].corner);
        for (int k = 0; k < 2; k++) {
            lf_vec shift = place(o->along, k * o->period, 0);
            lf_edge_use use =
                lf_straight_use(face, lf_add(c[0].uv, shift), lf_add(c[1].uv, shift), edge);
            LF_PUSH(face->model->arena, face->uses, use);
        }
    }
}

/* Across a doubly closed surface, the window starts on a line that no loop touches. */
static void choose_closed_borders(opening *o, const lf_edge_use *original, size_t count,
                                  int (*wraps)[2], int wrapping, bool whole)
{
    lf_face *face = o->face;
    if (!find_free_line(face, 1 - o->along, &o->across[0])) {
        o->along = 1 - o->along;
        if (wrapping || !find_free_line(face, 1 - o->along, &o->across[0]))
            lf_raise(face->model->arena, LOFT_ERROR_ARGUMENT,
                     "its loops leave no line free to cut its closed surface open");
    }
    int across = 1 - o->along;
    double period = face->surface.period[across];
    o->across[1] = o->across[0] + period;
    double probe = face->bounds[o->along][0] + 0.3719 * face->surface.period[o->along];
    bool inside =
        !wrapping && whole != encloses(o, original, count, probe, o->across[0] + 1e-5 * period);
    for (lf_edge_use *use = face->uses.at; use != face->uses.at + face->uses.count; use++)
        shift_use(use,
                  place(across,
                        -period * floor((lf_part_of(use->uv[0], across) - o->across[0]) / period),
                        0));
    o->border[0] = o->border[1] = wrapping ? lowest_loop_faces_down(o, wraps) : inside;
}

static void choose_open_borders(opening *o, int (*wraps)[2], int wrapping, bool whole)
{
    const double *domain = o->face->surface.domain[1 - o->along];
    memcpy(o->across, domain, sizeof o->across);
    o->border[0] = o->border[1] = whole && wrapping % 2 == 0;
    if (wrapping % 2) {
        o->border[0] = isfinite(domain[0]) != isfinite(domain[1])
                           ? isfinite(domain[0])
                           : lowest_loop_faces_down(o, wraps);
        o->border[1] = !o->border[0];
    }
}

static void open_face(lf_face *face, int along, int (*wraps)[2], bool whole)
{
    opening o = {.face = face, .along = along};
    int wrapping = 0;
    for (uint32_t l = 0; l < face->desc->loop_count; l++) {
        if (wraps[l][1 - along])
            lf_raise(face->model->arena, LOFT_ERROR_ARGUMENT,
                     "its loops wrap round the surface in both u and v");
        wrapping += abs(wraps[l][along]);
    }
    size_t count = face->uses.count;
    const lf_edge_use *original =
        lf_arena_copy(face->model->arena, face->uses.at, count, sizeof(lf_edge_use));
    drop_seams(face);
    if (face->surface.period[1 - along] > 0)
        choose_closed_borders(&o, original, count, wraps, wrapping, whole);
    else
        choose_open_borders(&o, wraps, wrapping, whole);

    /* An odd place for the cut meets no vertex, and runs along no trim. */
    o.period = face->surface.period[o.along];
    o.start = face->uses.count ? face->bounds[o.along][0] + 0.0618033 * o.period
                               : face->surface.domain[o.along][0];
    cut_into_one_period(&o);
    lf_box box = lf_uses_box(face, 0, face->uses.count);
    for (int k = 0; k < 2; k++)
        if (o.border[k])
            lf_box_add(&box, place(o.along, o.start, o.across[k]));
    *lf_part(&box.low, o.along) = o.start;
    *lf_part(&box.high, o.along) = o.start + o.period;
    lf_set_bounds(face, box);
    add_borders(&o);
    add_seam(&o);
}

static void add_rectangle(lf_face *face)
{
    double(*domain)[2] = face->surface.domain;
    const lf_vec corners[4] = {{domain[0][0], domain[1][0], 0},
                               {domain[0][1], domain[1][0], 0},
                               {domain[0][1], domain[1][1], 0},
                               {domain[0][0], domain[1][1], 0}};
    lf_set_bounds(face, (lf_box){corners[0], corners[2]});
    lf_edge_use sides[4];
    for (int k = 0; k < 4; k++)
        sides[k] = lf_straight_use(face, corners[k], corners[(k + 1) % 4], NULL);
    for (int k = 0; k < 4; k++) {
        lf_merge_model_vertices(face->model, lf_use_model_vertex(&sides[k], 1),
                                lf_use_model_vertex(&sides[(k + 1) % 4], 0));
        LF_PUSH(face->model->arena, face->uses, sides[k]);
    }
}

/* Drops loops that are one point, or one seam walked both ways. They stand for the whole surface.
 */
static bool drop_empty_loops(lf_face *face, int (*wraps)[2])
{
    size_t kept = 0, count = face->uses.count;
    for (size_t first = 0, end; first < count; first = end) {
        lf_edge_use *uses = face->uses.at;
        for (end = first; end < count && uses[end].loop == uses[first].loop;)
            end++;
        bool point = true;
        for (size_t i = first; i < end; i++)
            point = point &&
                    (uses[i].edge->collapsed ||
                     (uses[i].pcurve->linear && lf_distance(uses[i].uv[0], uses[i].uv[1]) == 0));
        bool slit = end - first == 2 && seam_end(face, &uses[first], &uses[first + 1]) >= 0;
        /* A loop that is a pole is a border like any other, when the face has a second one. */
        if ((point && end - first == count) ||
            (point && !wraps[uses[first].loop][0] && !wraps[uses[first].loop][1]) || slit) {
            memset(wraps[uses[first].loop], 0, sizeof *wraps);
            continue;
        }
        memmove(uses + kept, uses + first, (end - first) * sizeof *uses);
        kept += end - first;
    }
    face->uses.count = kept;
    return kept == 0;
}

void lf_close_face(lf_face *face, int (*wraps)[2])
{
    bool whole = drop_empty_loops(face, wraps) || face->desc->whole, moved = false;
    for (size_t i = 0; i < face->uses.count; i++)
        moved |= lf_length(face->uses.at[i].shift) > 0;
    if (moved)
        lf_set_bounds(face, lf_uses_box(face, 0, face->uses.count));

    int along = -1;
    for (int d = 1; d >= 0; d--) {
        double period = face->surface.period[d];
        if (period > 0 && (whole || face->bounds[d][1] - face->bounds[d][0] > 1.002 * period))
            along = d;
    }
    for (uint32_t l = 0; l < face->desc->loop_count; l++)
        if (wraps[l][0] || wraps[l][1])
            along = !wraps[l][0];

    if (along >= 0)
        open_face(face, along, wraps, whole);
    else if (whole)
        add_rectangle(face);
}
