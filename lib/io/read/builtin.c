/* The model that the command shows when it is given none. */
#include "io/model.h"

enum { AROUND = 12, ALONG = 64, FLUTES = 4 };

/* A (2, 3) knot on an upright torus. `out` is the torus's normal there. */
static lf_vec knot(double t, lf_vec *out)
{
    lf_vec radial = {sin(2 * t), 0, cos(2 * t)};
    *out = lf_add_scaled(lf_scale(radial, cos(3 * t)), (lf_vec){0, 1, 0}, sin(3 * t));
    return lf_add_scaled(lf_scale(radial, 2), *out, 0.95);
}

static void generate(lf_io_model *m)
{
    double *points = lf_arena_alloc(&m->arena, (size_t)AROUND * ALONG, 3 * sizeof *points),
           *next = points;
    for (int j = 0; j < ALONG; j++) {
        double t = 2 * LF_PI * j / ALONG;
        lf_vec out, unused, centre = knot(t, &out);
        lf_vec tangent = lf_unit(lf_sub(knot(t + 1e-4, &unused), knot(t - 1e-4, &unused)));
        lf_vec side = lf_cross(tangent, out);
        for (int i = 0; i < AROUND; i++, next += 3) {
            double angle = 2 * LF_PI * i / AROUND + 3 * t; /* the section twists as it goes */
            double radius = 0.52 + 0.2 * cos(2 * LF_PI * i * FLUTES / AROUND);
            lf_vec_store(lf_add_scaled(lf_add_scaled(centre, out, radius * cos(angle)), side,
                                       radius * sin(angle)),
                         next);
        }
    }
    lf_add_nurbs(
        m,
        (loft_nurbs){
            .order = {4, 4}, .count = {AROUND, ALONG}, .periodic = {true, true}, .points = points},
        "trefoil");
    m->labels[LOFT_SET_SURFACES].at[0] = (loft_label){"trefoil", NULL, {0.93F, 0.56F, 0.25F, 1}};
    m->model.format = "built-in";
}

loft_status loft_model_builtin(loft_model **model, loft_error *error)
{
    return lf_build_model(generate, &(lf_io_model){.name = "built-in model"}, model, error);
}
