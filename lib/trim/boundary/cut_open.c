/* Cuts open a face that goes round a closed surface.
 *
 * Its own seams go. Each use is cut at a line of our choice, and moved into the one period that
 * starts there. A new seam then joins, in pairs, the places where the boundary meets that line.
 * "Along" is the closed direction, and "across" is the other. */
#include "trim/boundary/seams.h"

#include <stdlib.h>

/* A place where the boundary meets the line of the cut. */
typedef struct seam_end {
    lf_vec uv; /* at the start of the period */
    uint32_t model_vertex;
} seam_end;

typedef struct opening {
    lf_face *face;
    int along;
    bool whole;
    int wrapping;         /* the turns that all the loops together make along the surface */
    double start, period; /* of the new bounds, along the surface */
    double ends[2];       /* of the surface, across it */
    bool reaches[2];      /* the face reaches the low, or the high, one of those */
    LF_ARRAY(seam_end) seam_ends;
} opening;

typedef LF_ARRAY(lf_iso_line) line_list;

/* The lines `at` + k periods in a direction, as far as the face's bounds reach. */
static lf_outcome repeat_line(lf_face *face, int direction, double at, line_list *lines)
{
    double period = face->region.surface.period[direction];
    const double *bounds = face->region.bounds[direction];
    double first = floor((bounds[0] - at) / period);
    double count = ceil((bounds[1] - at) / period) - first + 1;
    if (count > LF_MOST_TURNS)
        return LF_LEAVE_FACE_OUT(face, "it goes round its surface over %d times", LF_MOST_TURNS);
    *lines = (line_list){0};
    for (int k = 0; k < (int)count; k++)
        LF_PUSH(face->arena, *lines, (lf_iso_line){.at = at + (first + k) * period});
    return LF_DONE;
}

/* Moves a use by whole periods, so that its parameter `x` falls in the period from `start` on. */
static void move_into_period(const lf_face *face, lf_edge_use *use, int direction, double x,
                             double start)
{
    double period = face->region.surface.period[direction];
    lf_shift_use(use, lf_uv_along(direction, -period * floor((x - start) / period), 0));
}

/* ---- Which ends of the surface the face reaches ---- */

typedef struct interval {
    double low, high;
} interval;

static int compare_intervals(const void *a, const void *b)
{
    double x = ((const interval *)a)->low, y = ((const interval *)b)->low;
    return (x > y) - (x < y);
}

/* Finds the middle of the widest band of a closed direction that no use enters, if there is one. */
static bool find_free_line(lf_face *face, int direction, double *middle)
{
    size_t count = face->region.uses.count;
    double period = face->region.surface.period[direction];
    double covered_to = -HUGE_VAL; /* starts with what reaches over from the period before */
    interval *covered = lf_arena_alloc(face->arena, count, sizeof *covered);
    for (size_t u = 0; u < count; u++) {
        lf_box box = lf_uses_box(face, u, u + 1);
        double low = lf_coordinate_of(box.low, direction),
               high = lf_coordinate_of(box.high, direction);
        double shift = period * floor(low / period);
        covered[u] = (interval){low - shift, high - shift};
        covered_to = lf_max(covered_to, covered[u].high - period);
    }
    qsort(covered, count, sizeof *covered, compare_intervals);

    double widest = 0;
    *middle = face->region.surface.domain[direction][0];
    for (size_t u = 0; u < count; u++) {
        if (covered[u].low - covered_to > widest) {
            widest = covered[u].low - covered_to;
            *middle = covered_to + widest / 2;
        }
        covered_to = lf_max(covered_to, covered[u].high);
    }
    return !count || widest > LF_LEAST_FREE_BAND * period;
}

/* On a surface that is closed both ways, a point has an image in every period. */
typedef struct image_count {
    const lf_face *face;
    const lf_edge_use *use;
    int across;
    double point; /* its parameter across */
    double below; /* the images below each crossing, summed */
} image_count;

static void count_images(void *data, double t, size_t line)
{
    (void)line;
    image_count *count = data;
    double crossing = lf_coordinate_of(lf_use_uv(count->face, count->use, t), count->across);
    count->below +=
        floor((crossing - count->point) / count->face->region.surface.period[count->across]);
}

/* Whether loops that do not wrap, seams and all, enclose an odd number of a point's images. A line
 * through the point enters and leaves the face at alternate crossings, so that number is a sum of
 * differences of the counts below them, and has the parity of their plain sum. */
static lf_outcome encloses(const opening *o, const lf_edge_use *uses, size_t count, lf_vec point,
                           bool *odd)
{
    int across = 1 - o->along;
    line_list lines;
    LF_STEP(repeat_line(o->face, o->along, lf_coordinate_of(point, o->along), &lines));
    image_count images = {
        .face = o->face, .across = across, .point = lf_coordinate_of(point, across)};
    for (size_t u = 0; u < count; u++) {
        images.use = &uses[u];
        lf_find_crossings(o->face, &uses[u], o->along, lines.at, lines.count, count_images,
                          &images);
    }
    *odd = fmod(images.below, 2) != 0;
    return LF_DONE;
}

/* The face is on the left of a loop that wraps. Whether that is below the lowest such loop. */
static bool is_below_lowest_loop(const opening *o)
{
    const lf_face *face = o->face;
    double lowest = HUGE_VAL;
    int turns = 0;
    for (size_t u = 0; u < face->region.uses.count; u++) {
        const lf_edge_use *use = &face->region.uses.at[u];
        double height = lf_coordinate_of(use->uv[0], 1 - o->along);
        if (face->region.wraps[use->loop].turns[o->along] && height < lowest) {
            lowest = height;
            turns = face->region.wraps[use->loop].turns[o->along];
        }
    }
    /* Left of rising u is higher v, but left of rising v is lower u. */
    bool is_on_right = (face->desc->flags & LOFT_DIRECTED_LOOPS) && face->desc->reversed;
    return ((turns < 0) != (o->along == 1)) != is_on_right;
}

/* Two loops that wrap may lie on each other, so that neither is the lower. The face is then all of
 * the surface if they were given a period apart or are directed, and none of it if not. Gives
 * whether they do. */
static bool loops_coincide(const opening *o, bool *apart)
{
    const lf_face *face = o->face;
    int across = 1 - o->along, found = 0;
    lf_box boxes[2];
    for (size_t first = 0, end = 0; o->wrapping == 2 && first < face->region.uses.count;
         first = end) {
        uint32_t loop = face->region.uses.at[first].loop;
        while (end < face->region.uses.count && face->region.uses.at[end].loop == loop)
            end++;
        if (lf_wraps(&face->region.wraps[loop]) && found < 2)
            boxes[found++] = lf_uses_box(face, first, end);
    }
    if (found < 2)
        return false;
    double period = face->region.surface.period[across];
    double low = lf_coordinate_of(lf_sub(boxes[1].low, boxes[0].low), across);
    double high = lf_coordinate_of(lf_sub(boxes[1].high, boxes[0].high), across);
    *apart = fabs(low) > period / 2 || (face->desc->flags & LOFT_DIRECTED_LOOPS);
    return lf_max(fabs(remainder(low, period)), fabs(remainder(high, period))) <
           LF_SAME_LOOP * period;
}

/* A surface that is closed across too has no ends, so a line that no loop touches serves as both.
 * `given` are the face's uses with their seams. */
static lf_outcome choose_ends_of_closed(opening *o, const lf_edge_use *given, size_t given_count)
{
    lf_face *face = o->face;
    if (!find_free_line(face, 1 - o->along, &o->ends[0])) {
        o->along = 1 - o->along;
        if (o->wrapping || !find_free_line(face, 1 - o->along, &o->ends[0]))
            return lf_give_up(face, "its loops leave no line free to cut its closed surface open");
    }
    int along = o->along, across = 1 - along;
    const double *period = face->region.surface.period;
    o->ends[1] = o->ends[0] + period[across];
    bool inside = false;
    bool coincide = loops_coincide(o, &inside);
    for (size_t u = 0; u < face->region.uses.count; u++) {
        lf_edge_use *use = &face->region.uses.at[u];
        move_into_period(face, use, across, lf_coordinate_of(use->uv[0], across), o->ends[0]);
    }

    lf_vec probe =
        lf_uv_along(along, face->region.bounds[along][0] + LF_PROBE_PLACE * period[along],
                    o->ends[0] + LF_PROBE_OFFSET * period[across]);
    if (!coincide && o->wrapping) {
        inside = is_below_lowest_loop(o);
    } else if (!coincide) {
        bool enclosed;
        LF_STEP(encloses(o, given, given_count, probe, &enclosed));
        inside = o->whole != enclosed;
    }
    o->reaches[0] = o->reaches[1] = inside;
    return LF_DONE;
}

/* With an odd number of turns, the face reaches just one end: the only one, or that on its side. */
static void choose_ends_of_open(opening *o)
{
    const double *domain = o->face->region.surface.domain[1 - o->along];
    memcpy(o->ends, domain, sizeof o->ends);
    if (o->wrapping % 2 == 0) {
        o->reaches[0] = o->reaches[1] = o->whole;
        return;
    }
    bool has_low = isfinite(domain[0]), has_high = isfinite(domain[1]);
    o->reaches[0] = has_low != has_high ? has_low : is_below_lowest_loop(o);
    o->reaches[1] = !o->reaches[0];
}

/* ---- Cutting ---- */

typedef struct splitter {
    opening *o;
    const lf_iso_line *lines;
    size_t use; /* the part that is still to be cut */
} splitter;

static void split_at_crossing(void *data, double t, size_t line)
{
    splitter *s = data;
    opening *o = s->o;
    lf_face *face = o->face;
    size_t next_use = face->region.uses.count;
    lf_vec uv = lf_use_uv(face, &face->region.uses.at[s->use], t);
    *lf_coordinate(&uv, o->along) = s->lines[line].at;
    t = lf_split_use(face, s->use, t, uv);

    *lf_coordinate(&uv, o->along) = o->start;
    seam_end end = {uv, lf_use_model_vertex(&face->region.uses.at[s->use], t)};
    LF_PUSH(face->arena, o->seam_ends, end);
    if (face->region.uses.count > next_use)
        s->use = next_use;
}

static lf_outcome cut_into_one_period(opening *o)
{
    lf_face *face = o->face;
    line_list lines;
    LF_STEP(repeat_line(face, o->along, o->start, &lines));
    for (size_t u = 0, count = face->region.uses.count; u < count; u++)
        lf_find_crossings(face, &face->region.uses.at[u], o->along, lines.at, lines.count,
                          split_at_crossing, &(splitter){o, lines.at, u});
    for (size_t u = 0; u < face->region.uses.count; u++) {
        lf_edge_use *use = &face->region.uses.at[u];
        lf_vec middle = lf_use_uv(face, use, (use->t[0] + use->t[1]) / 2);
        move_into_period(face, use, o->along, lf_coordinate_of(middle, o->along), o->start);
    }
    return LF_DONE;
}

static lf_outcome bound_one_period(const opening *o)
{
    lf_box box = lf_uses_box(o->face, 0, o->face->region.uses.count);
    for (int k = 0; k < 2; k++)
        if (o->reaches[k])
            lf_box_add(&box, lf_uv_along(o->along, o->start, o->ends[k]));
    *lf_coordinate(&box.low, o->along) = o->start;
    *lf_coordinate(&box.high, o->along) = o->start + o->period;
    return lf_set_bounds(o->face, box);
}

/* ---- New edges ---- */

/* An edge on the surface that runs in a direction, between two model vertices. */
static lf_edge *new_seam(lf_face *face, int direction, seam_end from, seam_end to)
{
    double constant = lf_coordinate_of(from.uv, 1 - direction);
    lf_path path = {.spline = lf_iso_curve(face->arena, &face->region.spline, direction, constant),
                    .from = lf_coordinate_of(from.uv, direction),
                    .to = lf_coordinate_of(to.uv, direction)};
    lf_edge *edge = lf_new_edge(face->topology, &path, from.model_vertex, to.model_vertex);
    edge->seam = true;
    return edge;
}

/* Adds a use along each end that the face reaches. On a closed surface, the two are one seam. */
static lf_outcome add_borders(opening *o)
{
    lf_face *face = o->face;
    lf_edge *shared = NULL;
    for (int k = 0; k < 2; k++) {
        if (!o->reaches[k])
            continue;
        lf_vec from = lf_uv_along(o->along, o->start, o->ends[k]);
        lf_vec to = lf_uv_along(o->along, o->start + o->period, o->ends[k]);
        if (face->region.surface.period[1 - o->along] > 0 && !shared) {
            uint32_t vertex;
            LF_STEP(lf_new_surface_vertex(face, from, &vertex));
            shared = new_seam(face, o->along, (seam_end){from, vertex}, (seam_end){to, vertex});
        }
        lf_edge_use use;
        LF_STEP(lf_straight_use(face, from, to, shared, &use));
        uint32_t start = lf_use_model_vertex(&use, 0);
        lf_merge_model_vertices(face->topology, start, lf_use_model_vertex(&use, 1));
        LF_PUSH(face->arena, face->region.uses, use);
        LF_PUSH(face->arena, o->seam_ends, (seam_end){from, start});
    }
    return LF_DONE;
}

static int compare_seam_ends(const void *a, const void *b)
{
    lf_vec p = ((const seam_end *)a)->uv, q = ((const seam_end *)b)->uv;
    return p.x != q.x ? (p.x > q.x) - (p.x < q.x) : (p.y > q.y) - (p.y < q.y);
}

/* The line of the cut enters the face at one end, and leaves it at the next. */
static lf_outcome add_seams(opening *o)
{
    lf_face *face = o->face;
    if (o->seam_ends.count % 2)
        return lf_give_up(face, "its loops do not close round the surface");
    if (o->seam_ends.count)
        qsort(o->seam_ends.at, o->seam_ends.count, sizeof(seam_end), compare_seam_ends);
    for (size_t i = 0; i < o->seam_ends.count; i += 2) {
        seam_end from = o->seam_ends.at[i], to = o->seam_ends.at[i + 1];
        if (lf_distance(from.uv, to.uv) == 0)
            continue;
        lf_edge *edge = new_seam(face, 1 - o->along, from, to);
        for (int k = 0; k < 2; k++) {
            lf_vec shift = lf_uv_along(o->along, k * o->period, 0);
            lf_edge_use use;
            LF_STEP(
                lf_straight_use(face, lf_add(from.uv, shift), lf_add(to.uv, shift), edge, &use));
            LF_PUSH(face->arena, face->region.uses, use);
        }
    }
    return LF_DONE;
}

lf_outcome lf_cut_open(lf_face *face, int along, bool whole)
{
    opening o = {.face = face, .along = along, .whole = whole};
    for (uint32_t l = 0; l < face->desc->loop_count; l++) {
        if (face->region.wraps[l].turns[1 - along])
            return lf_give_up(face, "its loops wrap round the surface in both u and v");
        o.wrapping += abs(face->region.wraps[l].turns[along]);
    }
    size_t given_count = face->region.uses.count;
    const lf_edge_use *given =
        lf_arena_copy(face->arena, face->region.uses.at, given_count, sizeof *given);
    lf_drop_seams(face);
    if (face->region.surface.period[1 - along] > 0)
        LF_STEP(choose_ends_of_closed(&o, given, given_count)); /* which may swap the directions */
    else
        choose_ends_of_open(&o);

    o.period = face->region.surface.period[o.along];
    o.start = face->region.uses.count ? face->region.bounds[o.along][0] + LF_SEAM_PLACE * o.period
                                      : face->region.surface.domain[o.along][0];
    LF_STEP(cut_into_one_period(&o));
    LF_STEP(bound_one_period(&o));
    LF_STEP(add_borders(&o));
    return add_seams(&o);
}
