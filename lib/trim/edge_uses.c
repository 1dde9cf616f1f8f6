#include "trim/edge_uses.h"

void lf_set_bounds(lf_face *face, lf_box box)
{
    double covered[2][2];
    for (int d = 0; d < 2; d++) {
        double *window = face->bounds[d];
        window[0] = lf_part_of(box.low, d);
        window[1] = lf_part_of(box.high, d);
        if (!(window[1] - window[0] <= LF_MAX_COORDINATE && window[0] <= window[1]))
            lf_raise(face->model->arena, LOFT_ERROR_ARGUMENT, "it is unbounded in %c", "uv"[d]);
        if (window[1] - window[0] < 1e-12 * fmax(fabs(window[0]), 1e-12))
            window[1] = window[0] + 1e-6 * fmax(fabs(window[0]), 1);
        memcpy(covered[d], window, sizeof covered[d]);
    }
    face->spline = lf_surface_spline(face->model->arena, &face->surface, covered);
    for (int d = 0; d < 2; d++)
        face->spline = lf_spline_drop_hairlines(face->model->arena, &face->spline, d);

    lf_box space = LF_EMPTY_BOX;
    int steps = face->surface.desc.kind == LOFT_SURFACE_PLANE ? 1 : 2;
    for (int j = 0; j <= steps; j++)
        for (int i = 0; i <= steps; i++)
            lf_box_add(&space,
                       lf_spline_jet(&face->spline,
                                     covered[0][0] + (covered[0][1] - covered[0][0]) * i / steps,
                                     covered[1][0] + (covered[1][1] - covered[1][0]) * j / steps, 0)
                           .point);
    face->size = lf_box_diagonal(space);
}

lf_box lf_uses_box(const lf_face *face, size_t first, size_t end)
{
    lf_box box = LF_EMPTY_BOX;
    for (const lf_edge_use *use = face->uses.at + first; use < face->uses.at + end; use++) {
        lf_box_add(&box, use->uv[0]);
        lf_box_add(&box, use->uv[1]);
        uint32_t samples = use->pcurve->linear ? 0 : 4 + 2 * lf_path_spans(use->pcurve, 0, 1);
        for (uint32_t i = 1; i < samples; i++)
            lf_box_add(&box,
                       lf_use_uv(face, use, use->t[0] + (use->t[1] - use->t[0]) * i / samples));
    }
    return box;
}

lf_jet lf_face_jet(const lf_face *face, lf_vec uv, int derivatives)
{
    for (int d = 0; d < 2; d++) {
        const lf_axis *axis = &face->spline.axis[d];
        double period = face->surface.period[d], *x = lf_part(&uv, d);
        double middle = axis->breaks[0] + lf_axis_length(axis) / 2;
        if (period > 0 && fabs(*x - middle) > lf_axis_length(axis) / 2)
            *x -= period * round((*x - middle) / period);
    }
    return lf_spline_jet(&face->spline, uv.x, uv.y, derivatives);
}

static lf_vec on_surface(const lf_face *face, const lf_path *trim, double g)
{
    return lf_face_jet(face, lf_path_jet(trim, g, 0).point, 0).point;
}

bool lf_is_pole(const lf_face *face, lf_vec a, lf_vec b)
{
    lf_vec step = lf_sub(b, a);
    double reach = fmax(fabs(step.x) / (face->bounds[0][1] - face->bounds[0][0]),
                        fabs(step.y) / (face->bounds[1][1] - face->bounds[1][0]));
    if (reach < 1e-3 || face->surface.desc.kind == LOFT_SURFACE_PLANE)
        return false;
    lf_vec start = lf_face_jet(face, a, 0).point;
    for (int i = 1; i <= 3; i++)
        if (lf_distance(start, lf_face_jet(face, lf_add_scaled(a, step, i / 3.0), 0).point) >
            1e-6 * face->size)
            return false;
    return true;
}

/* Finds which way the trim follows its edge, and whether at the same pace. */
static void compare_with_edge(const lf_face *face, lf_edge_use *use)
{
    const lf_path *path = use->edge->path;
    const double probe = 0.3;
    lf_vec start = on_surface(face, use->pcurve, 0), end = on_surface(face, use->pcurve, 1);
    lf_vec inner = on_surface(face, use->pcurve, probe);
    lf_vec ends[2] = {lf_path_jet(path, 0, 0).point, lf_path_jet(path, 1, 0).point};
    lf_jet jets[2] = {lf_path_jet(path, probe, 1), lf_path_jet(path, 1 - probe, 1)};
    double misses[2];
    for (int k = 0; k < 2; k++)
        misses[k] = lf_distance(start, ends[k]) + lf_distance(end, ends[1 - k]);
    use->backwards = misses[1] + lf_distance(inner, jets[1].point) <
                     misses[0] + lf_distance(inner, jets[0].point);

    lf_jet jet = jets[use->backwards];
    lf_vec miss = lf_sub(inner, jet.point);
    use->uneven =
        fabs(lf_dot(miss, lf_unit(jet.du))) > 1e-3 * lf_length(jet.du) + 2 * misses[use->backwards];
    use->noise = misses[use->backwards];
    if (!use->uneven)
        use->noise = fmax(use->noise, lf_length(miss));
}

lf_edge_use lf_new_use(lf_face *face, lf_path *trim, lf_edge *edge)
{
    lf_topology *model = face->model;
    lf_edge_use use = {.edge = edge, .t = {0, 1}, .pcurve = trim};
    if (edge && edge->path)
        compare_with_edge(face, &use);
    for (int k = 0; k < 2; k++) {
        use.uv[k] = lf_path_jet(trim, k != use.backwards, 0).point;
        use.uv[k].z = 0;
    }
    if (!edge) {
        uint32_t start = lf_new_model_vertex(model, on_surface(face, trim, 0));
        bool pole = lf_is_pole(face, use.uv[0], use.uv[1]) &&
                    lf_is_pole(face, use.uv[0], lf_path_jet(trim, 0.5, 0).point);
        use.edge =
            lf_new_edge(model, NULL, start,
                        pole ? start : lf_new_model_vertex(model, on_surface(face, trim, 1)));
        use.edge->collapsed = pole;
    }
    return use;
}

lf_edge_use lf_straight_use(lf_face *face, lf_vec from, lf_vec to, lf_edge *edge)
{
    lf_path trim = lf_segment(face->model->arena, from, to);
    lf_edge_use use =
        lf_new_use(face, lf_arena_copy(face->model->arena, &trim, 1, sizeof trim), edge);
    use.uv[use.backwards] = from;
    use.uv[!use.backwards] = to;
    return use;
}

/* The fraction of the trim that comes nearest to a point: by samples, then by Gauss-Newton steps.
 */
static double project(const lf_face *face, const lf_path *trim, lf_vec target, double guess)
{
    enum { SAMPLES = 24 };
    double g = guess, best = HUGE_VAL;
    for (int i = 0; i <= SAMPLES; i++) {
        double at = (double)i / SAMPLES;
        /* The guess settles which end of a closed curve is meant. */
        double miss = lf_distance(on_surface(face, trim, at), target) * (1 + fabs(at - guess));
        if (miss < best && fabs(at - guess) < 0.9) {
            best = miss;
            g = at;
        }
    }
    for (int step = 0; step < 6; step++) {
        lf_jet c = lf_path_jet(trim, g, 1), s = lf_face_jet(face, c.point, 1);
        lf_vec tangent = lf_add_scaled(lf_scale(s.du, c.du.x), s.dv, c.du.y);
        double move =
            lf_dot(lf_sub(target, s.point), tangent) / fmax(lf_dot(tangent, tangent), 1e-300);
        g = fmin(fmax(g + fmin(fmax(move, -1.0 / SAMPLES), 1.0 / SAMPLES), 0), 1);
    }
    return g;
}

double lf_use_fraction(const lf_face *face, const lf_edge_use *use, double t)
{
    double g = use->backwards ? 1 - t : t;
    return use->uneven && t > 0 && t < 1
               ? project(face, use->pcurve, lf_path_jet(use->edge->path, t, 0).point, g)
               : g;
}

lf_vec lf_use_uv(const lf_face *face, const lf_edge_use *use, double t)
{
    if (t == use->t[0] || t == use->t[1])
        return use->uv[t == use->t[1]];
    lf_vec uv = lf_path_jet(use->pcurve, lf_use_fraction(face, use, t), 0).point;
    return (lf_vec){uv.x + use->shift.x, uv.y + use->shift.y, 0};
}

uint32_t lf_use_model_vertex(const lf_edge_use *use, double t)
{
    return use->edge->cuts.at[lf_cut_before(use->edge, t)].corner;
}

double lf_cut_use(lf_face *face, const lf_edge_use *use, double t)
{
    lf_edge *edge = use->edge;
    size_t cut = lf_cut_near(edge, t, LF_SAME_CUT);
    if (cut != SIZE_MAX)
        return edge->cuts.at[cut].t;
    uint32_t corner = edge->cuts.at[0].corner;
    if (!edge->collapsed)
        corner = lf_new_model_vertex(
            face->model, edge->path ? lf_path_jet(edge->path, t, 0).point
                                    : lf_face_jet(face, lf_use_uv(face, use, t), 0).point);
    lf_add_cut(face->model, edge, t, corner);
    return t;
}

static bool same_place(lf_vec a, lf_vec b)
{
    return a.x == b.x && a.y == b.y;
}

double lf_split_use(lf_face *face, size_t use, double t, lf_vec uv)
{
    lf_edge_use second = face->uses.at[use];
    t = lf_cut_use(face, &second, t);
    if (t <= second.t[0] || t >= second.t[1]) {
        lf_vec old = second.uv[t >= second.t[1]];
        for (size_t i = 0; i < 2 * face->uses.count && !same_place(old, uv); i++)
            if (same_place(face->uses.at[i / 2].uv[i % 2], old))
                face->uses.at[i / 2].uv[i % 2] = uv;
        return t;
    }
    face->uses.at[use].t[1] = second.t[0] = t;
    face->uses.at[use].uv[1] = second.uv[0] = uv;
    LF_PUSH(face->model->arena, face->uses, second);
    return t;
}

size_t lf_lines_below(const lf_iso_line *lines, size_t count, double x)
{
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (lines[middle].at <= x)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* False position, with every other step a bisection to keep it from stalling. */
static double solve(const lf_face *face, const lf_edge_use *use, int direction, double wanted,
                    double t[2], double x[2])
{
    double root = t[0], close = 1e-10 * fabs(x[1] - x[0]);
    for (int step = 0; step < 60; step++) {
        root = t[0] + (t[1] - t[0]) * (step % 3 == 2 ? 0.5 : (wanted - x[0]) / (x[1] - x[0]));
        double value = lf_part_of(lf_use_uv(face, use, root), direction);
        if (fabs(value - wanted) <= close)
            break;
        int side = (value < wanted) != (x[0] < wanted);
        t[side] = root;
        x[side] = value;
    }
    return root;
}

void lf_find_crossings(const lf_face *face, const lf_edge_use *use, int direction,
                       const lf_iso_line *lines, size_t count, lf_crossing *found, void *data)
{
    const lf_edge_use held = *use; /* `found` may move the face's uses */
    uint32_t samples = held.pcurve->linear ? 1 : 8 + 2 * lf_path_spans(held.pcurve, 0, 1);
    double t0 = held.t[0], x0 = lf_part_of(held.uv[0], direction);
    size_t below = lf_lines_below(lines, count, x0);
    for (uint32_t i = 1; i <= samples; i++) {
        double t1 = i == samples ? held.t[1] : held.t[0] + (held.t[1] - held.t[0]) * i / samples;
        double x1 = lf_part_of(lf_use_uv(face, &held, t1), direction);
        for (size_t goal = lf_lines_below(lines, count, x1); below != goal;) {
            size_t line = below < goal ? below++ : --below;
            found(data,
                  solve(face, &held, direction, lines[line].at, (double[]){t0, t1},
                        (double[]){x0, x1}),
                  line);
        }
        t0 = t1;
        x0 = x1;
    }
}
