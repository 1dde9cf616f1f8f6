#include "step/samples.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

step_text small_assembly(void)
{
    step_text s = step_begin();
    int items[3];
    items[0] = step_turned(&s, "tip", (const double[][2]){{0, 0}, {2, 0}, {0, 3}}, 3);
    items[1] = step_box(&s, "block", vec_of(3, 0, 0), 2);
    items[2] = step_put(&s, "GEOMETRIC_CURVE_SET('',(#%d))", step_circle(&s, frame_at(0, 0, 5), 1));
    step_paint(&s, items[0], step_style(&s, 0xFF0000, 0.5));
    const step_product part = step_part(&s, "part", items, COUNT(items)),
                       top = step_part(&s, "top", NULL, 0);
    step_place(&s, top, part, "A1", frame_at(1, 2, 3));
    step_place(&s, top, part, "A2", (frame){{20, 0, 0}, {0, 1, 0}, {0, 0, 1}});
    step_end(&s);
    return s;
}

static int trimmed(step_text *s, int curve, double from, double to)
{
    return step_put(
        s, "TRIMMED_CURVE('',#%d,(PARAMETER_VALUE(%#G)),(PARAMETER_VALUE(%#G)),.T.,.PARAMETER.)",
        curve, from, to);
}

step_text odd_curves(void)
{
    step_text s = step_begin();
    int p[3], curves[8];
    p[0] = step_point(&s, vec_of(1, 0, 0));
    p[1] = step_point(&s, vec_of(1, 1, 0));
    p[2] = step_point(&s, vec_of(0, 1, 0));
    curves[0] = trimmed(&s, step_put(&s, "PARABOLA('',#%d,0.5)", s.world), 0, 1);
    curves[1] = trimmed(&s, step_put(&s, "HYPERBOLA('',#%d,2.,1.)", s.world), 0, 1);
    curves[2] = step_put(&s, "ELLIPSE('',#%d,3.,2.)", s.world);
    curves[3] = step_put(&s, "POLYLINE('',%s)", step_ids(&s, p, 3));
    curves[4] =
        step_put(&s,
                 "(BOUNDED_CURVE()B_SPLINE_CURVE(2,%s,.UNSPECIFIED.,.F.,.F.)"
                 "B_SPLINE_CURVE_WITH_KNOTS((3,3),(0.,1.),.UNSPECIFIED.)CURVE()GEOMETRIC_"
                 "REPRESENTATION_ITEM()"
                 "RATIONAL_B_SPLINE_CURVE((1.,0.707106781186548,1.))REPRESENTATION_ITEM(''))",
                 step_ids(&s, p, 3));
    const int up = step_direction(&s, vec_of(0, 0, 1));
    curves[5] = step_put(&s, "OFFSET_CURVE_3D('',#%d,0.5,.F.,#%d)", curves[4], up);
    const int there = step_put(&s, "COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#%d)", curves[3]);
    const int back = step_put(&s, "COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.F.,#%d)", curves[4]);
    curves[6] = step_put(&s, "COMPOSITE_CURVE('',(#%d,#%d),.F.)", there, back);
    curves[7] = p[1];
    step_part(
        &s, "sketch",
        (int[]){step_put(&s, "GEOMETRIC_CURVE_SET('',%s)", step_ids(&s, curves, COUNT(curves)))},
        1);
    step_end(&s);
    return s;
}

step_text tetrahedron(void)
{
    step_text s = step_begin();
    const int points =
        step_put(&s, "COORDINATES_LIST('',4,((0.,0.,0.),(3.,0.,0.),(0.,3.,0.),(0.,0.,3.)))");
    const int slope =
        step_put(&s, "TRIANGULATED_FACE('',#%d,3,((1.,1.,1.)),$,(2,3,4),((1,2,3)))", points);
    const int rest =
        step_put(&s, "COMPLEX_TRIANGULATED_FACE('',#%d,4,(),$,(),((2,1,3)),((1,2,4,3)))", points);
    step_part(&s, "mesh", (int[]){step_put(&s, "TESSELLATED_SOLID('',(#%d,#%d),$)", slope, rest)},
              1);
    step_end(&s);
    return s;
}

step_text hidden_cubes(void)
{
    static const char *const names[] = {"shown", "by style", "by layer"};
    step_text s = step_begin();
    int cubes[3];
    for (int k = 0; k < 3; k++)
        cubes[k] = step_box(&s, names[k], vec_of(40 * k, 0, 0), 10 * (k + 1));
    const int styled = step_paint(&s, cubes[1], step_style(&s, 0x00FF00, 0));
    const int layer = step_put(&s, "PRESENTATION_LAYER_ASSIGNMENT('off','',(#%d))", cubes[2]);
    step_put(&s, "INVISIBILITY((#%d,#%d))", styled, layer);
    step_part(&s, "cubes", cubes, COUNT(cubes));
    step_end(&s);
    return s;
}

/* A blue pane above a red one, each half clear, and a green cube below both. The order in the file
 * is not that of their heights. */
static step_text panes(void)
{
    static const struct {
        unsigned rgb;
        double z, side, transparency;
    } layers[] = {{0xFF0000, 10, 20, 0.5}, {0x0000FF, 20, 20, 0.5}, {0x00FF00, 0, 5, 0}};
    step_text s = step_begin();
    int solids[COUNT(layers)];
    for (size_t k = 0; k < COUNT(layers); k++) {
        const double side = layers[k].side;
        const step_plate pane = {{-side / 2, -side / 2, layers[k].z}, .size = {side, side, 1}};
        solids[k] = step_put(&s, "MANIFOLD_SOLID_BREP('',#%d)", step_plate_shell(&s, pane));
        step_paint(&s, solids[k], step_style(&s, layers[k].rgb, layers[k].transparency));
    }
    step_part(&s, "panes", solids, COUNT(solids));
    step_end(&s);
    return s;
}

/* A pin, placed 32 x 32 x 32 times. */
static step_text many_pins(void)
{
    enum { ROW = 32 };
    step_text s = step_begin();
    const int pin = step_turned(&s, "", (const double[][2]){{0, 0}, {1, 0}, {1, 2}, {0, 2}}, 4);
    step_product inner = step_part(&s, "pin", &pin, 1);
    for (int axis = 0; axis < 3; axis++) {
        const step_product outer = step_part(&s, "row", NULL, 0);
        for (int k = 0; k < ROW; k++)
            step_place(&s, outer, inner, "",
                       frame_at(3 * k * (axis == 0), 3 * k * (axis == 1), 3 * k * (axis == 2)));
        inner = outer;
    }
    step_end(&s);
    return s;
}

static step_product turned_part(step_text *s, const char *name, unsigned rgb,
                                const double outline[][2], size_t count)
{
    const int solid = step_turned(s, "", outline, count);
    step_paint(s, solid, step_style(s, rgb, 0));
    return step_part(s, name, &solid, 1);
}

static step_product ball_bearing(step_text *s)
{
    enum { BALLS = 14 };
    static const double inner[][2] = {{10, 0}, {14, 0}, {14, 3},  {12, 5},
                                      {12, 7}, {14, 9}, {14, 12}, {10, 12}};
    static const double outer[][2] = {{18, 0}, {22, 0}, {22, 12}, {18, 12},
                                      {18, 9}, {20, 7}, {20, 5},  {18, 3}};
    const int solid = step_ball(s, "", vec_of(0, 0, 0), 3.5);
    step_paint(s, solid, step_style(s, 0xE8E8F0, 0));
    const step_product bearing = step_part(s, "ball bearing", NULL, 0),
                       ball = step_part(s, "ball", &solid, 1);
    step_place(s, bearing, turned_part(s, "inner race", 0xE0B050, inner, COUNT(inner)), "",
               frame_at(0, 0, 0));
    step_place(s, bearing, turned_part(s, "outer race", 0xE0B050, outer, COUNT(outer)), "",
               frame_at(0, 0, 0));
    for (int k = 0; k < BALLS; k++)
        step_place(s, bearing, ball, "",
                   frame_at(16 * cos(2 * PI * k / BALLS), 16 * sin(2 * PI * k / BALLS), 6));
    return bearing;
}

/* A shaft with a pulley, in two bearings, in a housing on a plate. */
static step_text spindle(void)
{
    static const double housing[][2] = {{22, 0},  {34, 0},  {34, 6},  {28, 12}, {28, 52}, {26, 54},
                                        {22, 54}, {22, 42}, {19, 42}, {19, 12}, {22, 12}};
    static const double shaft[][2] = {{0, 0},   {10, 0}, {10, 12}, {12, 12}, {12, 42}, {10, 42},
                                      {10, 58}, {8, 58}, {8, 80},  {6, 82},  {0, 82}};
    static const double pulley[][2] = {{8, 58},  {14, 58}, {14, 62}, {32, 62}, {32, 64},
                                       {26, 67}, {26, 69}, {32, 72}, {32, 74}, {22, 74},
                                       {20, 70}, {14, 70}, {14, 76}, {8, 76}};
    static const double bolt[][2] = {{0, -14}, {3, -14}, {4, -13}, {4, 0}, {7, 0},
                                     {7, 5},   {6, 6},   {3, 6},   {3, 3}, {0, 2}};
    step_text s = step_begin();
    const step_product top = step_part(&s, "spindle", NULL, 0), bearing = ball_bearing(&s);
    const int shell = step_plate_shell(&s, (step_plate){{-66, -44, -8}, {132, 88, 8}, 3, 2, 4});
    const int plate = step_put(&s, "MANIFOLD_SOLID_BREP('',#%d)", shell);
    step_paint(&s, plate, step_style(&s, 0x98A4B0, 0));
    step_place(&s, top, step_part(&s, "base plate", &plate, 1), "", frame_at(0, 0, 0));
    step_place(&s, top, turned_part(&s, "housing", 0x5090D0, housing, COUNT(housing)), "",
               frame_at(0, 0, 0));
    step_place(&s, top, bearing, "lower", frame_at(0, 0, 0));
    step_place(&s, top, bearing, "upper", frame_at(0, 0, 42));
    step_place(&s, top, turned_part(&s, "shaft", 0x70B878, shaft, COUNT(shaft)), "",
               frame_at(0, 0, 0));
    step_place(&s, top, turned_part(&s, "pulley", 0xD86850, pulley, COUNT(pulley)), "",
               frame_at(0, 0, 0));
    const step_product screw = turned_part(&s, "bolt", 0x707078, bolt, COUNT(bolt));
    for (int k = 0; k < 4; k++)
        step_place(&s, top, screw, (char[]){'B', (char)('1' + k), 0},
                   frame_at(k & 1 ? 44 : -44, k & 2 ? 22 : -22, 0));
    step_end(&s);
    return s;
}

const step_sample step_samples[] = {{"small", small_assembly},
                                    {"curves", odd_curves},
                                    {"tetrahedron", tetrahedron},
                                    {"hidden", hidden_cubes},
                                    {"panes", panes},
                                    {"pins", many_pins},
                                    {"spindle", spindle},
                                    {NULL, NULL}};

/* ---- Mutation ---- */

static bool is_in_token(char c)
{
    return c && !strchr("(),=;\n", c);
}

/* Gives the length of the token round a random place. */
static size_t pick_token(const char *text, size_t size, uint64_t *seed, size_t *start)
{
    size_t end = *start = random_below(seed, (uint32_t)size);
    while (*start && is_in_token(text[*start - 1]))
        --*start;
    while (end < size && is_in_token(text[end]))
        end++;
    return end - *start;
}

/* A token mostly gives way to another of the file's that starts alike, so that the text still
 * parses, and the deeper layers get their share. */
size_t mutate_step(char *text, size_t size, size_t room, uint64_t *seed)
{
    enum { TRIES = 20, LONGEST = 80 };
    static const char *const odd[] = {
        "0.", "-1.", "1.E-300",      "1.E15", "1.E400", "4294967296",       "2",        "$",
        "()", ".F.", "'\\X2\\D83D'", "#0",    "((((",   "3.14159265358979", "1.0000001"};
    size_t start, other;
    if (!size)
        return 0;
    const size_t length = pick_token(text, size, seed, &start);
    char token[LONGEST];
    snprintf(token, sizeof token, "%s", odd[random_below(seed, COUNT(odd))]);
    for (int tries = random_below(seed, 4) && length ? TRIES : 0; tries > 0; tries--) {
        const size_t own = pick_token(text, size, seed, &other);
        if (own && own < LONGEST && (text[other] & 0x70) == (text[start] & 0x70)) {
            memcpy(token, text + other, own);
            token[own] = '\0';
            break;
        }
    }
    const size_t fresh = strlen(token);
    if (size - length + fresh > room)
        return size;
    memmove(text + start + fresh, text + start + length, size - start - length);
    memcpy(text + start, token, fresh); // NOLINT(bugprone-not-null-terminated-result)
    return size - length + fresh;
}
