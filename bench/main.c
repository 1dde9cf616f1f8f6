/* loft-bench. docs/benchmark.md gives the method. */
#include "bench.h"

#include <loft/gl_calls.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    void (*run)(void);
    bool growth; /* large, so run only when asked for */
} cases[] = {
    {"bicubic-33", bicubic_33, false},
    {"bicubic-9", bicubic_9, false},
    {"bicubic-257", bicubic_257, false},
    {"first-mesh", first_mesh, false},
    {"samples", samples, false},
    {"grid-vs-samples", grid_vs_samples, false},
    {"frame-33", frame_33, false},
    {"order-8", order_8, false},
    {"calls-11", calls_11, false},
    {"calls-11-immediate", calls_11_immediate, false},
    {"calls-11-moving", calls_11_moving, false},
    {"coords", coords, false},
#ifdef HAVE_GLU
    {"nurbs-17", nurbs_17, false},
    {"adaptive", adaptive, false},
    {"glu-frame", glu_frame, false},
    {"old-gen-lists", old_gen_lists, false},
    {"old-quads", old_quads, false},
    {"old-lists", old_lists, false},
    {"old-nurbs-curves", old_nurbs_curves, false},
    {"old-coord-curves", old_coord_curves, false},
    {"old-trimmed", old_trimmed, false},
    {"old-sizes", old_sizes, true},
#endif
    {"pixel-frame", pixel_frame, false},
    {"zoom-1", zoom_1, false},
    {"zoom-10", zoom_10, false},
    {"zoom-100", zoom_100, false},
    {"zoom-1000", zoom_1000, false},
#ifdef HAVE_OCCT
    {"cad-first", cad_first, false},
    {"cad-file", cad_file, false},
    {"cad-refine", cad_refine, false},
    {"wild-first", wild_first, true},
    {"wild-file", wild_file, true},
    {"wild-refine", wild_refine, true},
    {"cad-section", cad_section, false},
    {"cad-outline", cad_outline, false},
    {"wild-section", wild_section, true},
    {"wild-outline", wild_outline, true},
    {"cad-prepare", cad_prepare, false},
    {"cad-growth", cad_growth, true},
    {"step-parse", step_parse, true},
#endif
#ifdef HAVE_BATCH
    {"batch", batch, true},
    {"batch-writers", batch_writers, true},
    {"step-large", step_large, true},
    {"step-one", step_one, true},
#endif
    {"step-growth", step_growth, true},
    {"instances", instances, false},
    {"instance-row", instance_row, false},
    {"small-meshes", small_meshes, false},
    {"assembly-unseen", assembly_unseen, false},
    {"assembly-prepare", assembly_prepare, false},
    {"replace-part", replace_part, false},
    {"edit", edit, false},
    {"mixed", mixed_orders, false},
    {"cold-start", cold_start, false},
    {"orders", orders, true},
    {"patch-counts", patch_counts, true},
    {"many-patches", many_patches, true},
    {"many-faces", many_faces, true},
    {"sweep", sweep_kernels, true},
};
enum { CASES = sizeof cases / sizeof *cases };

static int usage(FILE *file, int status)
{
    fputs("Usage: loft-bench [--case NAME]... [--all] [--sweep] [--json | --report] [--quick] "
          "[--device N]\n"
          "  --all     add the large cases, marked *\n"
          "  --sweep   try the kernel settings\n"
          "  --report  write one page of Markdown for a bug report, with the best kernel setting\n"
          "  --quick   run each once, only to check that the outputs agree\n"
          "The status is 1 if a result disagrees with the reference or a peer.\n"
          "LOFT_CORPUS names a folder with bpt/teapot.bpt and the CAD files of its "
          "reference.tsv.\nLOFT_WILD names one with real CAD files in models/, and such a "
          "list.\nLOFT_WRITERS names another such folder.\nLOFT_ASSEMBLY names a CAD file for the "
          "cases of one assembly.\nCases:",
          file);
    for (int c = 0; c < CASES; c++)
        fprintf(file, " %s%s", cases[c].name, cases[c].growth ? "*" : "");
    fputc('\n', file);
    return status;
}

static bool choose(const char *name, bool chosen[CASES])
{
    for (int c = 0; c < CASES; c++)
        if (!strcmp(name, cases[c].name))
            return chosen[c] = true;
    fprintf(stderr, "loft-bench: this build has no case \"%s\"\n", name);
    return false;
}

static headless_desc desc = {.compatibility = true};
static headless gl;

headless open_context(void)
{
    headless opened;
    loft_error error;
    if (!headless_open(&opened, &desc, &error))
        give_up("%s", error.message);
    bind_new_framebuffer(64, 64, 0);
    return opened;
}

void use_first_context(void)
{
    headless_use(&gl);
}

int main(int argc, char **argv)
{
    start_program(&argc, &argv);
    bool chosen[CASES] = {0}, some = false, all = false;
    report_format format = AS_TABLE;
    for (int i = 1; i < argc; i++) {
        if (!strcmp(argv[i], "--json"))
            format = AS_JSON;
        else if (!strcmp(argv[i], "--report"))
            format = AS_PAGE;
        else if (!strcmp(argv[i], "--all"))
            all = true;
        else if (!strcmp(argv[i], "--quick"))
            set_quick(true);
        else if (!strcmp(argv[i], "--device") && i + 1 < argc)
            desc.device = 1 + (int)strtol(argv[++i], NULL, 10);
        else if (!strcmp(argv[i], "--sweep")
                     ? choose("sweep", chosen)
                     : !strcmp(argv[i], "--case") && i + 1 < argc && choose(argv[++i], chosen))
            some = true;
        else
            return strcmp(argv[i], "--help") != 0 ? usage(stderr, 2) : usage(stdout, 0);
    }

    /* Compile times are to be those of a first start. */
    suggest_variable("MESA_SHADER_CACHE_DISABLE", "true");
    suggest_variable("__GL_SHADER_DISK_CACHE", "0");
    gl = open_context();
    loft_error error;
    loft_context *loft;
    if (loft_context_create(NULL, &loft, &error) != LOFT_OK)
        give_up("%s", error.message);
    loft_context_info info;
    loft_context_get_info(loft, &info);
    loft_gl_set_evaluation(LOFT_EVALUATE_ALWAYS);
    start_report(&info, format);
    for (int c = 0; c < CASES; c++)
        if ((some ? chosen[c] : all || !cases[c].growth) ||
            (format == AS_PAGE && cases[c].run == sweep_kernels))
            cases[c].run();
    bool agreed = end_report();
    loft_context_destroy(loft);
    headless_close(&gl);
    return agreed ? EXIT_SUCCESS : EXIT_FAILURE;
}
