/* Prepares a quilt of faces on many threads, twice at once, and reads STEP on both. It needs no GL
 * and no Open CASCADE, so that all of it can be built with ThreadSanitizer. */
#include "step/samples.h"

#include <loft/io.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 12, CORNERS = SIDE + 1, THREADS = 6, BALLS = 40 };

static double vertices[CORNERS][CORNERS][3];
static loft_edge edges[2][CORNERS][CORNERS]; /* round the cylinder, and along it */
static loft_trim trims[SIDE * SIDE][5];
static loft_loop loops[SIDE * SIDE][2];
static loft_face faces[SIDE * SIDE + BALLS]; /* each ball is a body, which one thread takes alone */

/* Uneven steps, so that faces cut the edges that they share. */
static double angle_at(int column)
{
    return 6.0 * column * column / (SIDE * SIDE);
}

static void make_edges(int i, int j)
{
    double *at = vertices[i][j];
    at[0] = cos(angle_at(i));
    at[1] = sin(angle_at(i));
    at[2] = j;
    if (i < SIDE)
        edges[0][i][j] = (loft_edge){{LOFT_CURVE_ELLIPSE, .origin = {0, 0, j}, .x = {1},
                                      .y = {0, 1}, .range = {angle_at(i), angle_at(i + 1)}},
                                     .ends = {at, vertices[i + 1][j]}};
    if (j < SIDE)
        edges[1][i][j] = (loft_edge){{LOFT_CURVE_LINE, .origin = {at[0], at[1], j}, .x = {0, 0, 1}},
                                     .ends = {at, vertices[i][j + 1]}};
}

static void make_face(int i, int j)
{
    int f = i * SIDE + j;
    double u = angle_at(i), width = angle_at(i + 1) - u;
    loft_trim *t = trims[f];
    t[0] = (loft_trim){{LOFT_CURVE_LINE, .origin = {u, j}, .x = {width}}, .edge = &edges[0][i][j]};
    t[1] = (loft_trim){{LOFT_CURVE_LINE, .origin = {u + width, j}, .x = {0, 1}},
                       .edge = &edges[1][i + 1][j]};
    t[2] = (loft_trim){{LOFT_CURVE_LINE, .origin = {u + width, j + 1}, .x = {-width}},
                       .edge = &edges[0][i][j + 1]};
    t[3] =
        (loft_trim){{LOFT_CURVE_LINE, .origin = {u, j + 1}, .x = {0, -1}}, .edge = &edges[1][i][j]};
    t[4] = (loft_trim){.curve = {LOFT_CURVE_ELLIPSE, .origin = {u + width / 2, j + 0.5},
                                 .x = {width * (0.3 + 0.025 * j)},
                                 .y = {0, 0.4}}}; /* some cross the border */
    loops[f][0] = (loft_loop){4, t};
    loops[f][1] = (loft_loop){1, t + 4};
    faces[f] =
        (loft_face){{LOFT_SURFACE_CYLINDER, .radius = 1}, .loop_count = 2, .loops = loops[f]};
}

static void *prepare(void *error)
{
    const step_text text = small_assembly();
    loft_model *model;
    loft_model_load(&(loft_load_desc){"threads", text.at, text.size, .encoding = "gbk"}, &model,
                    error);
    free(text.at);
    if (!model)
        return NULL;
    loft_model_destroy(model);
    loft_prepared *prepared;
    loft_prepare_faces(&(loft_faces_desc){.count = SIDE * SIDE + BALLS, .faces = faces},
                       &(loft_prepare_desc){.tasks.threads = THREADS}, &prepared, error);
    loft_prepared_destroy(prepared);
    return prepared ? error : NULL;
}

int main(void)
{
    for (int k = 0; k < CORNERS * CORNERS; k++)
        make_edges(k / CORNERS, k % CORNERS);
    for (int k = 0; k < SIDE * SIDE; k++)
        make_face(k / SIDE, k % SIDE);
    for (int k = 0; k < BALLS; k++)
        faces[SIDE * SIDE + k] = (loft_face){.surface = {LOFT_SURFACE_SPHERE, .radius = 1 + k}};
    pthread_t other;
    loft_error errors[2] = {{0}};
    void *theirs = NULL;
    if (pthread_create(&other, NULL, prepare, &errors[1]) == 0 && prepare(&errors[0]) &&
        pthread_join(other, &theirs) == 0 && theirs)
        return EXIT_SUCCESS;
    fprintf(stderr, "failed: %s%s\n", errors[0].message, errors[1].message);
    return EXIT_FAILURE;
}
