/* check-shapes: meshes CAD files, and judges each against what Open CASCADE finds in it.
 *
 * It reads lines as in the table of real files, with tabs between the columns:
 *
 *     file   faces   closed (yes or no)   diagonal   area   volume
 *
 * A figure that is not known is "-". The status is 1 if any file fails. */
#include "headless.h"
#include "judge.h"

#include <loft/occt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TOLERANCE 1e-3 /* of the diagonal */
#define ANGLE 0.5
#define AREA_SLACK 0.01
#define VOLUME_SLACK 0.02
#define FLOAT_ROUNDING 1e-6 /* of the diagonal */

typedef struct reference {
    const char *file;
    bool closed;
    double diagonal, area, volume; /* 0 if not known */
} reference;

typedef struct trial {
    reference wanted;
    loft_model *model;
    loft_patches *faces;
    loft_mesh *mesh;
    loft_summary summary;
    int faults;
} trial;

#define FAULT(t, format, ...)                                                                      \
    ((t)->faults++, printf("%s: " format "\n", (t)->wanted.file, __VA_ARGS__))

static bool mesh_at(trial *t, double tolerance)
{
    loft_adaptive_desc adaptive = {.tolerance = tolerance, .angle = ANGLE, .grow = true};
    loft_mesh_info info;
    loft_mesh_data data;
    if (loft_evaluate_adaptive(t->faces, &adaptive, t->mesh) || loft_mesh_read(t->mesh, &data))
        return false;
    loft_mesh_get_info(t->mesh, &info);
    loft_export_desc export = {.model = t->model,
                               .info[LOFT_SET_FACES] = &info,
                               .data[LOFT_SET_FACES] = &data,
                               .format = LOFT_FORMAT_STL,
                               .path = "/dev/null"};
    return loft_export(&export, &t->summary, NULL) == LOFT_OK;
}

static double largest_edge_tolerance(const loft_model *model)
{
    double largest = 0;
    for (uint32_t f = 0; f < model->faces.count; f++) {
        const loft_face *face = &model->faces.faces[f];
        for (uint32_t l = 0; l < face->loop_count; l++)
            for (uint32_t k = 0; k < face->loops[l].count; k++)
                if (face->loops[l].trims[k].edge)
                    largest = fmax(largest, face->loops[l].trims[k].edge->tolerance);
    }
    return largest;
}

static void check_folds(trial *t)
{
    double allowed = fmax(largest_edge_tolerance(t->model), FLOAT_ROUNDING * t->wanted.diagonal);
    soup s = soup_of(t->mesh);
    const triangle *widest = NULL;
    for (const triangle *next = s.triangles; next != s.triangles + s.count; next++)
        if (!widest || fold_width(next) > fold_width(widest))
            widest = next;
    if (widest && fold_width(widest) > allowed)
        FAULT(t, "face %u has a fold %g wide; the edges' tolerance is %g", widest->surface,
              fold_width(widest), allowed);
    soup_free(&s);
}

static void check_measures(trial *t)
{
    const loft_summary *got = &t->summary;
    for (uint32_t f = 0; f < t->model->faces.count; f++)
        if (loft_patches_face_error(t->faces, f))
            FAULT(t, "face %u is left out: %s", f, loft_patches_face_error(t->faces, f));
    if (t->model->missing)
        FAULT(t, "%s", t->model->missing);
    if (got->open_edges || (t->wanted.closed && !got->closed))
        FAULT(t, "it is open; its solids have %d open edges, beside face %u", (int)got->open_edges,
              got->open_faces[0]);
    if (t->wanted.area > 0 && fabs(got->area / t->wanted.area - 1) > AREA_SLACK)
        FAULT(t, "its area is %g, not %g", got->area, t->wanted.area);
    if (got->closed && t->wanted.volume > 0 &&
        fabs(got->volume / t->wanted.volume - 1) > VOLUME_SLACK)
        FAULT(t, "its volume is %g, not %g", got->volume, t->wanted.volume);
}

static bool mesh_as_asked(trial *t)
{
    if (t->wanted.diagonal == 0) {
        if (!mesh_at(t, 0))
            return false;
        t->wanted.diagonal = vec_distance(vec_at(t->summary.low), vec_at(t->summary.high));
    }
    return mesh_at(t, TOLERANCE * t->wanted.diagonal);
}

static bool passes(loft_context *loft, reference wanted)
{
    trial t = {.wanted = wanted};
    loft_error error;
    loft_mesh_desc layout = {.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL) |
                                           LOFT_BIT(LOFT_UV)};
    if (loft_occt_read(wanted.file, NULL, &t.model, &error)) {
        FAULT(&t, "%s", error.message);
    } else if (loft_patches_create_faces(loft, &t.model->faces, &t.faces) ||
               loft_mesh_create(loft, &layout, &t.mesh) || !mesh_as_asked(&t)) {
        FAULT(&t, "it cannot be meshed: %s", loft_context_error(loft));
    } else {
        check_measures(&t);
        check_folds(&t);
    }
    loft_mesh_destroy(t.mesh);
    loft_patches_destroy(t.faces);
    loft_model_destroy(t.model);
    return !t.faults;
}

static reference parse_line(char *line)
{
    const char *columns[6];
    for (size_t k = 0; k < 6; k++)
        columns[k] = line ? strsep(&line, "\t\n") : "-";
    return (reference){columns[0], strcmp(columns[2], "yes") == 0, strtod(columns[3], NULL),
                       strtod(columns[4], NULL), strtod(columns[5], NULL)};
}

int main(void)
{
    headless gl;
    loft_context *loft;
    loft_error error;
    if (!headless_open(&gl, &(headless_desc){0}, &error) ||
        loft_context_create(NULL, &loft, &error)) {
        fprintf(stderr, "check-shapes: %s\n", error.message);
        return EXIT_FAILURE;
    }
    int files = 0, failed = 0;
    for (char line[5000]; fgets(line, sizeof line, stdin); files++)
        failed += !passes(loft, parse_line(line));
    printf("%d of %d files pass\n", files - failed, files);
    loft_context_destroy(loft);
    return files && !failed ? EXIT_SUCCESS : EXIT_FAILURE;
}
