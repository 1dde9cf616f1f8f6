/* The borders of a model's sheets, as curves in space. */
#include "io/sew/sew.h"

/* Samples along a border: the least, those added for each span, and the most. */
enum { LEAST_STEPS = 4, STEPS_PER_SPAN = 4, MOST_STEPS = 1 << 16 };
/* Gauss-Newton steps from the nearest sample, and the effort that one counts as. */
enum { PROJECTION_STEPS = 8, EFFORT_PER_STEP = 30 };
/* A step of effort is about one distance between points. docs/limits.md states this. */
enum { MOST_EFFORT = 1000000000 };

void lf_spend_sewing(lf_sewing *s, uint64_t steps)
{
    s->effort += steps;
    if (s->effort > MOST_EFFORT)
        lf_raise(s->scratch, LOFT_ERROR_LIMIT, "too many of its borders lie close together to sew");
}

/* A trim may run on past the end of a closed surface. */
static double within_period(const lf_surface *surface, int d, double x)
{
    const double *domain = surface->domain[d];
    if (surface->period[d] == 0 || (x >= domain[0] && x <= domain[1]))
        return x;
    return x - surface->period[d] * floor((x - domain[0]) / surface->period[d]);
}

lf_jet lf_border_jet(const lf_sewing *s, const lf_border *border, double t)
{
    const lf_surface *surface = &s->sheets.at[border->sheet].surface;
    lf_jet uv = lf_path_jet(&border->pcurve, t, 1);
    lf_jet here = lf_spline_jet(&surface->nurbs, within_period(surface, 0, uv.point.x),
                                within_period(surface, 1, uv.point.y), 1);
    return (lf_jet){.point = here.point,
                    .du = lf_add_scaled(lf_scale(here.du, uv.du.x), here.dv, uv.du.y)};
}

/* The same on the polyline through the samples. */
static double nearest_on_samples(lf_sewing *s, const lf_border *border, double t0, double t1,
                                 lf_vec point)
{
    double nearest = t0, least = HUGE_VAL;
    uint32_t first = (uint32_t)(t0 * border->steps), end = (uint32_t)ceil(t1 * border->steps);
    lf_spend_sewing(s, end - first);
    for (uint32_t i = first; i < end; i++) {
        lf_vec start = border->samples[i], chord = lf_sub(border->samples[i + 1], start);
        double share = lf_dot(lf_sub(point, start), chord) / lf_dot(chord, chord);
        share = fmin(fmax(share, 0), 1);
        double distance = lf_distance(point, lf_add_scaled(start, chord, share));
        if (distance < least) {
            least = distance;
            nearest = (i + share) / border->steps;
        }
    }
    return fmin(fmax(nearest, t0), t1);
}

typedef struct searched_border {
    lf_sewing *sewing;
    const lf_border *border;
} searched_border;

static lf_tangents evaluate(const void *data, double t)
{
    const searched_border *searched = data;
    lf_spend_sewing(searched->sewing, EFFORT_PER_STEP);
    lf_jet here = lf_border_jet(searched->sewing, searched->border, t);
    return lf_curve_tangents(here.point, here.du);
}

double lf_nearest_on_border(lf_sewing *s, const lf_border *border, double t0, double t1,
                            lf_vec point)
{
    const double settled = 1e-13;
    const lf_curve_search search = {.evaluate = evaluate,
                                    .curve = &(searched_border){s, border},
                                    .low = t0,
                                    .high = t1,
                                    .longest_move = 1.0 / border->steps,
                                    .least_move = settled,
                                    .most_steps = PROJECTION_STEPS};
    return lf_nearest_on_curve(&search, nearest_on_samples(s, border, t0, t1, point),
                               (double[]){point.x, point.y, point.z});
}

static int direction_of(const lf_surface *surface, const lf_path *pcurve)
{
    double ends[2][3];
    for (int end = 0; end < 2; end++) {
        lf_vec_store(lf_path_point(pcurve, end), ends[end]);
        for (int d = 0; d < 2; d++)
            if (ends[end][d] != within_period(surface, d, ends[end][d]))
                return -1;
    }
    if (!pcurve->linear || (ends[0][0] == ends[1][0]) == (ends[0][1] == ends[1][1]))
        return -1;
    return ends[0][0] == ends[1][0];
}

static void sample_border(lf_sewing *s, lf_border *border)
{
    const lf_axis *axis = s->sheets.at[border->sheet].surface.nurbs.axis;
    size_t spans = lf_path_spans(&border->pcurve, 0, 1) - 1;
    for (int d = 0; d < 2; d++)
        spans += border->along == 1 - d ? 0 : axis[d].spans;
    border->steps = (uint32_t)LF_MIN(LEAST_STEPS + STEPS_PER_SPAN * spans, MOST_STEPS);
    lf_spend_sewing(s, (uint64_t)EFFORT_PER_STEP * border->steps);
    border->samples = lf_arena_alloc(s->scratch, border->steps + 1, sizeof *border->samples);
    border->box = LF_EMPTY_BOX;
    double longest_step = 0;
    for (uint32_t i = 0; i <= border->steps; i++) {
        lf_vec p = border->samples[i] = lf_border_jet(s, border, (double)i / border->steps).point;
        if (!lf_in_range(p))
            lf_raise(s->scratch, LOFT_ERROR_ARGUMENT, "a trim is far off its surface");
        lf_box_add(&border->box, p);
        longest_step = fmax(longest_step, lf_distance(p, border->samples[i ? i - 1 : 0]));
    }
    /* Between two samples, the border bulges by less than this. */
    lf_vec bulge = lf_scale((lf_vec){1, 1, 1}, longest_step / 4);
    border->box = (lf_box){lf_sub(border->box.low, bulge), lf_add(border->box.high, bulge)};
}

static void add_border(lf_sewing *s, uint32_t loop, loft_curve trim)
{
    uint32_t sheet = (uint32_t)s->sheets.count - 1;
    lf_border border = {.sheet = sheet, .loop = loop, .trim = trim};
    lf_raise_if(s->scratch, lf_path_of(s->scratch, &trim, &border.pcurve));
    border.along = direction_of(&s->sheets.at[sheet].surface, &border.pcurve);
    sample_border(s, &border);
    LF_PUSH(s->scratch, s->borders, border);
}

/* Counter-clockwise. Each line has the surface's own parameter, so that corners are exact. */
static void add_own_borders(lf_sewing *s, const lf_surface *surface)
{
    for (int side = 0; side < 4; side++) {
        int along = side % 2, backwards = side / 2;
        loft_curve line = {.kind = LOFT_CURVE_LINE};
        line.origin[1 - along] = surface->domain[1 - along][side == 1 || side == 2];
        line.x[along] = 1;
        line.range[backwards] = surface->domain[along][0];
        line.range[1 - backwards] = surface->domain[along][1];
        add_border(s, LF_OWN_BORDER, line);
    }
}

static void add_borders_of_last_sheet(void *data)
{
    lf_sewing *s = data;
    lf_sheet *sheet = &s->sheets.at[s->sheets.count - 1];
    const loft_face *face = &sheet->face;
    lf_raise_if(s->scratch, lf_surface_of(s->scratch, &face->surface, 0, &sheet->surface));
    if (face->whole || !face->loop_count)
        add_own_borders(s, &sheet->surface);
    for (uint32_t l = 0; l < face->loop_count; l++)
        for (uint32_t k = 0; k < face->loops[l].count; k++)
            add_border(s, l, face->loops[l].trims[k].curve);
}

/* A sheet with a bad trim gets no borders, and so stays as it is. libloft says what is wrong. */
static void add_sheet(lf_sewing *s, loft_face face, loft_label label)
{
    size_t borders = s->borders.count;
    LF_PUSH(s->scratch, s->sheets, (lf_sheet){.face = face, .label = label});
    loft_status status = lf_arena_try(s->scratch, add_borders_of_last_sheet, s);
    if (status == LOFT_ERROR_MEMORY)
        lf_raise_again(s->scratch);
    lf_spend_sewing(s, 0);
    if (status != LOFT_OK)
        s->borders.count = borders;
}

void lf_list_borders(lf_sewing *s)
{
    const lf_io_model *m = s->model;
    for (size_t f = 0; f < m->faces.count; f++)
        add_sheet(s, m->faces.at[f], m->labels[LOFT_SET_FACES].at[f]);
    for (size_t i = 0; i < m->surfaces.count; i++)
        add_sheet(s, (loft_face){.surface.nurbs = &m->surfaces.at[i]},
                  m->labels[LOFT_SET_SURFACES].at[i]);
    lf_box all = LF_EMPTY_BOX;
    for (size_t b = 0; b < s->borders.count; b++)
        for (uint32_t i = 0; i <= s->borders.at[b].steps; i++)
            lf_box_add(&all, s->borders.at[b].samples[i]);
    s->gap = LF_SEWING_GAP * lf_box_diagonal(all);
}
