#include "eval/pair.h"

pair *open_pair(void)
{
    static pair p;
    if (!p.legacy.context) {
        p.legacy = open_gl((headless_desc){.compatibility = true});
        p.mesa = capture_new(true, 100000);
        headless_use(&gl);
        p.ours = capture_new(false, 100000);
    }
    return &p;
}

static bool are_close(const float *a, const float *b, int count, double slack)
{
    double size = 1;
    for (int k = 0; k < count; k++)
        size = fmax(size, fabsf(a[k]));
    for (int k = 0; k < count; k++)
        if (!(fabsf(a[k] - b[k]) <= slack * size))
            return false;
    return true;
}

static bool is_same(const captured *a, const captured *b, bool normals)
{
    return are_close(a->position, b->position, 4, 2e-4) && are_close(a->color, b->color, 4, 2e-4) &&
           are_close(a->texcoord, b->texcoord, 4, 2e-4) &&
           (!normals || are_close(a->normal, b->normal, 3, 2e-2));
}

size_t expect_same_capture(const pair *p, int size, bool normals, const char *what)
{
    EXPECT(p->mesa.count == p->ours.count, "%s: Mesa drew %zu vertices, Loft %zu", what,
           p->mesa.count, p->ours.count);
    for (size_t first = 0; first < p->mesa.count; first += (size_t)size) {
        const captured *a = p->mesa.vertices + first, *b = p->ours.vertices + first;
        bool same = false;
        for (int turn = 0; turn < (size == 3 ? 3 : 1) && !same; turn++) {
            same = true;
            for (int k = 0; k < size; k++)
                same = same && is_same(&a[k], &b[(k + turn) % size], normals);
        }
        EXPECT(same, "%s, vertex %zu: x %g and %g, normal %g and %g, red %g and %g, s %g and %g",
               what, first, a->position[0], b->position[0], a->normal[0], b->normal[0], a->color[0],
               b->color[0], a->texcoord[0], b->texcoord[0]);
    }
    return p->mesa.count;
}
