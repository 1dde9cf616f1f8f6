/* check-shapes [loft]: meshes CAD files, and judges each against what Open CASCADE finds in it.
 * With "loft", they are STEP files, and Loft's own reader reads them.
 *
 * It reads lines as in the table of real files, with tabs between the columns:
 *
 *     file   faces   closed (yes or no)   diagonal   area   volume
 *
 * A figure that is not known is "-". For each file it prints the number of triangles, and then a
 * line for each fault. The detail of the first is the diagonal, the area and the volume.
 * A larger figure is always worse, so that tools/shapes.sh can compare them
 * with those that are known:
 *
 *     file   what was found   figure   detail, if any */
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
#define SAMPLES_A_FACE 400  /* triangles whose distance is measured, at most */

static bool uses_own_reader;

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
} trial;

static void report(const trial *t, const char *what, double figure, const char *detail)
{
    printf("%s\t%s\t%.7g%s%s\n", t->wanted.file, what, figure, detail ? "\t" : "",
           detail ? detail : "");
}

static void report_face(const trial *t, uint32_t face, const char *what, double figure,
                        const char *detail)
{
    char text[80];
    snprintf(text, sizeof text, "face %u %s", face, what);
    report(t, text, figure, detail);
}

static bool mesh_at(trial *t, double tolerance)
{
    loft_adaptive_desc adaptive = {.tolerance = tolerance, .angle = ANGLE, .grow = true};
    loft_mesh_info info;
    loft_mesh_data data;
    if (loft_evaluate_adaptive(t->faces, &adaptive, t->mesh) || loft_mesh_read(t->mesh, &data))
        return false;
    loft_mesh_get_info(t->mesh, &info);
    loft_model faces_alone = *t->model;
    faces_alone.curves.count = 0;
    loft_export_desc export = {.model = &faces_alone,
                               .info[LOFT_SET_FACES] = &info,
                               .data[LOFT_SET_FACES] = &data,
                               .format = LOFT_FORMAT_STL,
                               .path = "/dev/null"};
    return loft_export(&export, &t->summary, NULL) == LOFT_OK;
}

static double largest_edge_tolerance(const loft_face *face)
{
    double largest = 0;
    for (uint32_t l = 0; l < face->loop_count; l++)
        for (uint32_t k = 0; k < face->loops[l].count; k++)
            if (face->loops[l].trims[k].edge)
                largest = fmax(largest, face->loops[l].trims[k].edge->tolerance);
    return largest;
}

/* A face's border follows its edges, which the file allows to be off the surface by their
 * tolerance. That excuses as wide a fold, and adds to the distance that was asked for. The figures
 * are multiples of what is allowed. */
static void check_face(const trial *t, const soup *s, size_t first, size_t end)
{
    uint32_t number = s->triangles[first].surface;
    const loft_face *face = &t->model->faces.faces[number];
    double excused = fmax(largest_edge_tolerance(face), FLOAT_ROUNDING * t->wanted.diagonal);
    double allowed = TOLERANCE * t->wanted.diagonal + excused;

    double fold = 0;
    for (size_t k = first; k < end; k++)
        fold = fmax(fold, fold_width(&s->triangles[k]));
    if (fold > excused)
        report_face(t, number, "is folded", fold / excused, NULL);

    double distance = 0;
    size_t step = (end - first - 1) / SAMPLES_A_FACE + 1;
    for (size_t k = first; k < end; k += step)
        distance = fmax(distance,
                        triangle_error(&s->triangles[k], s->origin, surface_jet, &face->surface));
    if (distance > allowed)
        report_face(t, number, "is off its surface", distance / allowed, NULL);
}

static void check_faces(const trial *t)
{
    for (uint32_t f = 0; f < t->model->faces.count; f++)
        if (loft_patches_face_error(t->faces, f))
            report_face(t, f, "is left out", 1, loft_patches_face_error(t->faces, f));
    soup s = soup_of(t->mesh);
    for (size_t first = 0, end = 0; first < s.count; first = end) {
        while (end < s.count && s.triangles[end].surface == s.triangles[first].surface)
            end++;
        check_face(t, &s, first, end);
    }
    soup_free(&s);
}

static void check_whole(const trial *t)
{
    const loft_summary *got = &t->summary;
    char measures[100];
    snprintf(measures, sizeof measures, "%.7g\t%.7g\t%.7g", t->wanted.diagonal, got->area,
             got->volume);
    report(t, "triangles", (double)got->triangles, measures);
    if (t->model->missing)
        report(t, "content is missing", 1, t->model->missing);
    if (got->open_edges || (t->wanted.closed && !got->closed))
        report(t, "open edges", fmax((double)got->open_edges, 1), NULL);
    double area_error = t->wanted.area > 0 ? fabs(got->area / t->wanted.area - 1) : 0;
    if (area_error > AREA_SLACK)
        report(t, "wrong area", area_error, NULL);
    double volume_error = t->wanted.volume > 0 ? fabs(got->volume / t->wanted.volume - 1) : 0;
    if (got->closed && volume_error > VOLUME_SLACK)
        report(t, "wrong volume", volume_error, NULL);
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

static void check(loft_context *loft, reference wanted)
{
    trial t = {.wanted = wanted};
    loft_error error;
    loft_mesh_desc layout = {.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL) |
                                           LOFT_BIT(LOFT_UV)};
    const loft_load_desc for_loft = {wanted.file, .flags = LOFT_NO_HIDDEN};
    const loft_occt_desc for_occt = {.flags = LOFT_NO_HIDDEN};
    if (uses_own_reader ? loft_model_load(&for_loft, &t.model, &error)
                        : loft_occt_read(wanted.file, &for_occt, &t.model, &error)) {
        report(&t, "cannot be read", 1, error.message);
    } else if (loft_patches_create_faces(loft, &t.model->faces, &t.faces) ||
               loft_mesh_create(loft, &layout, &t.mesh) || !mesh_as_asked(&t)) {
        report(&t, "cannot be meshed", 1, loft_context_error(loft));
    } else {
        check_whole(&t);
        check_faces(&t);
    }
    loft_mesh_destroy(t.mesh);
    loft_patches_destroy(t.faces);
    loft_model_destroy(t.model);
}

static reference parse_line(char *line)
{
    const char *columns[6];
    for (size_t k = 0; k < 6; k++)
        columns[k] = line ? strsep(&line, "\t\n") : "-";
    return (reference){columns[0], strcmp(columns[2], "yes") == 0, strtod(columns[3], NULL),
                       strtod(columns[4], NULL), strtod(columns[5], NULL)};
}

int main(int argc, char **argv)
{
    uses_own_reader = argc > 1 && !strcmp(argv[1], "loft");
    headless gl;
    loft_context *loft;
    loft_error error;
    if (!headless_open(&gl, &(headless_desc){0}, &error) ||
        loft_context_create(NULL, &loft, &error)) {
        fprintf(stderr, "check-shapes: %s\n", error.message);
        return EXIT_FAILURE;
    }
    for (char line[5000]; fgets(line, sizeof line, stdin);)
        check(loft, parse_line(line));
    loft_context_destroy(loft);
    return EXIT_SUCCESS;
}
