/* Seeded sequences of calls, legal and not, on Mesa and on Loft. */
#include "eval/pair.h"

/* One run of a sequence. Without an evaluator, it goes to GL. */
typedef struct player {
    loft_eval *eval;
    uint64_t seed;
    int size; /* of the primitives that this sequence draws */
    double answers[40000];
    size_t count;
} player;

#define CALL(gl_name, name, ...)                                                                   \
    (p->eval ? loft_eval_##name(p->eval, __VA_ARGS__) : gl##gl_name(__VA_ARGS__))

static int32_t below(player *p, uint32_t limit)
{
    return (int32_t)random_below(&p->seed, limit);
}

static bool rarely(player *p)
{
    return below(p, 25) == 0;
}

static float number(player *p, int eighths)
{
    return (float)(below(p, (uint32_t)eighths + 1)) / 8;
}

static GLenum target(player *p, int dimensions)
{
    GLenum first = dimensions == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4;
    return rarely(p) ? first + 9 : first + (GLenum)(below(p, 3) ? below(p, 9) : 7 + below(p, 2));
}

static void note_error(player *p)
{
    p->answers[p->count++] = p->eval ? loft_eval_get_error(p->eval) : glGetError();
}

/* Nets are gently bent sheets with weights near 1, so that normals are well defined. */
static void define_map(player *p, int dimensions, GLenum which)
{
    static float floats[31 * 31 * 6];
    static double doubles[31 * 31 * 6];
    int32_t order[2], stride = rarely(p) ? below(p, 4) : 4 + below(p, 3);
    float ends[2][2];
    bool vertex = (which & 15) >= 7, big = below(p, 60) == 0, swapped = below(p, 2),
         wide = below(p, 2);
    for (int d = 0; d < 2; d++) {
        order[d] = rarely(p) ? 31 * below(p, 2)
                             : (vertex && dimensions == 2 ? 2 : 1) + below(p, big ? 29 : 5);
        int reversed = below(p, 4) == 0;
        ends[d][reversed] = -number(p, 2);
        ends[d][!reversed] = rarely(p) ? ends[d][reversed] : 1 + number(p, 4);
    }
    const int32_t steps[2] = {dimensions == 2 && swapped ? 31 * stride : stride,
                              swapped ? stride : 31 * stride};
    for (int k = 0; k < 4 * order[0] * (dimensions == 2 ? order[1] : 1); k++) {
        int i = k / 4 % order[0], j = k / 4 / order[0], at = i * steps[0] + j * steps[1] + k % 4;
        doubles[at] = floats[at] = (float)(k % 4 == 3   ? 8
                                           : k % 4 == 2 ? 0
                                                        : 8 * (k % 4 ? j : i)) /
                                       8 +
                                   number(p, 8) / (k % 4 == 3 ? 32.0F : 4);
    }
    if (dimensions == 1)
        wide ? CALL(Map1d, map1d, which, ends[0][0], ends[0][1], steps[0], order[0], doubles)
             : CALL(Map1f, map1f, which, ends[0][0], ends[0][1], steps[0], order[0], floats);
    else if (wide)
        CALL(Map2d, map2d, which, ends[0][0], ends[0][1], steps[0], order[0], ends[1][0],
             ends[1][1], steps[1], order[1], doubles);
    else
        CALL(Map2f, map2f, which, ends[0][0], ends[0][1], steps[0], order[0], ends[1][0],
             ends[1][1], steps[1], order[1], floats);
}

static void define_grid(player *p)
{
    int32_t un = rarely(p) ? -below(p, 2) : 3 + below(p, 4), vn = rarely(p) ? 0 : 3 + below(p, 4),
            form = below(p, 4);
    float a = number(p, 8), b = number(p, 8), c = number(p, 8), d = number(p, 8);
    if (form < 2)
        form ? CALL(MapGrid1f, map_grid1f, un, a, b) : CALL(MapGrid1d, map_grid1d, un, a, b);
    else
        form == 2 ? CALL(MapGrid2f, map_grid2f, un, a, b, vn, c, d)
                  : CALL(MapGrid2d, map_grid2d, un, a, b, vn, c, d);
}

static void set_current(player *p)
{
    float x = number(p, 8), y = number(p, 8), z = number(p, 8);
    CALL(Color4f, color4f, x, y, z, 0.5F);
    CALL(Normal3f, normal3f, y, z, x);
    CALL(TexCoord4f, tex_coord4f, z, x, y, 2);
}

static void query(player *p)
{
    static const GLenum names[] = {
        GL_MAX_EVAL_ORDER,     GL_MAP1_GRID_DOMAIN, GL_MAP2_GRID_DOMAIN, GL_MAP1_GRID_SEGMENTS,
        GL_MAP2_GRID_SEGMENTS, GL_AUTO_NORMAL,      GL_MAP2_NORMAL};
    static double doubles[3600];
    static float floats[3600];
    static int32_t integers[3600];
    GLenum which = target(p, 1 + below(p, 2)),
           what = GL_COEFF + (GLenum)(rarely(p) ? 3 : below(p, 3)),
           name = names[below(p, COUNT(names))];
    int32_t form = below(p, 10), room = below(p, 2) ? 14400 : 4 * below(p, 20);
    for (int k = 0; k < 40; k++)
        doubles[k] = floats[k] = (float)(integers[k] = -7);
    switch (form) {
    case 0:
        CALL(GetMapdv, get_mapdv, which, what, doubles);
        break;
    case 1:
        CALL(GetMapfv, get_mapfv, which, what, floats);
        break;
    case 2:
        CALL(GetMapiv, get_mapiv, which, what, integers);
        break;
    case 3:
        CALL(GetnMapdvARB, getn_mapdv, which, what, room, doubles);
        break;
    case 4:
        CALL(GetnMapfvARB, getn_mapfv, which, what, room, floats);
        break;
    case 5:
        CALL(GetnMapivARB, getn_mapiv, which, what, room, integers);
        break;
    case 6:
        CALL(GetDoublev, get_doublev, name, doubles);
        break;
    case 7:
        CALL(GetFloatv, get_floatv, name, floats);
        break;
    case 8:
        CALL(GetIntegerv, get_integerv, name, integers);
        break;
    default:
        integers[0] = p->eval ? loft_eval_is_enabled(p->eval, which) : glIsEnabled(which);
    }
    for (int k = 0; k < 40; k++)
        p->answers[p->count++] = doubles[k] + floats[k] + integers[k];
}

static void change_state(player *p)
{
    int32_t choice = below(p, 12), dimensions = 1 + below(p, 2);
    GLenum which = target(p, dimensions);
    if (choice < 4)
        define_map(p, dimensions, which);
    else if (choice < 7)
        CALL(Enable, enable, choice == 6 ? GL_AUTO_NORMAL : which);
    else if (choice == 7)
        CALL(Disable, disable, below(p, 3) ? which : GL_AUTO_NORMAL);
    else if (choice == 8)
        define_grid(p);
    else
        query(p);
}

static void add_vertex(player *p, int dimensions, bool plain)
{
    const float f[2] = {number(p, 8), number(p, 8)};
    const double d[2] = {f[0], f[1]};
    int32_t form = below(p, plain ? 7 : 5), i = below(p, 2), j = below(p, 2);
    switch (form + (form < 5 && dimensions == 2 ? 10 : 0)) {
    case 0:
        CALL(EvalCoord1f, coord1f, f[0]);
        break;
    case 1:
        CALL(EvalCoord1d, coord1d, d[0]);
        break;
    case 2:
        CALL(EvalCoord1fv, coord1fv, f);
        break;
    case 3:
        CALL(EvalCoord1dv, coord1dv, d);
        break;
    case 4:
        CALL(EvalPoint1, point1, i);
        break;
    case 10:
        CALL(EvalCoord2f, coord2f, f[0], f[1]);
        break;
    case 11:
        CALL(EvalCoord2d, coord2d, d[0], d[1]);
        break;
    case 12:
        CALL(EvalCoord2fv, coord2fv, f);
        break;
    case 13:
        CALL(EvalCoord2dv, coord2dv, d);
        break;
    case 14:
        CALL(EvalPoint2, point2, i, j);
        break;
    default:
        CALL(Vertex4f, vertex4f, f[0], f[1], (float)i, (float)(1 + j));
    }
}

/* Mesa corrupts the current values in an evaluation, so they are set again before each use. */
static void draw(player *p)
{
    static const GLenum first[] = {0, GL_POINTS, GL_LINES, GL_TRIANGLES}, kinds[] = {0, 1, 3, 6};
    int32_t dimensions = p->size == 3 || below(p, 2) ? 2 : 1, i1 = below(p, 2), i2 = below(p, 2),
            j1 = below(p, 2), j2 = below(p, 2), segments[2];
    GLenum mode = rarely(p) ? GL_FILL + (GLenum)dimensions - 1 : GL_POINT + (GLenum)p->size - 1;
    CALL(GetIntegerv, get_integerv, dimensions == 1 ? GL_MAP1_GRID_SEGMENTS : GL_MAP2_GRID_SEGMENTS,
         segments);
    i2 = rarely(p) ? -1 : segments[0] - i2;
    set_current(p);
    if (below(p, 2)) {
        dimensions == 1 ? CALL(EvalMesh1, mesh1, mode, i1, i2)
                        : CALL(EvalMesh2, mesh2, mode, i1, i2, j1, segments[1] - j2);
        return;
    }
    CALL(Begin, begin, first[p->size] + (GLenum)below(p, kinds[p->size]));
    for (int32_t left = below(p, 9), plain = below(p, 2); left > 0; left--) {
        if (plain)
            set_current(p);
        add_vertex(p, dimensions, plain);
        if (rarely(p))
            change_state(p);
    }
    p->eval ? loft_eval_end(p->eval) : glEnd();
}

static void reset_mesa(void)
{
    static const float ones[4] = {1, 1, 1, 1}, origin[4] = {0, 0, 0, 1};
    for (GLenum k = 0; k < 9; k++) {
        const float *point = k < 2 ? ones : k == 2 ? origin + 1 : origin;
        glMap1f(GL_MAP1_COLOR_4 + k, 0, 1, 4, 1, point);
        glMap2f(GL_MAP2_COLOR_4 + k, 0, 1, 4, 1, 0, 1, 4, 1, point);
    }
    /* These are the initial grids, but until they are set Mesa takes their step to be 0. */
    glMapGrid1f(1, 0, 1);
    glMapGrid2f(1, 0, 1, 1, 0, 1);
}

static void play(player *p)
{
    const float sheet[] = {0, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1, 1, 1, 1, 1};
    CALL(PushAttrib, push_attrib, GL_EVAL_BIT);
    CALL(Disable, disable, GL_AUTO_NORMAL);
    for (GLenum which = GL_MAP2_VERTEX_3; which <= GL_MAP2_VERTEX_4;
         which++) /* Mesa's normals need an order of 2 */
        CALL(Map2f, map2f, which, 0, 1, 4, 2, 0, 1, 8, 2, sheet);
    for (int step = 0; step < 40; step++) {
        if (step > 10 && below(p, 5) == 0)
            draw(p);
        else
            change_state(p);
        if (!p->eval) /* llvmpipe drops a batch of draws whose first is empty, so each goes alone */
            glFlush();
        if (below(p, 3))
            note_error(p);
    }
    note_error(p);
    p->eval ? loft_eval_pop_attrib(p->eval) : glPopAttrib();
}

START_TEST(two_thousand_sequences_agree)
{
    if (!has_mesa_to_judge("the seeded sequences"))
        return;
    pair *both = open_pair();
    static player mesa, ours;
    loft_mesh *list = new_mesh(0, LOFT_PRIMITIVE_DEFAULT);
    size_t vertices = 0, errors = 0;
    for (uint32_t sequence = 0; sequence < 2000; sequence++) {
        char name[40];
        snprintf(name, sizeof name, "sequence %u", sequence);
        mesa.seed = ours.seed = sequence;
        mesa.count = ours.count = 0;
        mesa.size = ours.size = 1 + (int)(sequence % 3);
        headless_use(&both->legacy);
        reset_mesa();
        capture_begin(&both->mesa, mesa.size);
        play(&mesa);
        capture_end(&both->mesa, mesa.size);

        headless_use(&gl);
        OK(loft_eval_create(loft, NULL, &ours.eval));
        capture_begin(&both->ours, ours.size);
        if (sequence % 2)
            OK(loft_eval_begin_list(ours.eval));
        play(&ours);
        if (sequence % 2) {
            OK(loft_eval_end_list(ours.eval, list));
            OK(loft_mesh_draw(list));
        }
        capture_end(&both->ours, ours.size);
        loft_eval_destroy(ours.eval);

        for (size_t k = 0; k < mesa.count; k++) {
            EXPECT(mesa.answers[k] == ours.answers[k], "%s, answer %zu: Mesa %g, Loft %g", name, k,
                   mesa.answers[k], ours.answers[k]);
            errors += mesa.answers[k] >= GL_INVALID_ENUM;
        }
        vertices += expect_same_capture(both, ours.size, true, name);
    }
    EXPECT(vertices > 20000 && errors > 2000, "only %zu vertices and %zu errors were compared",
           vertices, errors);
}
END_TEST

SUITE(mesa, two_thousand_sequences_agree)
