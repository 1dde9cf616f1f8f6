/* An old program's frame: a lit, trimmed surface is sent again through GLU's calls, and drawn. */
#include "bench.h"

#include <GL/glu.h>
#include <math.h>

enum { SIDE = 8, KNOTS = SIDE + 4, CIRCLE = 9, PICTURE = 256, MOST_VERTICES = 1000000 };

typedef struct frame {
    float points[SIDE * SIDE][3], knots[KNOTS], hole[CIRCLE][3];
    loft_nurbs exact;
    GLUnurbs *theirs;
    loft_glu *ours;
} frame;

/* libGLU joins the points of a polygon by chords at any tolerance, so the border comes cut fine. */
enum { CUTS = 100, BORDER = 4 * CUTS + 1 };
static float border[BORDER][2];
static float hole_knots[CIRCLE + 3] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};

/* x and y are linear in u and v, so a vertex tells its own parameters. */
static void make_surface(frame *f)
{
    static double points[SIDE * SIDE][3], knots[KNOTS];
    uint64_t seed = 5;
    for (int k = 0; k < KNOTS; k++)
        knots[k] = f->knots[k] = fminf(fmaxf((float)(k - 3) / (SIDE - 3), 0), 1);
    for (int k = 0; k < SIDE * SIDE; k++) {
        const float *along[2] = {f->knots + k % SIDE, f->knots + k / SIDE};
        for (int d = 0; d < 3; d++)
            points[k][d] = f->points[k][d] = d < 2 ? (along[d][1] + along[d][2] + along[d][3]) / 3
                                                   : (float)random_between(&seed, -0.15, 0.15);
    }
    for (int k = 0; k < CIRCLE; k++) {
        float weight = k % 2 ? sqrtf(0.5F) : 1, angle = -(float)(PI / 4) * (float)(k % 8);
        f->hole[k][0] = 0.5F * weight + 0.22F * cosf(angle);
        f->hole[k][1] = 0.5F * weight + 0.22F * sinf(angle);
        f->hole[k][2] = weight;
    }
    for (int k = 0; k < BORDER; k++) {
        float along = (float)(k % CUTS) / CUTS;
        const float sides[5][2] = {{along, 0}, {1, along}, {1 - along, 1}, {0, 1 - along}, {0, 0}};
        border[k][0] = sides[k / CUTS][0];
        border[k][1] = sides[k / CUTS][1];
    }
    f->exact =
        (loft_nurbs){{4, 4}, {SIDE, SIDE}, {knots, knots}, {KNOTS, KNOTS}, .points = points[0]};
}

static void run_theirs(void *data)
{
    frame *f = data;
    gluBeginSurface(f->theirs);
    gluNurbsSurface(f->theirs, KNOTS, f->knots, KNOTS, f->knots, 3, 3 * SIDE, f->points[0], 4, 4,
                    GL_MAP2_VERTEX_3);
    gluBeginTrim(f->theirs);
    gluPwlCurve(f->theirs, BORDER, border[0], 2, GLU_MAP1_TRIM_2);
    gluEndTrim(f->theirs);
    gluBeginTrim(f->theirs);
    gluNurbsCurve(f->theirs, CIRCLE + 3, hole_knots, 3, f->hole[0], 3, GLU_MAP1_TRIM_3);
    gluEndTrim(f->theirs);
    gluEndSurface(f->theirs);
}

static void run_ours(void *data)
{
    frame *f = data;
    loft_glu_begin_surface(f->ours);
    loft_glu_nurbs_surface(f->ours, KNOTS, f->knots, KNOTS, f->knots, 3, 3 * SIDE, f->points[0], 4,
                           4, GL_MAP2_VERTEX_3);
    loft_glu_begin_trim(f->ours);
    loft_glu_pwl_curve(f->ours, BORDER, border[0], 2, GLU_MAP1_TRIM_2);
    loft_glu_end_trim(f->ours);
    loft_glu_begin_trim(f->ours);
    loft_glu_nurbs_curve(f->ours, CIRCLE + 3, hole_knots, 3, f->hole[0], 3, GLU_MAP1_TRIM_3);
    loft_glu_end_trim(f->ours);
    loft_glu_end_surface(f->ours);
}

typedef struct quality {
    double error, worst; /* the first is the mean by area of the triangles' errors */
    size_t triangles;
} quality;

static quality judge(frame *f, void (*run)(void *))
{
    capture drawn = capture_new(true, MOST_VERTICES);
    capture_begin(&drawn, 3);
    run(f);
    capture_end(&drawn, 3);
    quality q = {.triangles = drawn.count / 3};
    double area = 0;
    for (size_t first = 0; first < drawn.count; first += 3) {
        triangle t = {0};
        for (size_t k = 0; k < 9; k++)
            t.at[k / 3].position[k % 3] = drawn.vertices[first + k / 3].position[k % 3];
        for (size_t k = 0; k < 6; k++)
            t.at[k / 2].uv[k % 2] = t.at[k / 2].position[k % 2];
        double error = triangle_error(&t, (vec){0}, nurbs_jet, &f->exact);
        double weight = soup_area(&(soup){.triangles = &t, .count = 1});
        q.worst = fmax(q.worst, error);
        q.error += weight * error;
        area += weight;
    }
    q.error /= area;
    glUseProgram(0);
    capture_free(&drawn);
    return q;
}

/* libGLU gets the fewest steps at which it is as near as Loft on average. Its worst triangles,
 * beside the trims, stay far off at any steps. */
static quality match_error(frame *f, double error)
{
    enum { LEAST_STEPS = 20, MOST_STEPS = 400, STRIDE = 5 };
    for (int steps = LEAST_STEPS; steps < MOST_STEPS; steps += STRIDE) {
        gluNurbsProperty(f->theirs, GLU_U_STEP, (float)steps);
        gluNurbsProperty(f->theirs, GLU_V_STEP, (float)steps);
        quality q = judge(f, run_theirs);
        if (q.error <= error)
            return q;
    }
    give_up("libGLU never comes within %g", error);
}

void glu_frame(void)
{
    const float tolerance = 0.0005F;
    static frame f;
    make_surface(&f);
    f.theirs = gluNewNurbsRenderer();
    f.ours = loft_glu_create();
    gluNurbsProperty(f.theirs, GLU_SAMPLING_METHOD, GLU_DOMAIN_DISTANCE);
    loft_glu_set_property(f.ours, GLU_SAMPLING_METHOD, GLU_OBJECT_PARAMETRIC_ERROR);
    loft_glu_set_property(f.ours, GLU_PARAMETRIC_TOLERANCE, tolerance);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    quality ours = judge(&f, run_ours), theirs = match_error(&f, ours.error);

    GLint usual;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &usual);
    bind_new_framebuffer(PICTURE, PICTURE, 0);
    glOrtho(0, 1, 0, 1, -1, 1);
    result r = {.name = "glu-frame", .vertices = (double)ours.triangles / 2, .bytes_a_vertex = 24};
    enter(&r, (contender){.name = "loft", .run = run_ours, .data = &f});
    enter(&r, (contender){.name = "glu", .run = run_theirs, .data = &f});
    result painted = r;
    glDisable(GL_RASTERIZER_DISCARD);
    race(&painted);
    glEnable(GL_RASTERIZER_DISCARD);
    race(&r);
    add_note(&r, "%.2f times with the rasteriser on; ",
             painted.contenders[1].seconds / painted.contenders[0].seconds);
    add_note(&r, "loft: %zu triangles, off by %.2g and at worst %.2g; glu: %zu, %.2g and %.2g",
             ours.triangles, ours.error, ours.worst, theirs.triangles, theirs.error, theirs.worst);
    weigh_error(&r, ours.worst, tolerance);
    report(&r);
    glLoadIdentity();
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)usual);
    glPopAttrib();
    gluDeleteNurbsRenderer(f.theirs);
    loft_glu_destroy(f.ours);
}
