#include "tess/awkward.h"

typedef struct maker {
    awkward *a;
    uint64_t seed;
    uint32_t columns, rows;
} maker;

static double between(maker *m, double low, double high)
{
    return random_between(&m->seed, low, high);
}

/* True once in `times`, and the story then says `what`. */
static bool sometimes(maker *m, uint32_t times, const char *what)
{
    if (random_below(&m->seed, times))
        return false;
    size_t used = strlen(m->a->story);
    snprintf(m->a->story + used, sizeof m->a->story - used, " %s", what);
    return true;
}

static uint32_t random_order(maker *m)
{
    uint32_t kind = random_below(&m->seed, 40);
    return kind == 0 ? 1 + random_below(&m->seed, LOFT_MAX_ORDER)
                     : 2 + random_below(&m->seed, kind < 8 ? 7 : 3);
}

/* Ascending from 0 to 1. Crowded values make the speed uneven, and one that steps back a fold. */
static void space_out(maker *m, double *values, uint32_t count)
{
    double unevenness = sometimes(m, 3, "uneven") ? between(m, 0, 4) : 0;
    uint32_t back = sometimes(m, 10, "fold") ? random_below(&m->seed, count) : count;
    values[0] = 0;
    double reach = 1e-9;
    for (uint32_t i = 1; i < count; i++) {
        double step = i == back ? between(m, -1.5, 0) : exp(-unevenness * between(m, 0, 1));
        values[i] = values[i - 1] + step;
        reach = fmax(reach, fabs(values[i]));
    }
    for (uint32_t i = 0; i < count; i++)
        values[i] /= reach;
}

/* A rectangle that may be thin, sheared, tapered, bent in its plane, curved or twisted out of it.
 */
static void lay_sheet(maker *m)
{
    double across[LOFT_MAX_ORDER], up[LOFT_MAX_ORDER];
    space_out(m, across, m->columns);
    space_out(m, up, m->rows);
    double width = sometimes(m, 3, "thin") ? pow(10, between(m, -3, -0.5)) : between(m, 0.3, 1);
    double shear = sometimes(m, 3, "sheared") ? between(m, -1.5, 1.5) : 0;
    double taper = sometimes(m, 4, "tapered") ? between(m, 0, 1) : 0;
    double bend = sometimes(m, 3, "bent") ? between(m, -2.5, 2.5) : 1e-3;
    double wave = sometimes(m, 5, "wavy") ? between(m, 0, 0.3) : 0;
    double twist = sometimes(m, 5, "twisted") ? between(m, -3, 3) : 0;
    double height = sometimes(m, 4, "flat") ? 0 : pow(10, between(m, -2, 0.3));
    double noise = sometimes(m, 3, "noisy") ? pow(10, between(m, -2.5, 0)) : 0;
    double form[3];
    for (int k = 0; k < 3; k++)
        form[k] = random_below(&m->seed, 4) ? between(m, -height, height) : 0;

    for (uint32_t k = 0; k < m->columns * m->rows; k++) {
        double s = across[k % m->columns] - 0.5, t = up[k / m->columns];
        double x = s * (1 - taper * t) + shear * t + noise * between(m, -1, 1) / m->columns;
        double y = width * (t + noise * between(m, -1, 1) / m->rows) + wave * sin(7 * s);
        double z = form[0] * x * x + form[1] * x * t + form[2] * t * t;
        z += noise * between(m, -height, height);
        double turned_y = y * cos(twist * x) - z * sin(twist * x);
        double *p = m->a->points[k];
        p[0] = (1 / bend - turned_y) * sin(bend * x);
        p[1] = 1 / bend - (1 / bend - turned_y) * cos(bend * x);
        p[2] = y * sin(twist * x) + z * cos(twist * x);
    }
}

static void copy_point(maker *m, uint32_t to, uint32_t from)
{
    memcpy(m->a->points[to], m->a->points[from], sizeof m->a->points[0]);
}

static void degenerate(maker *m)
{
    uint32_t columns = m->columns, rows = m->rows, last_row = (rows - 1) * columns;
    if (rows > 1 && sometimes(m, 6, "pole"))
        for (uint32_t i = 0; i < columns; i++)
            copy_point(m, last_row + i, last_row + columns / 2);
    if (columns > 2 && sometimes(m, 12, "pole-u"))
        for (uint32_t j = 0; j < rows; j++)
            copy_point(m, j * columns, rows / 2 * columns);
    if (columns > 2 && sometimes(m, 12, "stop"))
        for (uint32_t j = 0; j < rows; j++)
            copy_point(m, j * columns + columns - 2, j * columns + columns - 1);
    if (columns > 1 && sometimes(m, 12, "corner"))
        copy_point(m, 1, 0);
    if (columns == 4 && sometimes(m, 10, "cusp")) { /* the middle of this cubic is one */
        for (uint32_t j = 0; j < rows; j++) {
            double(*p)[3] = m->a->points + (size_t)j * columns;
            for (int c = 0; c < 3; c++)
                p[2][c] = p[0][c] + p[1][c] - p[3][c];
        }
    }
}

static void weigh(maker *m)
{
    static const double decades[] = {0.1, 0.2, 0.3, 0.5, 1, 2}; /* either side of 1 */
    double range = decades[random_below(&m->seed, COUNT(decades))];
    bool product = sometimes(m, 2, "product");
    double *w = m->a->weights;
    for (uint32_t k = 0; k < m->columns * m->rows; k++) {
        uint32_t i = k % m->columns, row_start = k - i;
        w[k] = pow(10, between(m, -range, range));
        if (product && i && row_start)
            w[k] = fmin(fmax(w[i] * w[row_start] / w[0], 0.01), 100);
    }
    m->a->patch.weights = w;
}

/* Turns it out of the axes, and may swap u and v. */
static void turn(maker *m)
{
    static double before[LOFT_MAX_ORDER * LOFT_MAX_ORDER][3];
    memcpy(before, m->a->points, sizeof before[0] * m->columns * m->rows);
    bool swap = m->a->patch.order[1] && sometimes(m, 2, "swapped");
    for (uint32_t k = 0; k < m->columns * m->rows; k++) {
        const double *p = before[k];
        double *q = m->a->points[swap ? k % m->columns * m->rows + k / m->columns : k];
        q[0] = (2 * p[0] + 2 * p[1] - p[2]) / 3;
        q[1] = (2 * p[1] + 2 * p[2] - p[0]) / 3;
        q[2] = (2 * p[2] + 2 * p[0] - p[1]) / 3;
    }
    if (swap) {
        *m = (maker){m->a, m->seed, m->rows, m->columns};
        m->a->patch = bezier(m->columns, m->rows, m->a->points[0]);
    }
}

void make_awkward(awkward *a, bool curve, uint64_t seed)
{
    maker m = {.a = a, .seed = seed};
    m.columns = random_order(&m);
    m.rows = curve ? 1 : random_order(&m);
    a->patch = bezier(m.columns, curve ? 0 : m.rows, a->points[0]);
    snprintf(a->story, sizeof a->story, "%u x %u", m.columns, m.rows);
    lay_sheet(&m);
    if (sometimes(&m, 12, "scrambled"))
        for (uint32_t k = 0; k < 3 * m.columns * m.rows; k++)
            a->points[k / 3][k % 3] = between(&m, -0.5, 0.5);
    degenerate(&m);
    turn(&m);
    if (sometimes(&m, 2, "rational"))
        weigh(&m);
}
