/* Loft on a GPU that runs behind the CPU. */
#include "gpu/spy.h"
#include "gpu/tour.h"

static tour start_behind(int lag)
{
    use_plain_program();
    spy_start();
    spy.lag = lag;
    tour t = new_tour((loft_context_desc){0});
    take_steps(&t, 0, 8);
    return t;
}

static void end_behind(tour *t)
{
    end_tour(t, 0);
    spy_stop();
    EXPECT(!*spy.fault, "%s", spy.fault);
    TRUE(spy.live_objects == 0);
}

/* Every third evaluation is too fine for its capacity. */
static bool is_too_fine(uint64_t evaluation)
{
    return evaluation % 3 == 0;
}

static void evaluate_next(tour *t, uint64_t evaluation)
{
    const loft_adaptive_desc desc = {.tolerance = is_too_fine(evaluation) ? 1e-3 : 0.5,
                                     .capacity = 2000};
    TRUE(!loft_evaluate_adaptive(t->nurbs, &desc, t->mesh) && !loft_mesh_draw(t->mesh));
}

/* Gives the number of the 100 frames that had a report. */
static int count_reports(int lag, int evaluations_a_frame)
{
    tour t = start_behind(lag);
    uint64_t evaluations = 0, newest = 0;
    int reports = 0;
    for (; spy.frame < 100; spy.frame++) {
        for (int k = 0; k < evaluations_a_frame; k++)
            evaluate_next(&t, ++evaluations);
        loft_mesh_report report;
        TRUE(!loft_mesh_poll(t.mesh, &report) && report.evaluations == evaluations);
        if (!report.ready)
            continue;
        uint64_t finished = evaluations - (uint64_t)(lag * evaluations_a_frame);
        TRUE(report.evaluation > newest && report.evaluation <= finished);
        TRUE(evaluations_a_frame > 1 || lag > 3 || report.evaluation == finished);
        TRUE(report.coarsened == is_too_fine(report.evaluation) && report.primitives > 0);
        TRUE((report.wanted_capacity > 2000) == report.coarsened);
        newest = report.evaluation;
        reports++;
    }
    TRUE(spy.waits == 0);
    end_behind(&t);
    return reports;
}

START_TEST(reports_come_from_a_gpu_that_is_frames_behind)
{
    for (int lag = 1; lag <= 3; lag++)
        TRUE(count_reports(lag, 1) == 100 - lag);
    TRUE(count_reports(12, 1) >= 8 && count_reports(3, 5) >= 25);
}
END_TEST

START_TEST(polling_until_ready_gives_the_latest_evaluation)
{
    tour t = start_behind(2);
    loft_mesh_report report;
    TRUE(!loft_mesh_poll(t.mesh, &report) && report.ready && report.evaluation == 0);
    for (uint64_t evaluation = 1; evaluation <= 4; evaluation++) {
        if (evaluation < 4)
            evaluate_next(&t, evaluation);
        else
            TRUE(!loft_evaluate_grid(t.bezier, &(loft_grid_desc){.segments = {2}}, t.mesh));
        int start = spy.frame;
        while (!loft_mesh_poll(t.mesh, &report) && !report.ready && spy.frame < start + 9)
            spy.frame++;
        TRUE(spy.frame == start + 2 && report.evaluation == evaluation);
        TRUE(!loft_mesh_poll(t.mesh, &report) && report.ready && report.evaluation == evaluation);
    }
    TRUE(report.vertices == 18 && report.primitives == 16 && spy.waits == 0);
    end_behind(&t);
}
END_TEST

START_TEST(no_call_touches_a_buffer_that_the_gpu_still_uses)
{
    static const float square[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 2, 0,
                                   1, 2, 0, 0, 3, 0, 1, 3, 0, 0, 4, 0, 1, 4, 0};
    static const uint32_t rates[] = {2, 3, 4, 5, 6, 7, 8, 9};
    tour t = start_behind(3);
    for (; spy.frame < 4; spy.frame++) {
        take_steps(&t, 8, TOUR_READS);
        TRUE(!loft_patches_update(t.bezier, 0, 2, &(loft_points){.floats = square}));
        TRUE(!loft_evaluate_adaptive(t.bezier, &(loft_adaptive_desc){.edge_rates = rates}, t.full));
        TRUE(!loft_mesh_draw(t.full));
    }
    TRUE(spy.waits == 0);
    take_steps(&t, TOUR_READS, TOUR_STEPS); /* these do wait, so the model can tell */
    TRUE(spy.waits > 0);
    end_behind(&t);
}
END_TEST

SUITE(lag, reports_come_from_a_gpu_that_is_frames_behind,
      polling_until_ready_gives_the_latest_evaluation,
      no_call_touches_a_buffer_that_the_gpu_still_uses)
