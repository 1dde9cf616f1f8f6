/* A tolerance is kept, and with few triangles.
 * LOFT_TEST_TRIALS=FIRST,COUNT chooses other random patches, or more of them. */
#include "hausdorff.h"
#include "tess/awkward.h"

enum { MOST_TRIANGLES = 6000, PROBES = 120 };

/* Gives the true error over the tolerance. A patch that would take too many triangles is tried at a
 * coarser tolerance. Every other one gets a finer side, as a neighbour could give it. */
static double try_patch(const awkward *a, loft_mesh *mesh, uint64_t seed, size_t *triangles)
{
    loft_patches *set;
    const loft_nurbs_desc desc = {.count = 1, .nurbs = &a->patch, .origin = (double[]){0, 0, 0}};
    OK(loft_patches_create_nurbs(loft, &desc, &set));
    loft_adaptive_desc request = {.tolerance = pow(10, random_between(&seed, -4, -1)),
                                  .capacity = MOST_TRIANGLES};
    for (;; request.tolerance *= 4) {
        loft_mesh_report report;
        OK(loft_evaluate_adaptive(set, &request, mesh));
        do
            OK(loft_mesh_poll(mesh, &report));
        while (!report.ready);
        if (!report.coarsened)
            break;
    }
    loft_patches_destroy(set);

    soup s = soup_of(mesh);
    const meshed_patch m = {&a->patch, s.triangles, s.count};
    double tolerance = request.tolerance, enough = 0.9 * tolerance;
    double error = s.count ? fmax(mesh_to_surface(m, enough, PROBES, &seed),
                                  surface_to_mesh(m, enough, PROBES, &seed))
                           : 0;
    *triangles = s.count;
    soup_free(&s);
    return error / tolerance;
}

START_TEST(no_awkward_patch_or_curve_passes_its_tolerance)
{
    static awkward a;
    const char *chosen = getenv("LOFT_TEST_TRIALS");
    char *rest = NULL;
    uint64_t first = chosen ? strtoull(chosen, &rest, 10) : 0;
    uint64_t count = chosen && *rest ? strtoull(rest + 1, NULL, 10) : 3000;
    loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV), LOFT_PRIMITIVE_DEFAULT);
    int failures = 0;
    double most = 0;
    for (uint64_t trial = first; trial < first + count; trial++) {
        size_t triangles;
        make_awkward(&a, trial % 8 == 0, 2 * trial);
        double share = try_patch(&a, mesh, 2 * trial + 1, &triangles);
        most = fmax(most, share);
        if (!(share <= 1)) {
            fprintf(stderr, "trial %lu: %.2f tolerances, %zu triangles, %s\n", (unsigned long)trial,
                    share, triangles, a.story);
            failures++;
        }
    }
    if (chosen)
        printf("the largest error is %.3f of its tolerance\n", most);
    TRUE(failures == 0 && most > 0.8);
}
END_TEST

SUITE(tolerance, no_awkward_patch_or_curve_passes_its_tolerance)
