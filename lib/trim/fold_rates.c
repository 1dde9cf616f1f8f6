/* Finds the rates at which no triangle of a cell folds.
 *
 * A row of a cell is straight in the parameters, but may bow sideways within the surface. Let it
 * have fallen by bow x^2 / 2 of the cell's height at a fraction x along it. A triangle with one
 * side from 0 to a on the row, and its apex h higher and at x, then folds when
 *
 *     load = bow x (x - a) / (2 h) > 1.
 *
 * With rates n along and m up, h is 1 / m. Where the cell leans, x is the apex's own offset plus
 * lean h, so the load is A m / n^2 + B / n + C / m. In a regular grid A is 0. It appears where a
 * neighbour has made a side finer than the inside, which no cell can foresee, so the worst such
 * side is assumed. Columns are like rows. */
#include "trim/cell.h"

#include "trim/edge_uses.h"

#define INSET 0.03     /* of the outer samples, since a side may be a pole */
#define SHARE 0.35     /* of a triangle's room, for each of B and C */
#define GRID_SHARE 0.4 /* the same where A is 0 */
#define MARGIN 1.2     /* on A, for what lies between the samples */
#define MOST_COST 150  /* beyond it, dividing costs less */
#define MOST_RATE 48
#define PINCHED_RATE 12 /* where the surface is close to singular, the load has no bound */
#define FINEST 3e-5     /* of the model's size; shorter segments would be bent by rounding */

/* Samples lie at quarters 0, 2 and 4 of each direction. A trim that winds can pinch its cell
 * between those, so it has all five. */
enum { MIDDLE = 2, LAST = 4, LOADS = 2 * 2 * (5 + 3) };

/* The terms of one kind of triangle, between a side along `direction` and the next row or column.
 */
typedef struct load {
    int direction;
    double bow, skew[2]; /* A; and B and C, by the direction of the rate that divides them */
    double reach;        /* from a collapsed side, where the gap closes, as a fraction; or 1 */
    double fewest;       /* it exists only at this rate or more */
} load;

typedef struct survey {
    const lf_face *face;
    const lf_cell *cell;
    const lf_path *pcurve;
    double from, pace;  /* side 0 in fractions of the trim */
    lf_vec start, rest; /* the line that is added to the trim */

    load loads[LOADS];
    int count;
    double room[LAST + 1]; /* the area in the parameters between side 0 and a column */
    double grid[2];        /* B and C of the regular grid */
    double length[2];      /* in space */
    double sine[2];   /* the least and most, of the angle between the surface's parameter lines */
    double aspect[2]; /* at the middle: the length over the width across it */
} survey;

static void follow_base(survey *s)
{
    const lf_cell *q = s->cell;
    s->start = q->corners[0];
    s->rest = lf_sub(q->corners[1], q->corners[0]);
    if (!q->curve)
        return;
    s->pcurve = s->face->uses.at[q->curve->use].pcurve;
    s->from = q->curve->g[q->backwards];
    s->pace = q->curve->g[!q->backwards] - s->from;
    lf_vec first = lf_path_jet(s->pcurve, s->from, 0).point;
    s->start = lf_sub(s->start, first);
    s->rest = lf_sub(s->rest, lf_sub(lf_path_jet(s->pcurve, s->from + s->pace, 0).point, first));
}

static lf_jet base_jet(const survey *s, double x)
{
    lf_jet own = s->pcurve ? lf_path_jet(s->pcurve, s->from + x * s->pace, 2) : (lf_jet){0};
    return (lf_jet){.point = lf_add(lf_add_scaled(s->start, s->rest, x), own.point),
                    .du = lf_add_scaled(s->rest, own.du, s->pace),
                    .duu = lf_scale(own.duu, s->pace * s->pace)};
}

static lf_vec step_up(const lf_cell *q, lf_vec base, double x)
{
    return lf_sub(lf_cell_top(q, x), base);
}

/* The triangulation takes a pole for a line of vertices. A cell reaches it along meridians instead,
 * and so turns over if its base runs back across them. */
static bool overhangs_pole(const survey *s)
{
    const lf_cell *q = s->cell;
    for (int k = 0; k <= 8 && lf_cell_pole(s->face, q); k++) {
        lf_jet base = base_jet(s, k / 8.0);
        lf_vec up = lf_unit(lf_in_space(s->face, step_up(q, base.point, k / 8.0)));
        const lf_vec rows[2] = {base.du, lf_sub(q->corners[2], q->corners[3])};
        for (int t = 0; t < 2; t++)
            if (lf_cross2(lf_unit(lf_in_space(s->face, rows[t])), up) < -1e-9)
                return true;
    }
    return false;
}

static double sample_at(int index)
{
    return INSET + (1 - 2 * INSET) * index / LAST;
}

/* Where the columns graze the trim, the load has a peak too narrow for the samples. A short trim
 * is left alone, since its halves would be slivers. */
static bool is_grazed(const survey *s)
{
    double least = HUGE_VAL, most = 0;
    for (int k = 0; k <= LAST; k++) {
        most = fmax(most, s->room[k]);
        least = k % LAST ? fmin(least, s->room[k]) : least;
    }
    return s->pcurve && s->length[0] > 0.01 * s->face->model->size && least < most / 2;
}

/* At sample `place`, with the bows of the row and the column there, and their leans. */
static void add_loads(survey *s, const int place[2], const double bow[2], const double lean[2])
{
    for (int d = 0; d < 2; d++) {
        int along = place[d], across = place[1 - d], collapsed = s->cell->collapsed;
        int side = d ? (across ? 1 : 3) : (across ? 2 : 0);
        if (across % LAST || (collapsed && side == collapsed))
            continue;
        double inward = across ? -1 : 1, x = sample_at(along);
        double reach = collapsed == 1 + d ? 1 - x : collapsed == 3 && !d ? x : 1;
        double fall = -inward * bow[d], own = lean[d] * bow[d],
               other = inward * lean[1 - d] * bow[1 - d];
        load *l = &s->loads[s->count++];
        *l = (load){d, fabs(fall) / 8, .reach = reach, .fewest = 1};
        l->skew[d] = fabs(own) / 2;
        l->skew[1 - d] = fabs(other) / 2;
        /* At a corner the apex is a whole step along, but only one sense of each term does harm.
         * That step may reach the middle, which is near both corners. */
        l = &s->loads[s->count++];
        *l = (load){d, fmax(fall, 0) / 2, .reach = reach, .fewest = 2};
        l->skew[d] = along == MIDDLE ? fabs(own) : fmax(along > MIDDLE ? own : -own, 0);
        l->skew[1 - d] = fmax(other, 0) / 2;
    }
}

static void take_sample(survey *s, const lf_jet *base, const int place[2])
{
    const lf_cell *q = s->cell;
    const lf_vec none = {0, 0, 0};
    double t = sample_at(place[1]);
    const lf_vec ways[2] = {
        lf_add_scaled(lf_scale(base->du, 1 - t), lf_sub(q->corners[2], q->corners[3]), t),
        step_up(q, base->point, sample_at(place[0]))};
    lf_jet jet = lf_face_jet(s->face, lf_add_scaled(base->point, ways[1], t), 2);
    const lf_vec slopes[2] = {lf_slope_along(&jet, ways[0]), lf_slope_along(&jet, ways[1])};
    lf_vec normal = lf_cross(slopes[0], slopes[1]);
    double area = lf_length(normal), bow[2], lean[2];
    if (!(area > 0))
        return;
    normal = lf_scale(normal, 1 / (area * area));
    for (int d = 0; d < 2; d++) {
        double square = lf_dot(slopes[d], slopes[d]);
        bow[d] = (d ? -1 : 1) *
                 lf_dot(lf_cross(slopes[d], lf_add_bend_along(none, &jet, ways[d])), normal);
        lean[d] = lf_dot(slopes[0], slopes[1]) / square;
        s->grid[d] = fmax(s->grid[d], fabs(lean[d] * bow[d]) / 2);
        s->length[d] = fmax(s->length[d], sqrt(square));
        if (place[0] == MIDDLE && place[1] == MIDDLE)
            s->aspect[d] = square / area;
    }
    /* Rows in step are copies of the trim, so its own bow counts only at the sides. */
    bow[0] += (1 - t) * lf_dot(lf_cross(slopes[0], lf_slope_along(&jet, base->duu)), normal);
    add_loads(s, place, bow, lean);
    double sine = lf_length(lf_cross(lf_unit(jet.du), lf_unit(jet.dv)));
    s->sine[0] = fmin(s->sine[0], sine);
    s->sine[1] = fmax(s->sine[1], sine);
}

/* Sets the least rates by B and C, and leaves A the rest of the room. Sides in step bear no load.
 */
static void weigh(const survey *s, lf_fold_rates *m)
{
    double least[2], bow[2] = {0, 0}, wedge[2] = {0, 0};
    for (int d = 0; d < 2; d++) {
        least[d] = fmax(s->grid[d] / GRID_SHARE, 1);
        for (const load *l = s->loads; l < s->loads + s->count; l++)
            if (!m->in_step[l->direction] && l->skew[d] / SHARE > l->fewest)
                least[d] = fmax(least[d], l->skew[d] / SHARE);
    }
    for (const load *l = s->loads; l < s->loads + s->count; l++) {
        if (m->in_step[l->direction])
            continue;
        double room = 1;
        for (int d = 0; d < 2; d++)
            room -= l->skew[d] / fmax(ceil(least[d]), l->fewest);
        /* Beside a collapsed side, the gap is 1 / n of what it would be. */
        if (l->reach > 0.49)
            bow[l->direction] = fmax(bow[l->direction], MARGIN * l->bow / room);
        if (l->reach < 0.51)
            wedge[l->direction] = fmax(wedge[l->direction], MARGIN * l->bow / room * l->reach);
    }
    for (int d = 0; d < 2; d++) {
        m->least[d] = (float)fmin(least[d], 1e6);
        m->bow[d] = (float)fmin(bow[d], 1e6);
        m->wedge[d] = (float)fmin(wedge[d], 1e6);
    }
}

/* Whether keeping in step costs less than the rates would, were the bow `times` what it is. A rate
 * in step spreads to the cells beyond, so it pays early only in a long cell, or towards an apex. */
static bool pays_to_step(const survey *s, const lf_fold_rates *m, int d, double times)
{
    bool early = s->aspect[d] > 3 || (!d && s->cell->collapsed == 2);
    return times * (m->bow[d] + 2 * m->wedge[d]) > (early ? 2 : 8);
}

static void choose_steps(const survey *s, lf_fold_rates *m)
{
    weigh(s, m);
    for (int d = 0; d < 2; d++)
        m->in_step[d] = s->aspect[d] > LF_THIN || pays_to_step(s, m, d, 1);
    if (!m->in_step[0] && !m->in_step[1])
        return;
    /* A neighbour may raise a rate that is in step, so the other direction allows for twice it. */
    int other = m->in_step[0];
    weigh(s, m);
    m->in_step[other] |= pays_to_step(s, m, other, 2);
    weigh(s, m);
    m->bow[other] *= 2;
    m->wedge[other] *= 2;
}

lf_fold_rates lf_measure_fold_rates(const lf_face *face, const lf_cell *cell)
{
    /* On a plane or a cylinder only a trim can bow, and rows in step with it keep their order. */
    if (!face->curvatures || face->surface.desc.kind == LOFT_SURFACE_CYLINDER)
        return (lf_fold_rates){.in_step = {cell->curve != NULL}};
    survey s = {.face = face, .cell = cell, .sine = {1, 0}};
    follow_base(&s);
    for (int i = 0; i <= LAST; i += cell->curve ? 1 : 2) {
        lf_jet base = base_jet(&s, sample_at(i));
        s.room[i] = lf_cross2(base.du, step_up(cell, base.point, sample_at(i)));
        for (int j = 0; j <= LAST; j += 2)
            take_sample(&s, &base, (int[]){i, j});
    }
    lf_fold_rates m = {0};
    choose_steps(&s, &m);

    /* From least rates that meet each other's needs, one step on the GPU meets any tolerance's. */
    for (int d = 0; d < 2; d++)
        m.least[d] = fminf(m.least[d], (float)fmax(s.length[d] / (FINEST * face->model->size), 1));
    for (int k = 0; k < 8; k++) {
        int d = k % 2;
        float other = fminf(fmaxf(ceilf(m.least[1 - d]), 2), 1e6F);
        m.least[d] = fmaxf(m.least[d], fmaxf(sqrtf(m.bow[d] * other), m.wedge[d] * other));
    }
    m.strained = lf_fold_rates_cost(&m) > MOST_COST || overhangs_pole(&s) ||
                 (!lf_cell_pole(face, cell) && is_grazed(&s));
    for (int d = 0; d < 2; d++)
        m.least[d] = fminf(m.least[d], s.sine[0] < 0.7 * s.sine[1] ? PINCHED_RATE : MOST_RATE);
    return m;
}
