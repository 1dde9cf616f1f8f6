/* Cuts a face's edges where they cross its lattice, and where they turn. */
#include "trim/lattice/cuts.h"

#include "trim/edge_uses.h"
#include "trim/stages.h"

/* Faces seldom agree exactly on where their edge has a corner. Two cuts would leave a sliver. */
static double share_cut(const lf_edge *edge, double t)
{
    const lf_cut *near = lf_cut_near(edge, t, LF_HAIRLINE);
    return near ? near->t : t;
}

/* ---- At the lattice ---- */

typedef struct line_cutter {
    lf_face *face;
    int direction;
    const lf_iso_line *lines;
    size_t use; /* the part that is still to be cut */
} line_cutter;

/* A crease needs a vertex exactly on it, so the use is split there. */
static void split_at_crease(line_cutter *c, const lf_iso_line *line, double t)
{
    lf_face *face = c->face;
    const lf_edge_use *use = &face->region.uses.at[c->use];
    size_t next_use = face->region.uses.count;
    lf_vec uv = lf_use_uv(face, use, t);
    *lf_coordinate(&uv, c->direction) = line->at;
    lf_split_use(face, c->use, share_cut(use->edge, t), uv);
    if (face->region.uses.count > next_use)
        c->use = next_use;
}

static bool is_near_line(const line_cutter *c, const lf_iso_line *line, double t)
{
    lf_vec uv = lf_use_uv(c->face, &c->face->region.uses.at[c->use], t);
    return fabs(lf_coordinate_of(uv, c->direction) - line->at) < lf_line_reach(line);
}

/* A cut that another face or line has made close by will do, unless the pcurve has been away and
 * come back since. */
static bool has_cut_for(const line_cutter *c, const lf_iso_line *line, double t)
{
    const lf_edge *edge = c->face->region.uses.at[c->use].edge;
    size_t before = lf_cut_before(edge, t);
    for (size_t k = before; k <= before + 1 && k < edge->cuts.count; k++) {
        double made = edge->cuts.at[k].t;
        if (is_near_line(c, line, made) && is_near_line(c, line, (made + t) / 2))
            return true;
    }
    return false;
}

static void cut_at_line(void *data, double t, size_t number)
{
    line_cutter *c = data;
    const lf_iso_line *line = &c->lines[number];
    if (line->crease)
        split_at_crease(c, line, t);
    else if (!has_cut_for(c, line, t))
        lf_cut_use(c->face, &c->face->region.uses.at[c->use], t);
}

void lf_cut_at_lines(lf_face *face, int direction, size_t first, size_t count)
{
    const lf_iso_line *lines = face->lattice.lines[direction].at + first;
    for (size_t u = 0, uses = face->region.uses.count; u < uses; u++) {
        lf_keep_samples(face, &face->region.uses.at[u]);
        lf_find_crossings(face, &face->region.uses.at[u], direction, lines, count, cut_at_line,
                          &(line_cutter){face, direction, lines, u});
    }
}

lf_outcome lf_cut_at_lattice(lf_face *face)
{
    for (int d = 0; d < 2; d++)
        if (face->lattice.lines[d].count > 2)
            lf_cut_at_lines(face, d, 1, face->lattice.lines[d].count - 2);
    return LF_DONE;
}

/* ---- At turns ---- */

/* One of the two curves of a use: its edge's, or its pcurve. */
typedef struct curve {
    lf_face *face;
    const lf_edge_use *use;
    const lf_path *path;
    bool is_pcurve;
} curve;

/* Turns a fraction of the edge into one of the curve at an even pace, or the other way. */
static double convert_fraction(const curve *c, double t)
{
    return c->is_pcurve && c->use->backwards ? 1 - t : t;
}

/* A pcurve's angles are measured as they look from space. */
static lf_vec as_in_space(const curve *c, lf_vec step)
{
    return c->is_pcurve ? lf_in_space(c->face, step) : step;
}

static void cut_at_kinks(const curve *c, const double range[2], double least_angle)
{
    const lf_path *path = c->path;
    const lf_axis *axis = path->spline.axis;
    if (axis->angular || axis->order < 2)
        return;
    for (uint32_t span = 1; span < axis->spans; span++) {
        const lf_point *first = path->spline.points + (size_t)span * axis->order;
        lf_vec arriving = as_in_space(c, lf_sub(first[-1].at, first[-2].at));
        lf_vec leaving = as_in_space(c, lf_sub(first[1].at, first[0].at));
        double t = convert_fraction(c, (axis->breaks[span] - path->from) / (path->to - path->from));
        if (t > range[0] && t < range[1] && lf_angle_between(arriving, leaving) > least_angle)
            lf_cut_use(c->face, c->use, axis->order > 2 ? share_cut(c->use->edge, t) : t);
    }
}

/* Fills `turned` with how far the tangent has turned after each of some steps from t0 to t1, and
 * gives the number of steps. */
static uint32_t sample_turning(const curve *c, double t0, double t1, double *turned)
{
    uint32_t spans = lf_path_spans(c->path, convert_fraction(c, t0), convert_fraction(c, t1));
    uint32_t extra = c->path->spline.axis->angular ? 0 : LF_TURN_SAMPLES;
    uint32_t steps = LF_MIN(extra + LF_SAMPLES_PER_SPAN * spans, LF_MOST_TURN_SAMPLES);
    lf_vec last = {0, 0, 0};
    for (uint32_t i = 0; i <= steps; i++) {
        double t = t0 + (t1 - t0) * lf_inner_fraction(i, steps);
        lf_vec tangent = as_in_space(c, lf_path_jet(c->path, convert_fraction(c, t), 1).du);
        turned[i] = i ? turned[i - 1] + lf_angle_between(last, tangent) : 0;
        last = tangent;
    }
    return steps;
}

/* Cuts [t0, t1] into parts that turn equally, and no further than they may. */
static void cut_evenly(const curve *c, double t0, double t1)
{
    double turned[LF_MOST_TURN_SAMPLES + 1] = {0};
    uint32_t steps = sample_turning(c, t0, t1, turned);
    double total = turned[steps];
    int parts = (int)ceil(total / (c->is_pcurve ? LF_MAX_PCURVE_TURN : LF_MAX_TURN));
    int step = 0;
    for (int k = 1; k < parts; k++) {
        double goal = total * k / parts;
        while (turned[step + 1] < goal)
            step++;
        double into_step = (goal - turned[step]) / (turned[step + 1] - turned[step]);
        lf_cut_use(c->face, c->use, t0 + (t1 - t0) * (step + into_step) / steps);
    }
}

static void cut_along(const curve *c, const double range[2])
{
    if (c->path->linear)
        return;
    const lf_edge *edge = c->use->edge;
    bool gives_positions = !c->is_pcurve || !edge->path;
    bool is_polyline = c->path->spline.axis->order == 2;
    if (gives_positions)
        cut_at_kinks(c, range, is_polyline ? LF_POLYLINE_KINK : LF_CREASE_ANGLE);
    else if (!c->use->uneven) /* otherwise its knots say nothing of places on the edge */
        cut_at_kinks(c, range, LF_PCURVE_KINK);

    double t = range[0];
    while (t < range[1]) {
        double next_cut = edge->cuts.at[lf_cut_before(edge, t) + 1].t;
        cut_evenly(c, t, next_cut);
        t = next_cut;
    }
}

lf_outcome lf_cut_at_turns(lf_face *face)
{
    for (size_t u = 0; u < face->region.uses.count; u++) {
        const lf_edge_use *use = &face->region.uses.at[u];
        lf_edge *edge = use->edge;
        if (edge->path && !edge->cut_at_turns)
            cut_along(&(curve){face, use, edge->path, .is_pcurve = false}, (double[]){0, 1});
        edge->cut_at_turns = true;
        cut_along(&(curve){face, use, use->pcurve, .is_pcurve = true}, use->t);
    }
    return LF_DONE;
}
