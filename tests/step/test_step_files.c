/* Loft's own reader: what files say, and files that are damaged or hostile. */
#include "step/readers.h"

START_TEST(hidden_shapes_are_marked_or_left_out)
{
    check_hidden_shapes(loft_model_load);
}
END_TEST

START_TEST(occurrences_and_bodies_keep_their_names)
{
    check_names(loft_model_load);
}
END_TEST

START_TEST(names_are_decoded_and_break_nothing)
{
    check_encodings(loft_model_load);
}
END_TEST

START_TEST(the_outermost_colour_wins)
{
    check_nested_colors(loft_model_load);
}
END_TEST

START_TEST(wires_and_points_are_placed)
{
    check_wires(loft_model_load);
}
END_TEST

START_TEST(part_files_are_found_or_refused)
{
    check_part_files(loft_model_load);
}
END_TEST

START_TEST(each_entity_may_be_spoilt)
{
    check_spoilt_entities(loft_model_load, 1);
}
END_TEST

START_TEST(a_file_that_is_cut_at_any_byte_is_refused)
{
    const step_text whole = tetrahedron();
    const size_t first = strlen("ISO-10303-21;"), complete = whole.size - strlen(";\n");
    for (size_t size = first; size < complete; size++) {
        loft_model *model;
        loft_error error;
        char *exact = memcpy(malloc(size), whole.at, size);
        EXPECT(loft_model_parse("cut", exact, size, &model, &error) == LOFT_ERROR_FORMAT &&
                   strstr(error.message, "cut short") &&
                   strspn(error.message, "cut:0123456789") > 5,
               "at %zu: %s", size, error.message);
        free(exact);
    }
    free(whole.at);
}
END_TEST

/* The reader refuses the text, or names those words as missing. */
static void expect_complaint(step_text s, const char *words)
{
    loft_model *model;
    loft_error error;
    step_end(&s);
    loft_model_parse("bad", s.at, s.size, &model, &error);
    const char *said = model ? model->missing : error.message;
    EXPECT(said && strstr(said, words), "wanted \"%s\", got \"%s\"", words, said);
    loft_model_destroy(model);
    free(s.at);
}

/* Each level holds the one below `times` times. */
static step_text nested(int levels, int times)
{
    step_text s = step_begin();
    step_product inner = step_part(&s, "", (int[]){step_ball(&s, "", vec_of(0, 0, 0), 1)}, 1);
    for (int level = 0; level < levels; level++) {
        const step_product outer = step_part(&s, "", NULL, 0);
        for (int k = 0; k < times; k++)
            step_place(&s, outer, inner, "", frame_at(k, 0, 0));
        inner = outer;
    }
    return s;
}

static step_text with_curve(const char *curve)
{
    step_text s = step_begin();
    const int id = step_put(&s, "%s", curve);
    step_part(&s, "", (int[]){step_put(&s, "GEOMETRIC_CURVE_SET('',(#%d))", id)}, 1);
    return s;
}

START_TEST(what_is_past_a_limit_is_refused)
{
    expect_complaint(nested(3000, 1), "200");
    expect_complaint(nested(60, 2), "1048576 instances");
    char brackets[5000] = "POLYLINE(";
    memset(brackets + strlen(brackets), '(', 4000);
    expect_complaint(with_curve(brackets), "#11");
    expect_complaint(with_curve("CIRCLE('',#10,1.E999)"), "#11 CIRCLE: its number");
    expect_complaint(
        with_curve("B_SPLINE_CURVE_WITH_KNOTS('',1,(#7,#7),$,$,$,(2,4000000000),(0.,1.),$)"),
        "#11");
    expect_complaint(with_curve("TRIMMED_CURVE('',#11,(0.),(1.),.T.,.PARAMETER.)"),
                     "defined by itself");

    step_text circle = step_begin();
    const step_product top =
        step_part(&circle, "", (int[]){step_ball(&circle, "", vec_of(0, 0, 0), 1)}, 1);
    const step_product group = step_part(&circle, "", NULL, 0);
    step_place(&circle, top, group, "", frame_at(0, 0, 0));
    step_place(&circle, group, group, "", frame_at(1, 0, 0));
    expect_complaint(circle, "contains itself");
}
END_TEST

START_TEST(seeded_mutations_break_nothing)
{
    step_text (*const makers[])(void) = {small_assembly, odd_curves, tetrahedron};
    const trials chosen = choose_trials(900);
    uint64_t read = 0;
    for (uint64_t trial = chosen.first; trial < chosen.end; trial++) {
        uint64_t seed = trial;
        step_text s = makers[trial % COUNT(makers)]();
        for (uint64_t k = 0; k <= trial % 4; k++)
            s.size = mutate_step(s.at, s.size, s.room, &seed);
        loft_model *model;
        loft_prepared *prepared = NULL;
        read += loft_model_parse("mutant", s.at, s.size, &model, NULL) == LOFT_OK;
        TRUE(!model || !model->faces.count ||
             loft_prepare_faces(&model->faces, NULL, &prepared, NULL) == LOFT_OK);
        loft_prepared_destroy(prepared);
        loft_model_destroy(model);
        free(s.at);
    }
    TRUE(3 * read >= chosen.end - chosen.first);
}
END_TEST

static bool stop_halfway(void *latest, double done)
{
    TRUE(done >= *(double *)latest);
    *(double *)latest = done;
    return done < 0.4;
}

START_TEST(reading_can_be_cancelled)
{
    const step_text s = small_assembly();
    double latest = 0;
    loft_model *model;
    TRUE(loft_model_load(
             &(loft_load_desc){"slow", s.at, s.size, .progress = {stop_halfway, &latest}}, &model,
             NULL) == LOFT_ERROR_CANCELLED);
    TRUE(!model && latest < 1);
    free(s.at);
}
END_TEST

SUITE(step_files, hidden_shapes_are_marked_or_left_out, occurrences_and_bodies_keep_their_names,
      names_are_decoded_and_break_nothing, the_outermost_colour_wins, wires_and_points_are_placed,
      part_files_are_found_or_refused, each_entity_may_be_spoilt,
      a_file_that_is_cut_at_any_byte_is_refused, what_is_past_a_limit_is_refused,
      seeded_mutations_break_nothing, reading_can_be_cancelled)
