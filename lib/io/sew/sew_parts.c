/* Divides borders into parts, and finds the parts that match. */
#include "io/sew/sew.h"

#include <stdlib.h>

#define KINK_COSINE 0.9999 /* a border that turns by more at a knot, 0.8 degrees, has a corner */
#define BESIDE_KNOT 1e-9   /* of a border: where its tangents on each side of a knot are taken */
#define SAME_PLACE 1e-6    /* of a border: libloft tells no closer places apart */

/* A place on a border where a part ends. */
typedef struct stop {
    double t;
    uint32_t vertex;
} stop;

typedef LF_ARRAY(stop) stop_list;

/* Vertices are sorted along a direction that no model favours, to search them by range. */
static const lf_vec slant = {0.7548776662, 0.5698402910, 0.3247179572};

static int compare_on_slant(const void *a, const void *b)
{
    double p = lf_dot(*(const lf_vec *)a, slant), q = lf_dot(*(const lf_vec *)b, slant);
    return (p > q) - (p < q);
}

static int compare_stops(const void *a, const void *b)
{
    const stop *p = a, *q = b;
    return p->t != q->t ? (p->t > q->t) - (p->t < q->t)
                        : (p->vertex > q->vertex) - (p->vertex < q->vertex);
}

/* The first vertex that is not below a point on the slant, by more than the gap. */
static size_t first_vertex_near(const lf_sewing *s, lf_vec point)
{
    size_t low = 0, high = s->vertices.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (lf_dot(lf_sub(s->vertices.at[middle], point), slant) < -2 * s->gap)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The nearest vertex within the gap, or UINT32_MAX. */
static uint32_t vertex_near(lf_sewing *s, lf_vec point)
{
    uint32_t found = UINT32_MAX;
    double least = s->gap;
    for (size_t v = first_vertex_near(s, point); v < s->vertices.count; v++) {
        if (lf_dot(lf_sub(s->vertices.at[v], point), slant) > 2 * s->gap)
            break;
        lf_spend_sewing(s, 1);
        if (lf_distance(s->vertices.at[v], point) <= least) {
            least = lf_distance(s->vertices.at[v], point);
            found = (uint32_t)v;
        }
    }
    return found;
}

/* Lists a border's ends and kinks, in no order and without their vertices. */
static void list_corners(lf_sewing *s, const lf_border *border, stop_list *corners)
{
    const lf_axis *axis = border->pcurve.spline.axis;
    double from = border->pcurve.from, to = border->pcurve.to;
    if (border->along >= 0) {
        lf_vec start = lf_path_point(&border->pcurve, 0), end = lf_path_point(&border->pcurve, 1);
        axis = &s->sheets.at[border->sheet].surface.nurbs.axis[border->along];
        from = border->along ? start.y : start.x;
        to = border->along ? end.y : end.x;
    }
    corners->count = 0;
    LF_PUSH(s->scratch, *corners, (stop){.t = 0});
    LF_PUSH(s->scratch, *corners, (stop){.t = 1});
    for (uint32_t k = 1; k < axis->spans; k++) {
        double t = (axis->breaks[k] - from) / (to - from);
        if (!(t > SAME_PLACE && t < 1 - SAME_PLACE))
            continue;
        lf_vec before = lf_unit(lf_border_jet(s, border, t - BESIDE_KNOT).du);
        lf_vec after = lf_unit(lf_border_jet(s, border, t + BESIDE_KNOT).du);
        if (lf_dot(before, after) < KINK_COSINE)
            LF_PUSH(s->scratch, *corners, (stop){.t = t});
    }
}

/* Every corner gets a vertex within the gap. */
static void find_vertices(lf_sewing *s)
{
    LF_ARRAY(lf_vec) points = {0};
    stop_list corners = {0};
    for (size_t b = 0; b < s->borders.count; b++) {
        const lf_border *border = &s->borders.at[b];
        list_corners(s, border, &corners);
        for (size_t k = 0; k < corners.count; k++)
            LF_PUSH(s->scratch, points, lf_border_jet(s, border, corners.at[k].t).point);
    }
    if (points.count)
        qsort(points.at, points.count, sizeof *points.at, compare_on_slant);
    for (size_t i = 0; i < points.count; i++)
        if (vertex_near(s, points.at[i]) == UINT32_MAX)
            LF_PUSH(s->scratch, s->vertices, points.at[i]);
}

static bool is_near_box(lf_box box, lf_vec p, double gap)
{
    return p.x >= box.low.x - gap && p.y >= box.low.y - gap && p.z >= box.low.z - gap &&
           p.x <= box.high.x + gap && p.y <= box.high.y + gap && p.z <= box.high.z + gap;
}

/* Adds the vertices that lie on a border, other than those of its own corners. `owner` has, for
 * each vertex, the last border with a corner there. */
static void add_junctions(lf_sewing *s, const lf_border *border, const lf_border *const *owner,
                          stop_list *stops)
{
    for (size_t v = first_vertex_near(s, border->box.low); v < s->vertices.count; v++) {
        lf_vec p = s->vertices.at[v];
        if (lf_dot(lf_sub(p, border->box.high), slant) > 2 * s->gap)
            break;
        lf_spend_sewing(s, 1);
        if (!is_near_box(border->box, p, s->gap) || owner[v] == border)
            continue;
        double t = lf_nearest_on_border(s, border, 0, 1, p);
        if (t > SAME_PLACE && t < 1 - SAME_PLACE &&
            lf_distance(p, lf_border_jet(s, border, t).point) <= s->gap)
            LF_PUSH(s->scratch, *stops, (stop){t, (uint32_t)v});
    }
}

/* At one of the three inner quarters. */
static lf_vec quarter_of(const lf_sewing *s, const lf_border_part *part, int quarter)
{
    double t = part->t[0] + (part->t[1] - part->t[0]) * quarter / 4;
    return lf_border_jet(s, part->border, t).point;
}

static void add_part(lf_sewing *s, const lf_border *border, stop from, stop to)
{
    lf_border_part part = {border,
                           {from.t, to.t},
                           {from.vertex, to.vertex},
                           .collapsed = from.vertex == to.vertex,
                           .leader = s->parts.count,
                           .matches = 1};
    for (int quarter = 1; part.collapsed && quarter < 4; quarter++)
        part.collapsed =
            lf_distance(quarter_of(s, &part, quarter), s->vertices.at[from.vertex]) <= 2 * s->gap;
    lf_sheet *sheet = &s->sheets.at[border->sheet];
    if (!sheet->end_part)
        sheet->first_part = s->parts.count;
    LF_PUSH(s->scratch, s->parts, part);
    sheet->end_part = s->parts.count;
}

static void divide_borders(lf_sewing *s)
{
    const lf_border **owner = lf_arena_alloc(s->scratch, s->vertices.count, sizeof(void *));
    stop_list stops = {0};
    for (size_t b = 0; b < s->borders.count; b++) {
        const lf_border *border = &s->borders.at[b];
        list_corners(s, border, &stops);
        for (size_t k = 0; k < stops.count; k++) {
            stops.at[k].vertex = vertex_near(s, lf_border_jet(s, border, stops.at[k].t).point);
            owner[stops.at[k].vertex] = border;
        }
        add_junctions(s, border, owner, &stops);
        qsort(stops.at, stops.count, sizeof *stops.at, compare_stops);
        for (size_t from = 0, to = 1; to < stops.count; to++) {
            if (to + 1 < stops.count && stops.at[to].t - stops.at[from].t < SAME_PLACE)
                continue;
            add_part(s, border, stops.at[from], stops.at[to]);
            from = to;
        }
    }
}

/* ---- Matching ---- */

typedef struct candidate {
    uint64_t ends; /* both vertices, whichever way it runs */
    bool inexact;  /* its curve must be fitted, so it leads only where no other can */
    size_t part;
} candidate;

static int compare_candidates(const void *a, const void *b)
{
    const candidate *p = a, *q = b;
    if (p->ends != q->ends)
        return p->ends > q->ends ? 1 : -1;
    return p->inexact != q->inexact ? p->inexact - q->inexact
                                    : (p->part > q->part) - (p->part < q->part);
}

static bool lies_on(lf_sewing *s, const lf_border_part *part, const lf_border_part *other)
{
    for (int quarter = 1; quarter < 4; quarter++) {
        lf_vec p = quarter_of(s, part, quarter);
        double t = lf_nearest_on_border(s, other->border, other->t[0], other->t[1], p);
        if (!(lf_distance(p, lf_border_jet(s, other->border, t).point) <= s->gap))
            return false;
    }
    return true;
}

static void match_parts(lf_sewing *s)
{
    LF_ARRAY(candidate) list = {0};
    for (size_t i = 0; i < s->parts.count; i++) {
        const lf_border_part *part = &s->parts.at[i];
        uint64_t low = LF_MIN(part->vertices[0], part->vertices[1]);
        uint64_t high = LF_MAX(part->vertices[0], part->vertices[1]);
        if (!part->collapsed)
            LF_PUSH(s->scratch, list, (candidate){high << 32 | low, part->border->along < 0, i});
    }
    if (list.count)
        qsort(list.at, list.count, sizeof *list.at, compare_candidates);
    for (size_t first = 0, i = 0; i < list.count; i++) {
        if (list.at[i].ends != list.at[first].ends)
            first = i;
        lf_border_part *part = &s->parts.at[list.at[i].part];
        for (size_t k = first; k < i; k++) {
            lf_border_part *other = &s->parts.at[list.at[k].part];
            lf_spend_sewing(s, 1);
            if (other->leader == list.at[k].part && lies_on(s, part, other)) {
                part->leader = other->leader;
                other->matches++;
                break;
            }
        }
    }
}

void lf_match_borders(lf_sewing *s)
{
    find_vertices(s);
    divide_borders(s);
    match_parts(s);
}
