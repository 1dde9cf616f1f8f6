/* Samples how a face's surface curvatures, and lays the lattice that its cells follow. */
#include "trim/edge_uses.h"

#define CREASE_ANGLE 2e-3

typedef struct sample {
    lf_vec normal;
    double uu, uv, vv, speed[2];
} sample;

typedef struct survey {
    lf_face *face;
    LF_ARRAY(uint32_t) spans[2]; /* of each station */
    sample *samples;
} survey;

static void add_station(survey *s, int d, double at, uint32_t span)
{
    LF_PUSH(s->face->model->arena, s->face->stations[d], at);
    LF_PUSH(&s->face->scratch, s->spans[d], span);
}

/* Both ends of every span are stations, because curvature, and even the normal, may jump there. */
static void place_stations(survey *s, int d)
{
    const lf_face *face = s->face;
    const lf_axis *axis = &face->spline.axis[d];
    const double *window = face->bounds[d], slack = 1e-6 * (window[1] - window[0]);
    uint32_t first = lf_axis_span(axis, window[0] + slack),
             last = lf_axis_span(axis, window[1] - slack);
    if (face->surface.uniform[d]) {
        add_station(s, d, window[0], first);
        add_station(s, d, window[0] + (axis->angular ? 0.01 : window[1] - window[0]), first);
        return;
    }
    uint32_t count = last - first + 1, degree = axis->order - 1;
    uint32_t steps =
        degree == 1 ? lf_divide_up(2, count)
                    : LF_MAX(lf_divide_up(12, count), count > 12 ? (degree - 1) / 2 + 1 : degree);
    double low = window[0];
    for (uint32_t span = first; span <= last; span++) {
        double high = span == last ? window[1] : axis->breaks[span + 1];
        if (axis->angular)
            steps = (uint32_t)ceil((high - low) / 0.3);
        for (uint32_t k = 0; k <= steps; k++)
            add_station(s, d, k == steps ? high : low + (high - low) * k / steps, span);
        low = high;
    }
}

static void take_samples(survey *s)
{
    lf_face *face = s->face;
    size_t columns = face->stations[0].count, rows = face->stations[1].count;
    s->samples = lf_arena_alloc(&face->scratch, columns * rows, sizeof *s->samples);
    for (size_t k = 0; k < columns * rows; k++) {
        const size_t index[2] = {k % columns, k / columns};
        double at[2];
        for (int d = 0; d < 2; d++) { /* just inside the ends, which may be poles */
            const double *stations = face->stations[d].at;
            size_t i = index[d], inner = i == 0 ? 1 : i + 1 == face->stations[d].count ? i - 1 : i;
            at[d] = stations[i] + 1e-3 * (stations[inner] - stations[i]);
        }
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): each station has its span
        lf_jet jet = lf_span_jet(&face->spline, s->spans[0].at[index[0]], s->spans[1].at[index[1]],
                                 at[0], at[1], 2);
        lf_vec n = lf_unit(lf_cross(jet.du, jet.dv));
        s->samples[k] = (sample){n,
                                 fabs(lf_dot(n, jet.duu)),
                                 fabs(lf_dot(n, jet.duv)),
                                 fabs(lf_dot(n, jet.dvv)),
                                 {lf_length(jet.du), lf_length(jet.dv)}};
        for (int d = 0; d < 2; d++)
            face->speed[d] += s->samples[k].speed[d] / (double)(columns * rows);
    }
    if (!(face->speed[0] > 0 && face->speed[1] > 0 && isfinite(face->speed[0] * face->speed[1])))
        lf_raise(face->model->arena, LOFT_ERROR_ARGUMENT, "its surface has no area");
}

static void raise_to(lf_curvature *most, lf_curvature other)
{
    most->uu = LF_MAX(most->uu, other.uu);
    most->uv = LF_MAX(most->uv, other.uv);
    most->vv = LF_MAX(most->vv, other.vv);
    most->turn[0] = LF_MAX(most->turn[0], other.turn[0]);
    most->turn[1] = LF_MAX(most->turn[1], other.turn[1]);
}

/* For each step from a station to the next: the most that the normal turns, and the most bend. */
typedef struct profile {
    double *turn, *bend;
} profile;

static void gather(survey *s, profile profiles[2])
{
    lf_face *face = s->face;
    const size_t count[2] = {face->stations[0].count, face->stations[1].count},
                 step[2] = {1, count[0]};
    face->curvatures =
        lf_arena_alloc(face->model->arena, count[0] * count[1], sizeof *face->curvatures);
    for (size_t k = 0; k < count[0] * count[1]; k++) {
        const sample *here = &s->samples[k];
        const size_t index[2] = {k % count[0], k / count[0]};
        lf_curvature bend = {(float)here->uu, (float)here->uv, (float)here->vv, {0, 0}};
        /* A sample counts for the cells on both sides of it; a turn, for the one that it runs
         * along. */
        for (size_t j = index[1] ? 0 : 1; j < 2; j++)
            for (size_t i = index[0] ? 0 : 1; i < 2; i++)
                raise_to(&face->curvatures[k + i + j * step[1] - 1 - step[1]], bend);
        for (int d = 0; d < 2; d++) {
            size_t i = index[d];
            if (i + 1 == count[d])
                continue;
            const sample *next = here + step[d];
            double width = face->stations[d].at[i + 1] - face->stations[d].at[i];
            double angle = lf_angle_between(here->normal, next->normal);
            /* A jump in speed kinks a cell's straight lines, as a crease does. */
            if (width == 0 &&
                fmax(here->speed[d], next->speed[d]) > 1.5 * fmin(here->speed[d], next->speed[d]))
                angle += 2 * CREASE_ANGLE;
            lf_curvature turning = {0};
            turning.turn[d] = width > 0 ? (float)(angle / width) : 0;
            raise_to(&face->curvatures[k], turning);
            if (index[1 - d])
                raise_to(&face->curvatures[k - step[1 - d]], turning);
            profiles[d].turn[i] = fmax(profiles[d].turn[i], angle);
            profiles[d].bend[i] =
                fmax(profiles[d].bend[i], d ? fmax(here->vv, next->vv) : fmax(here->uu, next->uu));
        }
    }
}

static void add_line(lf_face *face, int d, double at, bool crease)
{
    if (face->lines[d].count && face->lines[d].at[face->lines[d].count - 1].at == at)
        face->lines[d].at[face->lines[d].count - 1].crease |= crease;
    else
        LF_PUSH(face->model->arena, face->lines[d], (lf_iso_line){at, crease});
}

/* A cell is refined evenly, as its most curved part needs. So a new cell starts where that would
 * waste segments at a typical tolerance, as well as at creases and where the normal has turned far.
 */
static double lay_uneven_lines(lf_face *face, int d, profile p)
{
    const double *at = face->stations[d].at, typical = 8 * 5e-4 * face->model->size;
    double total = 0, turn = 0, needed = 0, density = 0, start = at[0];
    for (size_t i = 0; i + 1 < face->stations[d].count; i++) {
        double width = at[i + 1] - at[i], here = sqrt(p.bend[i] / typical);
        if (width == 0 && p.turn[i] <= CREASE_ANGLE)
            continue;
        bool wasteful =
            fmax(density, here) * (at[i + 1] - start) > 1.4 * (needed + here * width) + 0.7;
        if (width == 0 || wasteful || turn + p.turn[i] > LF_MAX_TURN) {
            add_line(face, d, at[i], width == 0);
            start = at[i];
            turn = needed = density = 0;
        }
        if (width == 0)
            continue;
        int parts = (int)ceil(p.turn[i] / LF_MAX_TURN);
        for (int k = 1; k < parts; k++)
            add_line(face, d, at[i] + width * k / parts, false);
        total += p.turn[i];
        turn += p.turn[i];
        needed += here * width;
        density = fmax(density, here);
    }
    return total;
}

/* Gives how far the normal turns across the window. */
static double lay_lines(lf_face *face, int d, profile p)
{
    const double *window = face->bounds[d], width = window[1] - window[0];
    double total;
    add_line(face, d, window[0], false);
    if (face->spline.axis[d].angular && face->surface.desc.kind != LOFT_SURFACE_EXTRUSION &&
        (d == 0 || face->surface.desc.kind != LOFT_SURFACE_REVOLUTION)) {
        total = width;
        for (int k = 1, parts = (int)ceil(width / LF_MAX_TURN); k < parts; k++)
            add_line(face, d, window[0] + width * k / parts, false);
    } else {
        total = lay_uneven_lines(face, d, p);
    }
    add_line(face, d, window[1], false);
    /* No cell may reach from a wide band into a much narrower one, so their line counts as a
     * crease. */
    for (lf_iso_line *line = face->lines[d].at + 1;
         line + 1 < face->lines[d].at + face->lines[d].count; line++)
        line->crease |= line[1].at - line[-1].at > 50 * lf_line_reach(line);
    return total;
}

void lf_survey_face(lf_face *face)
{
    survey s = {.face = face};
    profile profiles[2];
    double turn[2] = {0, 0}, length[2];
    if (face->surface.desc.kind == LOFT_SURFACE_PLANE) {
        face->metric[0] = face->speed[0] = lf_length(lf_vec_of(face->surface.desc.x));
        face->metric[1] = face->speed[1] = lf_length(lf_vec_of(face->surface.desc.y));
        return;
    }
    for (int d = 0; d < 2; d++) {
        place_stations(&s, d);
        profiles[d].turn =
            lf_arena_alloc(&face->scratch, 2 * face->stations[d].count, sizeof(double));
        profiles[d].bend = profiles[d].turn + face->stations[d].count;
    }
    take_samples(&s);
    gather(&s, profiles);
    for (int d = 0; d < 2; d++) {
        turn[d] = lay_lines(face, d, profiles[d]);
        turn[d] = fmax(turn[d], LF_MAX_TURN * (double)(face->lines[d].count - 2));
        length[d] = face->speed[d] * (face->bounds[d][1] - face->bounds[d][0]);
    }
    /* Triangles should be long where the surface is straight, so lengths count by turning. */
    double least =
        fmin(fmax(fmax(turn[0], turn[1]), 1e-6), LF_MAX_TURN) / fmax(length[0], length[1]);
    for (int d = 0; d < 2; d++)
        face->metric[d] =
            fmax(turn[d], least * length[d]) / (face->bounds[d][1] - face->bounds[d][0]);
}

/* The cell of stations that holds x. */
static size_t station_cell(const lf_face *face, int d, double x)
{
    const lf_axis axis = {.spans = (uint32_t)face->stations[d].count - 1,
                          .breaks = face->stations[d].at};
    return lf_axis_span(&axis, x);
}

lf_curvature lf_curvature_within(const lf_face *face, lf_box box)
{
    lf_curvature most = {0};
    if (!face->curvatures)
        return most;
    lf_vec slack = lf_scale(lf_sub(box.high, box.low), 1e-3);
    box = (lf_box){lf_add(box.low, slack), lf_sub(box.high, slack)};
    size_t first = station_cell(face, 0, box.low.x), last = station_cell(face, 0, box.high.x);
    for (size_t j = station_cell(face, 1, box.low.y), end = station_cell(face, 1, box.high.y);
         j <= end; j++)
        for (size_t i = first; i <= last; i++)
            raise_to(&most, face->curvatures[j * face->stations[0].count + i]);
    return most;
}
