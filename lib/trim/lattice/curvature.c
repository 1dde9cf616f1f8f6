#include "trim/lattice/curvature.h"

#include "spline/change.h"

#include <float.h>

typedef struct sample {
    lf_vec normal;
    float form[3]; /* the second derivatives uu, uv and vv, along the normal */
    double speed[2];
} sample;

typedef struct survey {
    lf_face *face;
    LF_ARRAY(uint32_t) spans[2]; /* of each station */
    size_t count[2];             /* of stations */
    sample *samples;             /* at each pair of stations, u varying fastest */
} survey;

static void add_station(survey *s, int d, double at, uint32_t span)
{
    LF_PUSH(s->face->arena, s->face->lattice.stations[d], at);
    LF_PUSH(&s->face->scratch, s->spans[d], span);
}

/* The spans in direction d that the face's bounds touch. */
static lf_span_range spans_within(const lf_face *face, int d)
{
    const lf_axis *axis = &face->region.spline.axis[d];
    const double *bounds = face->region.bounds[d];
    double inset = LF_END_INSET * lf_extent(face, d);
    return (lf_span_range){lf_axis_span(axis, bounds[0] + inset),
                           lf_axis_span(axis, bounds[1] - inset)};
}

/* `width` is that of the part of the span which is within the face's bounds. */
static uint32_t steps_in_span(const lf_face *face, int d, uint32_t span, double width)
{
    const lf_spline *spline = &face->region.spline;
    const lf_axis *axis = &spline->axis[d];
    if (axis->angular)
        return (uint32_t)ceil(width / LF_ARC_STATION_STEP);
    uint32_t degree = axis->order - 1;
    lf_span_range spans = spans_within(face, d);
    uint32_t least = degree == 1 ? LF_LEAST_LINEAR_STEPS : LF_LEAST_STATION_STEPS;
    uint32_t span_count = LF_MAX(spans.last - spans.first + 1, 1);
    uint32_t for_count = lf_divide_up(least, span_count);
    bool spares_a_step = degree == 3 && span_count > LF_LEAST_STATION_STEPS;
    uint32_t for_degree = spares_a_step ? 2 : degree;

    double share = lf_min(width / (axis->breaks[span + 1] - axis->breaks[span]), 1);
    double change = share * lf_change_in_span(spline, d, span, spans_within(face, 1 - d));
    uint32_t for_change = (uint32_t)lf_min(ceil(change / LF_STATION_CHANGE), LF_MOST_SPAN_STEPS);
    return LF_MAX(LF_MAX(for_count, for_degree), for_change);
}

/* Both ends of every span are stations, because curvature, and even the normal, may jump there. */
static void place_stations(survey *s, int d)
{
    const lf_face *face = s->face;
    const lf_axis *axis = &face->region.spline.axis[d];
    const double *bounds = face->region.bounds[d];
    const lf_span_range spans = spans_within(face, d);
    const uint32_t first = spans.first, last = spans.last;
    if (face->region.surface.uniform[d]) {
        double step = axis->angular ? LF_UNIFORM_ARC_STEP : lf_extent(face, d);
        add_station(s, d, bounds[0], first);
        add_station(s, d, bounds[0] + step, first);
        return;
    }
    double low = bounds[0];
    for (uint32_t span = first; span <= last; span++) {
        double high = span == last ? bounds[1] : axis->breaks[span + 1];
        uint32_t steps = steps_in_span(face, d, span, high - low);
        for (uint32_t k = 0; k < steps; k++)
            add_station(s, d, low + (high - low) * k / steps, span);
        add_station(s, d, high, span);
        low = high;
    }
}

/* The parameter of station i, moved just inside if it is the first or the last. */
static double sample_parameter(const survey *s, int d, size_t i)
{
    const double *stations = s->face->lattice.stations[d].at;
    size_t towards = i == 0 ? 1 : i + 1 == s->count[d] ? i - 1 : i;
    return stations[i] + LF_STATION_INSET * (stations[towards] - stations[i]);
}

static sample sample_of(lf_jet jet)
{
    lf_vec normal = lf_unit(lf_cross(jet.du, jet.dv));
    return (sample){.normal = normal,
                    .form = {(float)lf_dot(normal, jet.duu), (float)lf_dot(normal, jet.duv),
                             (float)lf_dot(normal, jet.dvv)},
                    .speed = {lf_length(jet.du), lf_length(jet.dv)}};
}

static void take_column(const survey *s, size_t i)
{
    lf_jet_line line;
    for (size_t j = 0; j < s->count[1]; j++) {
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): each station has its span
        const uint32_t span_u = s->spans[0].at[i], span_v = s->spans[1].at[j];
        if (!j || span_v != line.span_v)
            lf_start_jet_line(&line, &s->face->region.spline, span_u, span_v,
                              sample_parameter(s, 0, i));
        s->samples[j * s->count[0] + i] =
            sample_of(lf_jet_on_line(&line, sample_parameter(s, 1, j)));
    }
}

/* The face's speed is the mean of the samples'. */
static lf_outcome take_samples(survey *s)
{
    lf_face *face = s->face;
    size_t total = s->count[0] * s->count[1];
    s->samples = lf_arena_alloc_unset(&face->scratch, total, sizeof *s->samples);
    for (size_t i = 0; i < s->count[0]; i++)
        take_column(s, i);
    for (size_t k = 0; k < total; k++)
        for (int d = 0; d < 2; d++)
            face->lattice.speed[d] += s->samples[k].speed[d] / (double)total;
    if (!(face->lattice.speed[0] > 0 && face->lattice.speed[1] > 0 &&
          isfinite(face->lattice.speed[0] * face->lattice.speed[1])))
        return LF_LEAVE_FACE_OUT(face, "its surface has no area");
    return LF_DONE;
}

/* Of a region with no samples yet. */
static const lf_curvature no_curvature = {.low = {FLT_MAX, FLT_MAX, FLT_MAX},
                                          .high = {-FLT_MAX, -FLT_MAX, -FLT_MAX}};

static void widen(lf_curvature *range, const float low[3], const float high[3])
{
    for (int k = 0; k < 3; k++) {
        range->low[k] = LF_MIN(range->low[k], low[k]);
        range->high[k] = LF_MAX(range->high[k], high[k]);
    }
}

static void raise_turn(lf_curvature *most, int d, float turn)
{
    most->turn[d] = LF_MAX(most->turn[d], turn);
}

/* The curvature of the rectangle whose lowest corner is at stations i and j. */
static lf_curvature *rectangle_at(const lf_face *face, size_t i, size_t j)
{
    return &face->lattice.curvatures[j * face->lattice.stations[0].count + i];
}

/* A sample counts for the four rectangles that meet at it. */
static void spread_sample(const survey *s, size_t i, size_t j)
{
    const sample *here = &s->samples[j * s->count[0] + i];
    for (size_t row = j ? j - 1 : 0; row <= j; row++)
        for (size_t column = i ? i - 1 : 0; column <= i; column++)
            widen(rectangle_at(s->face, column, row), here->form, here->form);
}

/* The step from a sample to the next in direction d counts for the rectangles on both its sides. */
static void spread_step(const survey *s, size_t i, size_t j, int d, lf_profile profile)
{
    size_t step = d ? j : i, across = d ? i : j;
    const sample *here = &s->samples[j * s->count[0] + i];
    const sample *next = here + (d ? s->count[0] : 1);
    const double *stations = s->face->lattice.stations[d].at;
    double width = stations[step + 1] - stations[step];

    double angle = lf_angle_between(here->normal, next->normal);
    double faster = lf_max(here->speed[d], next->speed[d]);
    double slower = lf_min(here->speed[d], next->speed[d]);
    if (width == 0 && faster > LF_CREASE_SPEED_RATIO * slower)
        angle += 2 * LF_CREASE_ANGLE; /* enough to make it a crease */

    float turn = width > 0 ? (float)(angle / width) : 0;
    raise_turn(rectangle_at(s->face, i, j), d, turn);
    if (across)
        raise_turn(d ? rectangle_at(s->face, i - 1, j) : rectangle_at(s->face, i, j - 1), d, turn);

    const int along = 2 * d; /* the part of the form for direction d */
    double curvature = fmaxf(fabsf(here->form[along]), fabsf(next->form[along]));
    profile.turn[step] = lf_max(profile.turn[step], angle);
    profile.curvature[step] = lf_max(profile.curvature[step], curvature);
}

lf_outcome lf_sample_curvature(lf_face *face, lf_profile profiles[2])
{
    survey s = {.face = face};
    for (int d = 0; d < 2; d++) {
        place_stations(&s, d);
        s.count[d] = face->lattice.stations[d].count;
        profiles[d].turn = lf_arena_alloc(&face->scratch, s.count[d], sizeof(double));
        profiles[d].curvature = lf_arena_alloc(&face->scratch, s.count[d], sizeof(double));
    }
    LF_STEP(take_samples(&s));
    face->lattice.curvatures =
        lf_arena_alloc_unset(face->arena, s.count[0] * s.count[1], sizeof(lf_curvature));
    for (size_t k = 0; k < s.count[0] * s.count[1]; k++)
        face->lattice.curvatures[k] = no_curvature;
    for (size_t j = 0; j < s.count[1]; j++) {
        for (size_t i = 0; i < s.count[0]; i++) {
            spread_sample(&s, i, j);
            if (i + 1 < s.count[0])
                spread_step(&s, i, j, 0, profiles[0]);
            if (j + 1 < s.count[1])
                spread_step(&s, i, j, 1, profiles[1]);
        }
    }
    return LF_DONE;
}

/* The station at the start of the step that holds x. */
static size_t station_before(const lf_face *face, int d, double x)
{
    const lf_axis steps = {.spans = (uint32_t)face->lattice.stations[d].count - 1,
                           .breaks = face->lattice.stations[d].at};
    return lf_axis_span(&steps, x);
}

lf_curvature lf_curvature_within(const lf_face *face, lf_box box)
{
    if (lf_is_plane(face))
        return (lf_curvature){0};
    lf_curvature most = no_curvature;
    lf_vec inset = lf_scale(lf_box_extent(box), LF_LOOKUP_INSET);
    size_t first[2], last[2];
    for (int d = 0; d < 2; d++) {
        first[d] = station_before(face, d, lf_coordinate_of(lf_add(box.low, inset), d));
        last[d] = station_before(face, d, lf_coordinate_of(lf_sub(box.high, inset), d));
    }
    for (size_t j = first[1]; j <= last[1]; j++) {
        for (size_t i = first[0]; i <= last[0]; i++) {
            const lf_curvature *here = rectangle_at(face, i, j);
            widen(&most, here->low, here->high);
            raise_turn(&most, 0, here->turn[0]);
            raise_turn(&most, 1, here->turn[1]);
        }
    }
    return most;
}
