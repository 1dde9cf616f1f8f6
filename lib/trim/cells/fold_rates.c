/* Finds the rates at which no triangle of a cell folds, that is, faces against the surface.
 *
 * A row of a cell is straight in the parameters, but may bow sideways within the surface. Measure x
 * along the row and h up the cell, both as fractions of the cell. Let the row have fallen by
 * bow x^2 / 2 at x. A triangle with one side from 0 to a on the row, and its apex at x on the row h
 * higher, folds when the apex falls below that side:
 *
 *                 . apex
 *     row h   ---/-\---.._
 *               /   \     ''-.        load = bow x (x - a) / (2 h) > 1
 *     row 0   -0-----a--.._
 *                          ''-.
 *
 * With rates n along and m up, h is 1 / m. Where the cell leans, x is the apex's own offset, a
 * multiple of 1 / n, plus lean h. The columns bow too. So the load has three terms:
 *
 *     load = A m / n^2 + B / n + C / m.
 *
 * In a regular grid A is 0. It appears where a neighbour has made a side finer than the inside,
 * which no cell can foresee, so the worst such side is assumed. B and C give the least rates. What
 * they leave of 1 is the room for A, which gives n >= sqrt(A m / room).
 *
 * The apex falls by bow x^2 / 2 at most, and the fold is no wider than that. A cell's ample rates
 * keep x so small that this is harmless, whatever the load.
 *
 * All of this holds for columns as for rows. The terms are sampled, not bounded. */
#include "trim/cell.h"
#include "trim/surface.h"

/* Samples lie at quarters 0, 2 and 4 of each direction. A curved rail that winds can pinch its
 * cell between those, so along it there are all five. */
enum { MIDDLE = 2, LAST = 4 };
/* Two kinds of triangle, at each sample on the bottom and the top (5) and on the other sides (3).
 */
enum { MOST_LOADS = 2 * 2 * (5 + 3) };

/* The terms of one kind of triangle, between a side and the next row or column. */
typedef struct load {
    int direction;  /* of the side */
    double bow;     /* A */
    double skew[2]; /* B and C, by the direction of the rate that divides them */
    double gap;     /* to the next row or column, of its full size: less towards a collapsed side */
    double fewest;  /* such a triangle exists only at this rate or more */
} load;

/* A cell's rail in (u, v), at a fraction x: start + x step + pcurve(from + x pace). */
typedef struct rail_curve {
    const lf_path *pcurve; /* NULL if it is straight */
    double from, pace;
    lf_vec start, step;
} rail_curve;

typedef struct survey {
    const lf_face *face;
    const lf_cell *cell;
    rail_curve rails[2];

    load loads[MOST_LOADS];
    int load_count;
    double room[LAST + 1]; /* the area in (u, v) between the bottom's tangent and each column */
    double grid_skew[2];   /* B and C of the regular grid */
    double length[2];      /* in space, the most */
    double aspect[2];      /* at the middle: the length over the width across it */
    double ample[2];       /* see lf_fold_rates */
    double least_sine, most_sine; /* of the angle between the surface's own parameter lines */
} survey;

/* ---- The cell in (u, v) ---- */

static rail_curve curve_of(const lf_face *face, const lf_cell *cell, int rail)
{
    rail_curve b = {.start = lf_rail_end(cell, rail, 0), .step = lf_rail_chord(cell, rail)};
    const lf_piece *piece = cell->rails[rail].piece;
    bool backwards = cell->rails[rail].backwards;
    if (!piece)
        return b;
    b.pcurve = lf_use_of(face, piece)->pcurve;
    b.from = piece->pcurve_t[backwards];
    b.pace = piece->pcurve_t[!backwards] - b.from;
    /* The line takes up whatever the pcurve misses the corners by. */
    lf_vec first = lf_path_point(b.pcurve, b.from);
    lf_vec last = lf_path_point(b.pcurve, b.from + b.pace);
    b.start = lf_sub(b.start, first);
    b.step = lf_sub(b.step, lf_sub(last, first));
    return b;
}

/* With its derivatives by x. */
static lf_jet rail_at(const rail_curve *b, double x)
{
    lf_jet curve = b->pcurve ? lf_path_jet(b->pcurve, b->from + x * b->pace, 2) : (lf_jet){0};
    return (lf_jet){.point = lf_add(lf_add_scaled(b->start, b->step, x), curve.point),
                    .du = lf_add_scaled(b->step, curve.du, b->pace),
                    .duu = lf_scale(curve.duu, b->pace * b->pace)};
}

/* The column at a fraction x. */
typedef struct column {
    lf_jet rails[2]; /* at its ends */
    lf_vec step;     /* from the bottom to the top */
} column;

static column column_at(const survey *s, double x)
{
    column c = {.rails = {rail_at(&s->rails[LF_BOTTOM], x), rail_at(&s->rails[LF_TOP], x)}};
    c.step = lf_sub(c.rails[LF_TOP].point, c.rails[LF_BOTTOM].point);
    return c;
}

static lf_vec between(lf_vec on_bottom, lf_vec on_top, double height)
{
    return lf_add_scaled(lf_scale(on_bottom, 1 - height), on_top, height);
}

static double sample_fraction(int quarter)
{
    return LF_FOLD_INSET + (1 - 2 * LF_FOLD_INSET) * quarter / LAST;
}

/* ---- Sampling the loads ---- */

/* What is measured at one sample, for its row (0) and its column (1). */
typedef struct sample {
    int quarter[2]; /* where it is */
    double bow[2];
    double lean[2]; /* how far the other direction runs along this one */
} sample;

/* The side of the cell that runs in a direction, at its first or its last quarter across. */
static int side_at(int direction, int quarter_across)
{
    static const int sides[2][2] = {{0, 2}, {3, 1}};
    return sides[direction][quarter_across == LAST];
}

/* Towards a collapsed side, the rows or columns that meet there close up. */
static double gap_at(const lf_cell *cell, int direction, double x)
{
    int side_ahead = direction ? 2 : 1;
    if (cell->collapsed == side_ahead)
        return 1 - x;
    return direction == 0 && cell->collapsed == 3 ? x : 1;
}

/* Adds the loads beside the side that runs in direction d through a sample, if there is one. */
static void add_loads(survey *s, const sample *here, int d)
{
    int along = here->quarter[d], across = here->quarter[1 - d];
    bool on_side = across == 0 || across == LAST;
    if (!on_side || (s->cell->collapsed && side_at(d, across) == s->cell->collapsed))
        return;
    double inward = across == 0 ? 1 : -1;
    double fall = -inward * here->bow[d]; /* of the next row, towards the side */
    double own_skew = here->lean[d] * here->bow[d];
    double other_skew = inward * here->lean[1 - d] * here->bow[1 - d];
    double gap = gap_at(s->cell, d, sample_fraction(along));

    /* Along the side, the apex is half a step away at most: x^2 / 2 = 1 / (8 n^2). */
    load beside = {.direction = d, .bow = fabs(fall) / 8, .gap = gap, .fewest = 1};
    beside.skew[d] = fabs(own_skew) / 2;
    beside.skew[1 - d] = fabs(other_skew) / 2;
    s->loads[s->load_count++] = beside;

    /* At a corner the apex is a whole step away, but only one sense of each term does harm. That
     * step may reach the middle, which is near both corners, so there both senses count. */
    load corner = {.direction = d, .bow = lf_max(fall, 0) / 2, .gap = gap, .fewest = 2};
    double towards_corner = along > MIDDLE ? own_skew : -own_skew;
    corner.skew[d] = along == MIDDLE ? fabs(own_skew) : lf_max(towards_corner, 0);
    corner.skew[1 - d] = lf_max(other_skew, 0) / 2;
    s->loads[s->load_count++] = corner;
}

/* With T as a row's tangent in space, K its second derivative, and N the row's tangent crossed with
 * the column's, bow = (T x K) . N / |N|^2: the part of K along the column, in columns. */
static double bow_of(lf_vec tangent, lf_vec second_derivative, lf_vec normal_over_square)
{
    return lf_dot(lf_cross(tangent, second_derivative), normal_over_square);
}

/* In space, a line in direction d falls by `fall` x^2 / 2. Each of the two rates may bring half of
 * the x at which that is harmless. */
static void raise_ample_rates(survey *s, int d, double fall, double lean)
{
    double rate = 2 * sqrt(fall / (2 * s->face->lattice.harmless_fold));
    s->ample[d] = lf_max(s->ample[d], rate);
    s->ample[1 - d] = lf_max(s->ample[1 - d], rate * fabs(lean));
}

static void take_sample(survey *s, const column *c, int i, int j)
{
    /* The row's and the column's tangents: in (u, v), and then in space. */
    double height = sample_fraction(j);
    const lf_jet *on_bottom = &c->rails[LF_BOTTOM], *on_top = &c->rails[LF_TOP];
    const lf_vec steps[2] = {between(on_bottom->du, on_top->du, height), c->step};
    lf_jet surface = lf_face_jet(s->face, lf_add_scaled(on_bottom->point, steps[1], height), 2);
    const lf_vec tangents[2] = {lf_slope_along(&surface, steps[0]),
                                lf_slope_along(&surface, steps[1])};
    lf_vec normal = lf_cross(tangents[0], tangents[1]);
    double area = lf_length(normal);
    if (!(area > 0))
        return;
    lf_vec normal_over_square = lf_scale(normal, 1 / (area * area));

    sample here = {.quarter = {i, j}};
    for (int d = 0; d < 2; d++) {
        lf_vec second_derivative = lf_add_bend_along((lf_vec){0, 0, 0}, &surface, steps[d]);
        double bow = bow_of(tangents[d], second_derivative, normal_over_square);
        double length_squared = lf_dot(tangents[d], tangents[d]);
        here.bow[d] = d ? -bow : bow; /* the rows are on a column's right */
        here.lean[d] = lf_dot(tangents[0], tangents[1]) / length_squared;
        s->grid_skew[d] = lf_max(s->grid_skew[d], fabs(here.lean[d] * here.bow[d]) / 2);
        s->length[d] = lf_max(s->length[d], sqrt(length_squared));
        if (i == MIDDLE && j == MIDDLE)
            s->aspect[d] = length_squared / area;
    }
    /* The rows of the regular grid all copy the rails' curves, so those count only at the sides. */
    lf_vec from_rails = lf_slope_along(&surface, between(on_bottom->duu, on_top->duu, height));
    here.bow[0] += bow_of(tangents[0], from_rails, normal_over_square);
    for (int d = 0; d < 2; d++) {
        double width_across = area / lf_length(tangents[d]);
        raise_ample_rates(s, d, fabs(here.bow[d]) * width_across, here.lean[d]);
        add_loads(s, &here, d);
    }

    double sine = lf_length(lf_cross(lf_unit(surface.du), lf_unit(surface.dv)));
    s->least_sine = lf_min(s->least_sine, sine);
    s->most_sine = lf_max(s->most_sine, sine);
}

static void take_samples(survey *s)
{
    int quarters_apart = lf_has_curved_rail(s->cell) ? 1 : MIDDLE;
    for (int i = 0; i <= LAST; i += quarters_apart) {
        double x = sample_fraction(i);
        if (lf_has_curved_rail(s->cell) && i % LAST == 0)
            x = i ? 1 - LF_CURVED_FOLD_INSET : LF_CURVED_FOLD_INSET;
        column c = column_at(s, x);
        s->room[i] = lf_cross2(c.rails[LF_BOTTOM].du, c.step);
        for (int j = 0; j <= LAST; j += MIDDLE)
            take_sample(s, &c, i, j);
    }
}

/* ---- From loads to rates ---- */

/* The rate in direction d at which B or C stays within its share. Sides in step bear no load. */
static double least_rate(const survey *s, const bool in_step[2], int d)
{
    double least = lf_max(s->grid_skew[d] / LF_GRID_SKEW_SHARE, 1);
    for (const load *l = s->loads; l < s->loads + s->load_count; l++) {
        double needed = l->skew[d] / LF_SKEW_SHARE;
        if (!in_step[l->direction] && needed > l->fewest)
            least = lf_max(least, needed);
    }
    return least;
}

/* Sets `least`, `bow` and `wedge`, for the directions that are in step now. */
static void weigh_loads(const survey *s, lf_fold_rates *rates)
{
    const double least[2] = {least_rate(s, rates->in_step, 0), least_rate(s, rates->in_step, 1)};
    double bow[2] = {0, 0}, wedge[2] = {0, 0};
    for (const load *l = s->loads; l < s->loads + s->load_count; l++) {
        if (rates->in_step[l->direction])
            continue;
        double room = 1;
        for (int d = 0; d < 2; d++)
            room -= l->skew[d] / lf_max(ceil(least[d]), l->fewest);
        double needed = LF_BOW_MARGIN * l->bow / room;
        /* Next to a collapsed side the gap is 1 / n of its full size, so the load is A m / n. */
        if (l->gap > 0.5 - LF_MIDDLE_SLACK)
            bow[l->direction] = lf_max(bow[l->direction], needed);
        if (l->gap < 0.5 + LF_MIDDLE_SLACK)
            wedge[l->direction] = lf_max(wedge[l->direction], needed * l->gap);
    }
    for (int d = 0; d < 2; d++) {
        rates->least[d] = (float)lf_min(least[d], LF_HUGE_RATE);
        rates->bow[d] = (float)lf_min(bow[d], LF_HUGE_RATE);
        rates->wedge[d] = (float)lf_min(wedge[d], LF_HUGE_RATE);
    }
}

/* Whether keeping in step costs less than the rates would, were the bow `times` what it is. */
static bool pays_to_step(const survey *s, const lf_fold_rates *rates, int d, double times)
{
    bool narrows_to_apex = d == 0 && s->cell->collapsed == 2;
    bool early = s->aspect[d] > LF_LONG_CELL || narrows_to_apex;
    double cost = times * (rates->bow[d] + 2 * rates->wedge[d]);
    return cost > (early ? LF_STEP_PAYS_EARLY : LF_STEP_PAYS);
}

static lf_fold_rates choose_rates(const survey *s)
{
    lf_fold_rates rates = {0};
    weigh_loads(s, &rates);
    memcpy(rates.out_of_step[0], rates.least, sizeof rates.least);
    memcpy(rates.out_of_step[1], rates.bow, sizeof rates.bow);
    memcpy(rates.out_of_step[2], rates.wedge, sizeof rates.wedge);
    for (int d = 0; d < 2; d++)
        rates.in_step[d] = s->aspect[d] > LF_THIN || pays_to_step(s, &rates, d, 1);
    if (!rates.in_step[0] && !rates.in_step[1])
        return rates;

    int other = rates.in_step[0] ? 1 : 0;
    weigh_loads(s, &rates);
    rates.in_step[other] |= pays_to_step(s, &rates, other, LF_STEP_HEADROOM);
    weigh_loads(s, &rates);
    rates.bow[other] *= LF_STEP_HEADROOM;
    rates.wedge[other] *= LF_STEP_HEADROOM;
    return rates;
}

/* Raises the least rates until they meet each other's needs. From there, the one step that
 * demand.comp takes meets those of any tolerance. */
static void settle_least_rates(const survey *s, lf_fold_rates *rates)
{
    double shortest_segment = LF_SHORTEST_SEGMENT * s->face->topology->model_size;
    for (int d = 0; d < 2; d++)
        rates->least[d] = fminf(rates->least[d], (float)lf_max(s->length[d] / shortest_segment, 1));
    for (int round = 0; round < LF_SETTLING_ROUNDS; round++) {
        for (int d = 0; d < 2; d++) {
            /* A cell with a ring has two segments at least. */
            float other = (float)lf_clamp(ceilf(rates->least[1 - d]), 2, LF_HUGE_RATE);
            float for_bow = sqrtf(rates->bow[d] * other);
            float for_wedge = rates->wedge[d] * other;
            rates->least[d] = fmaxf(rates->least[d], fmaxf(for_bow, for_wedge));
        }
    }
}

/* Where it costs little, even a harmless fold is prevented. */
static void allow_harmless_folds(const survey *s, lf_fold_rates *rates)
{
    bool costly = lf_least_cost(rates) > LF_FLAWLESS_COST;
    for (int d = 0; d < 2; d++) {
        rates->ample[d] = (float)(costly ? lf_clamp(s->ample[d], 1, LF_HUGE_RATE) : LF_HUGE_RATE);
        rates->least[d] = fminf(rates->least[d], rates->ample[d]);
    }
}

/* ---- Cells that no rates would keep from folding ---- */

/* The triangulation takes a pole for a row of vertices. A cell reaches it along meridians instead,
 * and so turns over if its bottom or top runs back across them. */
static bool overhangs_pole(const survey *s)
{
    for (int k = 0; k <= LF_OVERHANG_STEPS; k++) {
        column c = column_at(s, (double)k / LF_OVERHANG_STEPS);
        lf_vec up = lf_unit(lf_in_space(s->face, c.step));
        for (int rail = LF_BOTTOM; rail <= LF_TOP; rail++)
            if (lf_cross2(lf_unit(lf_in_space(s->face, c.rails[rail].du)), up) < -LF_OVERHANG_SINE)
                return true;
    }
    return false;
}

/* Where the columns graze a curved bottom, the load has a peak too narrow for the samples. A wedge
 * has little room near its apex in any case. */
static bool is_grazed(const survey *s)
{
    if (!s->rails[LF_BOTTOM].pcurve || s->cell->collapsed % 2 ||
        !(s->length[0] > LF_SHORTEST_GRAZED * s->face->topology->model_size))
        return false;
    double most = 0, least_inner = HUGE_VAL;
    for (int k = 0; k <= LAST; k++)
        most = lf_max(most, s->room[k]);
    for (int k = 1; k < LAST; k++)
        least_inner = lf_min(least_inner, s->room[k]);
    return least_inner < LF_GRAZING_ROOM * most;
}

/* A rate that is in step spreads to the cells beyond. */
static bool is_costly(const lf_fold_rates *rates)
{
    for (int d = 0; d < 2; d++)
        if (rates->in_step[d] && rates->least[d] > LF_MOST_STEPPED_RATE)
            return true;
    return lf_least_cost(rates) > LF_MOST_CELL_COST;
}

lf_fold_rates lf_find_fold_rates(const lf_face *face, const lf_cell *cell)
{
    /* On a plane or a cylinder only a pcurve can bow, and rows in step with it keep their order. */
    if (lf_is_plane_or_cylinder(face))
        return (lf_fold_rates){.in_step = {lf_has_curved_rail(cell)}};

    survey s = {.face = face,
                .cell = cell,
                .rails = {curve_of(face, cell, LF_BOTTOM), curve_of(face, cell, LF_TOP)},
                .least_sine = 1};
    take_samples(&s);
    lf_fold_rates rates = choose_rates(&s);
    settle_least_rates(&s, &rates);
    allow_harmless_folds(&s, &rates);

    rates.strained =
        is_costly(&rates) || (lf_cell_pole(face, cell) ? overhangs_pole(&s) : is_grazed(&s));
    bool pinched = s.least_sine < LF_PINCHED_SINE_RATIO * s.most_sine;
    for (int d = 0; d < 2; d++)
        rates.least[d] = fminf(rates.least[d], pinched ? LF_MOST_PINCHED_RATE : LF_MOST_LEAST_RATE);
    return rates;
}
