/* The CPU estimates what the kernels will do: to choose between cells, and to size a mesh. Its
 * formulas must keep to those of the shaders. */
#include "trim/cell.h"
#include "trim/outlines.h"
#include "trim/schedule/prepare.h"

typedef struct estimate {
    size_t cells;
    double inner_vertices, model_size;
    lf_size_terms terms;
} estimate;

static void note_cells(void *user, const lf_preparation *p, const lf_face *face, lf_stage stage)
{
    estimate *e = user;
    if (stage != LF_CLAIM_EDGES)
        return;
    e->cells = face->base.cells.count;
    e->inner_vertices = lf_inner_vertices(face, face->base.cells.at);
    e->model_size = p->topology.model_size;
}

static estimate estimate_of(const loft_face *face)
{
    estimate e = {0};
    lf_heap heap = {0};
    lf_arena arena = {.heap = &heap};
    lf_prepared_faces prepared;
    loft_status status = lf_prepare_faces(
        &arena, &(loft_faces_desc){.count = 1, .faces = face},
        &(lf_prepare_options){.observer = {.after = note_cells, .user = &e}}, &prepared);
    e.terms = status == LOFT_OK ? prepared.bodies->body.size : e.terms;
    lf_arena_free(&arena);
    TRUE(status == LOFT_OK);
    return e;
}

static double count_inner_vertices(loft_patches *patches, loft_adaptive_desc request)
{
    loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_UV), LOFT_TRIANGLES);
    OK(loft_evaluate_adaptive(patches, &request, mesh));
    readout r = read_mesh(mesh);
    double count = 0;
    for (size_t v = 0; v < r.data.vertex_count; v++) {
        const float *uv = field(&r, v, LOFT_UV);
        count += fminf(uv[0], uv[1]) > 1e-4F && fmaxf(uv[0], uv[1]) < 1 - 1e-4F;
    }
    return count;
}

/* Shallow sheets z = a x^2 + b x y + c y^2, which are one cell each. */
START_TEST(the_cost_of_a_cell_follows_the_rates_of_the_kernel)
{
    uint64_t seed = 1;
    int compared = 0, equal = 0;
    for (int trial = 0; trial < 100; trial++) {
        double a = random_between(&seed, 0.03, 0.3), b = random_between(&seed, -0.15, 0.15);
        double c = random_between(&seed, 0.03, 0.3), points[3][3][3];
        for (int j = 0; j < 3; j++)
            for (int i = 0; i < 3; i++)
                memcpy(points[j][i],
                       (double[]){i / 2.0, j / 2.0, a * (i == 2) + b * i * j / 4 + c * (j == 2)},
                       sizeof points[j][i]);
        const loft_nurbs sheet = bezier(3, 3, points[0][0]);
        const loft_face face = {.surface.nurbs = &sheet};
        const estimate e = estimate_of(&face);
        if (e.cells != 1)
            continue;
        const loft_adaptive_desc request = {.tolerance = LF_TYPICAL_TOLERANCE * e.model_size,
                                            .angle = LF_TYPICAL_ANGLE,
                                            .grow = true};
        double made = count_inner_vertices(new_faces(&face, 1), request);
        NEAR(e.inner_vertices, made, 0.1 * made);
        compared++;
        equal += made == e.inner_vertices;
    }
    /* They differ only in which rate they round up first. */
    EXPECT(compared > 50 && equal > 0.75 * compared, "%d of %d are equal", equal, compared);
}
END_TEST

START_TEST(the_size_terms_follow_the_triangles_of_the_kernel)
{
    const loft_loop band = polygon((double[]){0, 0, 5, 0, 5, 2, 0, 2}, 4);
    const loft_face faces[] = {
        {.surface = {LOFT_SURFACE_SPHERE, .radius = 1}},
        {.surface = {LOFT_SURFACE_TORUS, .radius = 3, .minor = 1}},
        {{LOFT_SURFACE_CYLINDER, .radius = 1}, .loop_count = 1, .loops = &band}};
    /* The terms allow for inner vertices, which a cell that is straight one way does without. */
    const double most_excess[] = {1.2, 1.2, 2.6};
    const loft_adaptive_desc requests[] = {
        {.tolerance = 1e-3}, {.tolerance = 1e-4}, {.tolerance = 1e3, .angle = 0.02}};
    for (size_t f = 0; f < COUNT(faces); f++) {
        const lf_size_terms terms = estimate_of(&faces[f]).terms;
        loft_patches *patches = new_faces(&faces[f], 1);
        for (size_t k = 0; k < COUNT(requests); k++) {
            double t = requests[k].tolerance,
                   per_angle = requests[k].angle > 0 ? 1 / requests[k].angle : 0;
            double expected = terms.least + terms.by_root / sqrt(t) + terms.by_tolerance / t +
                              terms.by_angle * per_angle + terms.by_square * per_angle * per_angle;
            double made = (double)tessellate(patches, requests[k]).count;
            EXPECT(expected >= made && expected <= most_excess[f] * made,
                   "face %zu, request %zu: %g are expected, and %g made", f, k, expected, made);
        }
    }
}
END_TEST

SUITE(estimates, the_cost_of_a_cell_follows_the_rates_of_the_kernel,
      the_size_terms_follow_the_triangles_of_the_kernel)
