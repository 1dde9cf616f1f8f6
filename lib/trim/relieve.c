/* Divides a face further where a cell would need very many triangles not to fold. */
#include "trim/quads.h"

#include "trim/uses.h"

/* Dividing does not help where the surface is singular, so it must stop. */
enum { MOST_ROUNDS = 7, MOST_LINES = 112 };

/* A triangle that needs more quadrilaterals than SQUARING_COST costs more than a line of the
 * lattice. Such savings must leave rounds and lines for the strained cells. */
enum { SQUARING_COST = 5, SQUARING_ROUNDS = 3, SQUARING_LINES = 48 };

/* Adds a line to the lattice, unless one is within `slack`. */
static bool add_line(lf_face *face, int d, lf_line line, double slack)
{
    size_t count = face->lines[d].count, below = lf_lines_below(face->lines[d].at, count, line.at);
    if (face->relief_lines == MOST_LINES || !below || below == count ||
        line.at - face->lines[d].at[below - 1].at <= slack ||
        face->lines[d].at[below].at - line.at <= slack)
        return false;
    face->relief_lines++;
    LF_PUSH(face->model->arena, face->lines[d], line);
    lf_line *place = face->lines[d].at + below;
    memmove(place + 1, place, (count - below) * sizeof line);
    *place = line;
    lf_cut_at_lines(face, d, below, 1);
    return true;
}

/* A line round the pole, which no cell may cross, leaves it only cells that are square to it. */
static bool add_collar(lf_face *face, const lf_quad *q, const lf_vertex *pole)
{
    int d = 2 - pole->pole;
    double from = lf_part_of(pole->uv, d), nearest = HUGE_VAL;
    for (int k = 0; k < 4; k++) {
        double off = lf_part_of(q->corners[k], d) - from;
        if (!face->vertices.at[q->vertices[k]].pole && fabs(off) < fabs(nearest))
            nearest = off;
    }
    return add_line(face, d, (lf_line){from + nearest / 2, true}, fabs(nearest) / 4);
}

static bool halve_curve(lf_face *face, const lf_piece *piece)
{
    if (piece->t[1] - piece->t[0] < 2 * LF_HAIRLINE)
        return false;
    const lf_use *use = &face->uses.at[piece->use];
    if (lf_cut_before(use->edge, piece->t[1]) == lf_cut_before(use->edge, piece->t[0]) + 1)
        lf_cut_use(face, use, (piece->t[0] + piece->t[1]) / 2);
    return true;
}

static lf_box box_of(const lf_quad *q)
{
    lf_box box = LF_EMPTY_BOX;
    for (int k = 0; k < 4; k++)
        lf_box_add(&box, q->corners[k]);
    return box;
}

/* A vertex off the lattice makes triangles, which lean where the lattice's rectangles would not. */
static bool square_up(lf_face *face, const lf_quad *q)
{
    lf_box box = box_of(q);
    lf_vec extent = lf_sub(box.high, box.low);
    bool changed = false;
    for (int k = 0; k < 8; k++)
        changed |= add_line(face, k % 2, (lf_line){lf_part_of(q->corners[k / 2], k % 2), false},
                            0.1 * lf_part_of(extent, k % 2));
    return changed;
}

/* Half the length has a quarter of the bow. */
static bool shorten(lf_face *face, const lf_quad *q)
{
    lf_box box = box_of(q);
    lf_vec extent = lf_sub(box.high, box.low), middle = lf_add_scaled(box.low, extent, 0.5);
    lf_jet jet = lf_face_jet(face, middle, 1);
    int d = lf_length(jet.dv) * extent.y > lf_length(jet.du) * extent.x;
    return add_line(face, d, (lf_line){lf_part_of(middle, d), false}, 0.05 * lf_part_of(extent, d));
}

static bool relieve(lf_face *face, const lf_quad *q)
{
    const lf_vertex *pole = lf_quad_pole(face, q);
    if (!q->swerve.strained)
        return q->collapsed && !pole && !q->curve &&
               lf_swerve_cost(&q->swerve) > (float)SQUARING_COST &&
               face->relief_rounds < SQUARING_ROUNDS && face->relief_lines < SQUARING_LINES &&
               square_up(face, q);
    if (pole)
        return add_collar(face, q, pole);
    if (q->curve && q->swerve.in_step[0])
        return halve_curve(face, q->curve);
    return (q->collapsed && square_up(face, q)) || shorten(face, q) ||
           (q->curve && halve_curve(face, q->curve));
}

bool lf_relieve_quads(lf_face *face)
{
    bool changed = false;
    for (size_t i = 0; i < face->quads.count && face->relief_rounds < MOST_ROUNDS; i++)
        changed |= relieve(face, &face->quads.at[i]);
    face->relief_rounds += changed;
    return changed;
}
