/* The driver's own evaluators, in the compatibility profile. */
#include "bench.h"

typedef struct legacy {
    const workload *work;
    GLenum mode;
} legacy;

static void define_map(const workload *w, size_t patch)
{
    int order = (int)w->order;
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, order, 0, 1, 3 * order, order,
            w->points + patch * 3 * w->order * w->order);
}

static void set_up(const workload *w)
{
    use_drawing_program(true);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_AUTO_NORMAL);
    glMapGrid2f((int)w->side - 1, 0, 1, (int)w->side - 1, 0, 1);
}

static void run_meshes(void *data)
{
    const legacy *l = data;
    set_up(l->work);
    for (size_t p = 0; p < l->work->patches; p++) {
        define_map(l->work, p);
        glEvalMesh2(l->mode, 0, (int)l->work->side - 1, 0, (int)l->work->side - 1);
    }
}

static void run_coords(void *data)
{
    const workload *w = data;
    set_up(w);
    define_map(w, 0);
    glBegin(GL_POINTS);
    for (uint32_t j = 0; j < w->side; j++)
        for (uint32_t i = 0; i < w->side; i++)
            glEvalCoord2f((float)i / (float)w->side, (float)j / (float)w->side);
    glEnd();
}

contender mesa_peer(const workload *w, GLenum mode)
{
    static legacy l;
    l = (legacy){w, mode};
    return (contender){.name = "mesa", .run = run_meshes, .data = &l};
}

contender mesa_coords_peer(const workload *w)
{
    return (contender){.name = "mesa", .run = run_coords, .data = (void *)w};
}
