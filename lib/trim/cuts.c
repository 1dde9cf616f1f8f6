/* Cuts a face's edges into pieces that turn little, in space and in the parameters. */
#include "trim/edge_uses.h"

typedef struct lattice_cutter {
    lf_face *face;
    int direction;
    size_t first, use;
} lattice_cutter;

/* Faces seldom agree exactly on where their edge has a corner. Two cuts would leave a sliver. */
static double share_cut(const lf_edge *edge, double t)
{
    size_t cut = lf_cut_near(edge, t, LF_HAIRLINE);
    return cut != SIZE_MAX ? edge->cuts.at[cut].t : t;
}

static bool is_near_line(const lattice_cutter *c, const lf_iso_line *line, double t)
{
    lf_vec uv = lf_use_uv(c->face, &c->face->uses.at[c->use], t);
    return fabs(lf_part_of(uv, c->direction) - line->at) < lf_line_reach(line);
}

static void cut_at_line(void *data, double t, size_t line)
{
    lattice_cutter *c = data;
    lf_face *face = c->face;
    const lf_edge_use *use = &face->uses.at[c->use];
    const lf_iso_line *here = &face->lines[c->direction].at[c->first + line];
    if (here->crease) {
        size_t before = face->uses.count;
        lf_vec uv = lf_use_uv(face, use, t);
        *lf_part(&uv, c->direction) = here->at;
        lf_split_use(face, c->use, share_cut(use->edge, t), uv);
        c->use = face->uses.count > before ? before : c->use;
        return;
    }
    /* A cut that another face or line has made close by will do, unless the trim has been away
     * and come back since. */
    size_t cut = lf_cut_before(use->edge, t);
    for (size_t k = cut; k <= cut + 1 && k < use->edge->cuts.count; k++) {
        double made = use->edge->cuts.at[k].t;
        if (is_near_line(c, here, made) && is_near_line(c, here, (made + t) / 2))
            return;
    }
    lf_cut_use(face, use, t);
}

void lf_cut_at_lines(lf_face *face, int direction, size_t first, size_t count)
{
    for (size_t i = 0, uses = face->uses.count; i < uses; i++)
        lf_find_crossings(face, &face->uses.at[i], direction, face->lines[direction].at + first,
                          count, cut_at_line, &(lattice_cutter){face, direction, first, i});
}

void lf_cut_at_lattice(lf_face *face)
{
    for (int d = 0; d < 2; d++)
        if (face->lines[d].count > 2)
            lf_cut_at_lines(face, d, 1, face->lines[d].count - 2);
}

/* The tangent at a fraction of a path: in space, or as the face's parameters look from space. */
static lf_vec tangent(const lf_face *scale, const lf_path *path, double t)
{
    lf_vec slope = lf_path_jet(path, t, 1).du;
    return scale ? lf_in_space(scale, slope) : slope;
}

static void cut_at_kinks(lf_face *face, const lf_edge_use *use, const lf_path *path,
                         const double range[2], double least)
{
    const lf_axis *axis = path->spline.axis;
    bool is_trim = path == use->pcurve;
    for (uint32_t s = 1; s < axis->spans && !axis->angular && axis->order > 1; s++) {
        const lf_point *p = path->spline.points + (size_t)s * axis->order;
        lf_vec before = lf_sub(p[-1].at, p[-2].at), after = lf_sub(p[1].at, p[0].at);
        double t = (axis->breaks[s] - path->from) / (path->to - path->from);
        t = is_trim && use->backwards ? 1 - t : t;
        if (t > range[0] && t < range[1] &&
            lf_angle_between(is_trim ? lf_in_space(face, before) : before,
                             is_trim ? lf_in_space(face, after) : after) > least)
            lf_cut_use(face, use, axis->order > 2 ? share_cut(use->edge, t) : t);
    }
}

/* Cuts [t0, t1] into parts that turn equally, and no further than they may. */
static void cut_evenly(lf_face *face, const lf_edge_use *use, const lf_path *path, double t0,
                       double t1)
{
    enum { MOST = 256 };
    bool is_trim = path == use->pcurve, flip = is_trim && use->backwards;
    uint32_t spans = lf_path_spans(path, flip ? 1 - t0 : t0, flip ? 1 - t1 : t1);
    uint32_t steps = LF_MIN(path->spline.axis->angular ? 2 * spans : 3 + 2 * spans, MOST);
    double turned[MOST + 1] = {0};
    lf_vec last = {0, 0, 0};
    for (uint32_t i = 0; i <= steps; i++) {
        double t = t0 + (t1 - t0) * fmin(fmax((double)i / steps, 1e-6), 1 - 1e-6);
        lf_vec next = tangent(is_trim ? face : NULL, path, flip ? 1 - t : t);
        if (i)
            turned[i] = turned[i - 1] + lf_angle_between(last, next);
        last = next;
    }
    int parts = (int)ceil(turned[steps] / (is_trim ? 1.3 * LF_MAX_TURN : LF_MAX_TURN));
    for (int k = 1, i = 0; k < parts; k++) {
        double goal = turned[steps] * k / parts;
        while (turned[i + 1] < goal)
            i++;
        lf_cut_use(face, use,
                   t0 + (t1 - t0) * (i + (goal - turned[i]) / (turned[i + 1] - turned[i])) / steps);
    }
}

static void cut_along(lf_face *face, const lf_edge_use *use, const lf_path *path,
                      const double range[2])
{
    if (path->linear)
        return;
    /* A kink in the curve that gives the positions is an error that no rate would bound. */
    bool gives_positions = path == use->edge->path || !use->edge->path;
    if (gives_positions || !use->uneven)
        cut_at_kinks(face, use, path, range,
                     !gives_positions                ? 0.2
                     : path->spline.axis->order == 2 ? 1e-9
                                                     : 2e-3);
    double t = range[0];
    while (t < range[1]) {
        double end = use->edge->cuts.at[lf_cut_before(use->edge, t) + 1].t;
        cut_evenly(face, use, path, t, end);
        t = end;
    }
}

void lf_cut_at_turns(lf_face *face)
{
    for (lf_edge_use *use = face->uses.at; use != face->uses.at + face->uses.count; use++) {
        if (use->edge->path && !use->edge->divided)
            cut_along(face, use, use->edge->path, (double[]){0, 1});
        use->edge->divided = true;
        cut_along(face, use, use->pcurve, use->t);
    }
}

/* A straight piece may run ahead of an even pace, by `share` of its length. Unless its cell follows
 * it, the triangles beside it reach that much further round the surface, at any rate. */
static bool slips(const lf_face *face, const lf_piece *piece, double share)
{
    const double harmless = 4e-7; /* of the model's size, as the error of that reach alone */
    lf_box box = LF_EMPTY_BOX;
    lf_box_add(&box, piece->uv[0]);
    lf_box_add(&box, piece->uv[4]);
    lf_vec slip = lf_scale(lf_sub(box.high, box.low), share);
    return share > 0.05 || lf_bend_along(lf_curvature_within(face, box), slip, slip) / 8 >
                               harmless * face->model->size;
}

/* Finds how far a piece strays from the line between its ends. */
static void shape_piece(const lf_face *face, const lf_edge_use *use, lf_piece *piece)
{
    lf_vec chord = lf_sub(piece->uv[4], piece->uv[0]);
    for (int k = 1; k < 4; k++)
        piece->uv[k] = lf_add_scaled(piece->uv[0], chord, k / 4.0);
    piece->slope[0] = piece->slope[1] = chord;
    if (use->pcurve->linear)
        return;

    /* The GPU adds a line to the trim, which takes up what closing the gaps has moved its ends. */
    double pace = piece->g[1] - piece->g[0], aside = 0, ahead = 0;
    lf_jet ends[2];
    for (int k = 0; k < 2; k++)
        ends[k] = lf_path_jet(use->pcurve, piece->g[k] + (k ? -1e-7 : 1e-7) * pace, 1);
    lf_vec own_chord = lf_sub(ends[1].point, ends[0].point),
           way = lf_unit(lf_in_space(face, chord));
    for (int k = 0; k < 2; k++)
        piece->slope[k] = lf_add(lf_scale(ends[k].du, pace), lf_sub(chord, own_chord));
    for (int k = 1; k < 4; k++) {
        lf_vec off = lf_sub(lf_path_jet(use->pcurve, piece->g[0] + pace * k / 4, 0).point,
                            lf_add_scaled(ends[0].point, own_chord, k / 4.0));
        off.z = 0;
        piece->uv[k] = lf_add(piece->uv[k], off);
        aside = fmax(aside, fabs(lf_cross2(way, lf_in_space(face, off))));
        ahead = fmax(ahead, fabs(lf_dot(way, lf_in_space(face, off))));
    }
    double length = lf_length(lf_in_space(face, chord)),
           noise = fmax(1e-6 * face->size, use->noise);
    piece->on_pcurve = fmax(aside, ahead) > 1e-6 * length;
    piece->curved = aside > noise || (face->curvatures && ahead > noise &&
                                      slips(face, piece, (ahead - noise) / length));
    piece->leeway = length > 0 ? 2 * sqrt(aside * noise) / length : 0;
}

/* A vertex that is on a crease or the window's border but for rounding goes exactly onto it. */
static lf_vec snap_to_creases(const lf_face *face, lf_vec uv)
{
    for (int d = 0; d < 2; d++) {
        const lf_iso_line *lines = face->lines[d].at;
        double slack = 1e-6 * (face->bounds[d][1] - face->bounds[d][0]);
        size_t below = lf_lines_below(lines, face->lines[d].count, lf_part_of(uv, d) + slack);
        bool border = below == 1 || below == face->lines[d].count;
        if (below && (border || lines[below - 1].crease) &&
            lf_part_of(uv, d) - lines[below - 1].at <= slack)
            *lf_part(&uv, d) = lines[below - 1].at;
    }
    return uv;
}

void lf_make_pieces(lf_face *face)
{
    size_t count = 0;
    for (const lf_edge_use *use = face->uses.at; use != face->uses.at + face->uses.count; use++)
        count += lf_cut_before(use->edge, use->t[1]) - lf_cut_before(use->edge, use->t[0]);
    if (!face->most_pieces)
        face->most_pieces = 4096 + 32 * count;
    lf_limit_untangling(face, count > face->most_pieces);
    lf_piece *piece = face->pieces.at = lf_arena_alloc(&face->scratch, count, sizeof *piece);
    face->pieces.count = count;

    for (uint32_t u = 0; u < face->uses.count; u++) {
        const lf_edge_use *use = &face->uses.at[u];
        const lf_cut *cut = use->edge->cuts.at + lf_cut_before(use->edge, use->t[0]);
        lf_vec uv = snap_to_creases(face, use->uv[0]);
        for (double g = lf_use_fraction(face, use, cut->t); cut->t < use->t[1]; cut++, piece++) {
            *piece = (lf_piece){.use = u,
                                .t = {cut[0].t, cut[1].t},
                                .g = {g, lf_use_fraction(face, use, cut[1].t)},
                                .uv = {uv}};
            uv = piece->uv[4] = snap_to_creases(face, lf_use_uv(face, use, cut[1].t));
            g = piece->g[1];
            shape_piece(face, use, piece);
        }
    }
}
