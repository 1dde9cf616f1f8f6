/* Real text models. No kernel runs here, so one driver is enough. */
#include "support.h"

START_TEST(each_file_loads_and_may_be_cut_anywhere)
{
    static const char *const files[] = {"bpt/teacup.bpt",
                                        "bpt/teapot.bpt",
                                        "bpt/teapotCGA_comments.bpt",
                                        "bpt/teapot_comments.bpt",
                                        "bpt/teapot_order44_dialect.bpt",
                                        "bpt/teapot_tall.bpt",
                                        "bpt/teapotrim.bpt",
                                        "bpt/teaspoon.bpt",
                                        "newell/teacup",
                                        "newell/teapot",
                                        "newell/teaspoon",
                                        "obj/nomospline_bicubic.obj",
                                        "obj/nomospline_biquadratic_9x9.obj",
                                        "obj/nomospline_cylinder.obj",
                                        "obj/nomospline_sample.obj",
                                        "obj/nomospline_testZ.obj",
                                        "obj/rhino_test.obj",
                                        "obj/rhino_turtle_15patches.obj",
                                        "obj/tinynurbs_curve.obj"};
    for (size_t f = 0; f < COUNT(files) && corpus_file(CORPUS, "bpt, newell and obj"); f++) {
        static uint8_t bytes[30000];
        const loft_model *m = read_model(corpus_file(CORPUS, files[f]));
        TRUE(f < 11 ? m->surfaces.count == (strstr(files[f], "pot")   ? 32
                                            : strstr(files[f], "cup") ? 26
                                                                      : 16)
                    : m->surfaces.count + m->curves.count > 0);
        FILE *file = fopen(corpus_file(CORPUS, files[f]), "rb");
        for (size_t size = fread(bytes, 1, sizeof bytes, file); size--;) {
            loft_model *cut;
            loft_error error;
            TRUE(loft_model_parse("cut", bytes, size, &cut, &error) == LOFT_OK ||
                 !strncmp(error.message, "cut:", 4));
            loft_model_destroy(cut);
        }
        fclose(file);
    }
}
END_TEST

SUITE(corpus, each_file_loads_and_may_be_cut_anywhere)
