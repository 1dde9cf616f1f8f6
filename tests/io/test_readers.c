#include "io/samples.h"
#include "support.h"

#include <locale.h>

static const char *const samples[] = {bpt_sample, newell_sample, obj_sample};

static loft_model *parse(const void *bytes, size_t size)
{
    loft_model *model;
    loft_error error;
    EXPECT(loft_model_parse("sample", bytes, size, &model, &error) == LOFT_OK, "%s", error.message);
    return model;
}

static void expect_error(const char *text, const char *words)
{
    loft_model *model;
    loft_error error = {0};
    EXPECT(loft_model_parse("f", text, strlen(text), &model, &error) != LOFT_OK &&
               strstr(error.message, words),
           "wanted \"%s\", got \"%s\"", words, error.message);
}

START_TEST(each_format_is_read_as_written)
{
    loft_model *m = parse(bpt_sample, strlen(bpt_sample));
    const loft_nurbs *n = m->surfaces.nurbs;
    TRUE(m->surfaces.count == 2 && n->order[0] == 3 && n->order[1] == 2 && n->points[14] == -0.25 &&
         !m->note);
    loft_model_destroy(m);
    m = parse(newell_sample, strlen(newell_sample));
    TRUE(!strcmp(m->format, "Newell") && m->surfaces.nurbs->points[29] == 2);
    loft_model_destroy(m);
    const char *dialect = "1\n2 2\n0 0 0\t1 0 0\n0 1 0\t1 1 0\n";
    m = parse(dialect, strlen(dialect));
    TRUE(m->surfaces.nurbs->order[0] == 2 && m->note);
    loft_model_destroy(m);

    m = parse(obj_sample, strlen(obj_sample));
    TRUE(m->curves.count == 1 && m->faces.count == 2 && m->surfaces.nurbs->weights[3] == 2 &&
         !strcmp(m->labels[LOFT_SET_FACES][1].name, "plate"));
    for (int k = 0; k < 2; k++) {
        soup s = tessellate(new_faces(m->faces.faces + k, 1), (loft_adaptive_desc){0});
        NEAR(soup_area(&s), k ? 2 : 14, 1e-5);
    }
    loft_model_destroy(m);
}
END_TEST

/* `form` picks the encoding, the mark, the line end and the blanks. */
static size_t rewrite(const char *text, unsigned form, unsigned char *out)
{
    static const char *const ends[] = {"\n", "\r\n", "\r", " # note\n\n"};
    char plain[4000], *next = plain + sprintf(plain, "%s", form & 64 ? "My teapot, 2 parts\n" : "");
    for (const char *c = text; *c; c++)
        next += sprintf(next, "%s",
                        *c == '\n'                 ? ends[c[-1] == '\\' ? form % 2 : form % 4]
                        : *c == ' ' && (form & 32) ? "\t "
                                                   : (char[]){*c, 0});
    size_t width = form & 4 ? 2 : 1, size = 0;
    if (form & 16)
        size = (size_t)sprintf((char *)out, "%s",
                               width == 1 ? "\xEF\xBB\xBF"
                               : form & 8 ? "\xFE\xFF"
                                          : "\xFF\xFE");
    for (const char *c = plain; *c; c++)
        for (size_t k = 0; k < width; k++)
            out[size++] = width == 1 || k == (form >> 3 & 1) ? (unsigned char)*c : 0;
    return size;
}

START_TEST(encodings_line_ends_titles_and_locales_change_nothing)
{
    if (!setlocale(LC_ALL, "de_DE.UTF-8"))
        puts("left out, for want of de_DE.UTF-8: a locale with a decimal comma");
    for (unsigned form = 0; form < 3 * 128; form++) {
        unsigned char bytes[8000];
        loft_model *a = parse(samples[form / 128], strlen(samples[form / 128])),
                   *b = parse(bytes, rewrite(samples[form / 128], form, bytes));
        TRUE(a->surfaces.count == b->surfaces.count && a->faces.count == b->faces.count &&
             same_bytes(a->surfaces.nurbs->points, b->surfaces.nurbs->points, 96));
        TRUE(form >= 128 || b->surfaces.nurbs->points[5] == 0.5);
        loft_model_destroy(a);
        loft_model_destroy(b);
    }
    setlocale(LC_ALL, "C");
}
END_TEST

START_TEST(errors_give_the_line_and_the_cause)
{
    expect_error("", "f:1: the file is empty");
    expect_error("2000000000\n3 3\n", "f:1: the file claims 2000000000 patches");
    expect_error("1\n1 1\n0 0 0\n0 nan 0\n", "f:4: \"nan\" is not a number");
    expect_error("1\n1 1\n0,5 0 0\n", "f:3: \"0,5\" may have a decimal comma");
    expect_error("1\n1 1\n0 0 0\n", "f:3: the file ends after 1 of the 4 points");
    expect_error("1\n30 1\n", "f:2: patch 1 has the degree 30");
    expect_error("1\n0 0\n1 2 3\n4 5 6\n", "f:4: more numbers follow");
    expect_error("1\n1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,2\n1\n0,0,0\n", "f:2: the index 2");
    expect_error("v 0 0 0\nf 1 1 1\n", "f:2: the file has only polygons");
    expect_error("v 0 0 0\ncstype cardinal\n", "f:2: \"cstype cardinal\" is not supported");
    expect_error("v 0 0 0\ncall other.obj\n", "f:2: the statement \"call\"");
    expect_error("v 0 0 0\ncstype bspline\ndeg 1\ncurv 0 1 1 1\nparm u 0 0 1 0\n",
                 "f:5: the knots in u decrease");
    expect_error("v 0 0 0 -1\ncstype rat bezier\ndeg 1\ncurv 0 1 1 1\n", "f:4: weight 0 is -1");
}
END_TEST

START_TEST(every_sample_may_be_cut_anywhere)
{
    for (size_t s = 0; s < COUNT(samples); s++)
        for (size_t size = 0; size <= strlen(samples[s]); size++)
            fuzz_readers(memcpy(scratch(size, 1), samples[s], size), size);
}
END_TEST

START_TEST(seeded_bytes_break_no_fuzz_target)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 400; trial++) {
        uint8_t bytes[sizeof obj_sample];
        size_t size = strlen(samples[trial % 3]);
        memcpy(bytes, samples[trial % 3], size);
        bytes[random_below(&seed, (uint32_t)size)] =
            (uint8_t) "0123456789 -\n"[random_below(&seed, 13)];
        fuzz_readers(bytes, size);
        for (size_t k = 0; k < 160; k++)
            bytes[k] = (uint8_t)random_below(&seed, 256);
        fuzz_knots(bytes, 160);
        fuzz_trims(bytes, 160);
        fuzz_calls(bytes, 160);
    }
    TRUE(gl_errors == 0);
}
END_TEST

static void count_tangles(void *count, loft_log_level level, const char *message)
{
    (void)level;
    *(size_t *)count += strstr(message, "too often to untangle") || strstr(message, "no area");
}

START_TEST(what_the_fuzzers_found)
{
    /* Loops that cross ever more often as they are refined must go to a plainer method, or be
     * found to have no area. */
    static const uint8_t tangles[][17] = {
        {0x47, 0xfe, 0x47, 0xfe, 0xf0, 0x0f, 0x63, 0x6c, 0x26, 0x85, 0xff, 0x75, 0x26, 0x26, 0x10},
        {0xec, 0x00, 0x00, 0x00, 0xfa, 0x00, 0x00, 0xf7, 0x11, 0x00, 0xff, 0x7e, 0xff, 0x07, 0x6e,
         0x65, 0x08},
        {0x23, 0x0b, 0x6e, 0x29, 0x00, 0x00, 0x00, 0x3b, 0x00, 0x23, 0xed, 0x0d, 0x00, 0x0b, 0x6e,
         0x3e, 0x29}};
    size_t refusals = 0;
    use_context((loft_context_desc){.log = count_tangles, .log_user = &refusals});
    for (size_t k = 0; k < COUNT(tangles); k++, refusals = 0) {
        loft_patches_destroy(faces_of_bytes(tangles[k], sizeof tangles[k]));
        TRUE(refusals > 0);
    }

    loft_eval *eval = new_eval();
    loft_mesh *mesh = new_mesh(0, LOFT_PRIMITIVE_DEFAULT);
    OK(loft_eval_begin_list(eval));
    OK(loft_eval_end_list(eval, mesh));
    TRUE(read_mesh(mesh).data.index_count == 0);
}
END_TEST

SUITE(readers, what_the_fuzzers_found, each_format_is_read_as_written,
      encodings_line_ends_titles_and_locales_change_nothing, errors_give_the_line_and_the_cause,
      every_sample_may_be_cut_anywhere, seeded_bytes_break_no_fuzz_target)
