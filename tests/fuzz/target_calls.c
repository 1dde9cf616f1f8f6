/* A fuzz target for sequences of evaluator calls. */
#include "fuzz/bytes.h"

static void make_call(loft_eval *e, source *s)
{
    static float points[8 * 8 * 6 + 4], answer[8 * 8 * 4];
    uint32_t call = take(s, 12),
             map = (take(s, 2) ? LOFT_GL_MAP1_COLOR_4 : LOFT_GL_MAP2_COLOR_4) + take(s, 10);
    int32_t a = (int32_t)take(s, 10) - 1, b = take(s, 64) == 63 ? INT32_MAX : (int32_t)take(s, 9);
    float x = (float)take_number(s), y = (float)take_number(s);
    points[take(s, 64)] = x;
    switch (call) {
    case 0:
        loft_eval_map1f(e, map, x, y, b % 7, a, points);
        break;
    case 1:
        loft_eval_map2f(e, map, x, y, 4, a, 0, 1, 32, b, points);
        break;
    case 2:
        (a ? loft_eval_enable : loft_eval_disable)(e, b ? map : LOFT_GL_AUTO_NORMAL);
        break;
    case 3:
        loft_eval_map_grid2f(e, a, x, y, b, y, x);
        break;
    case 4:
        loft_eval_mesh1(e, LOFT_GL_POINT + map % 3, a, b);
        break;
    case 5:
        loft_eval_mesh2(e, LOFT_GL_POINT + map % 4, a, b, -1, a);
        break;
    case 6:
        b ? loft_eval_begin(e, map % 11) : loft_eval_end(e);
        break;
    case 7:
        a % 2   ? loft_eval_coord2f(e, x, y)
        : b % 2 ? loft_eval_point1(e, b)
                : loft_eval_vertex4f(e, x, y, 0, x);
        break;
    case 8:
        loft_eval_color4f(e, x, y, 0, 1);
        break;
    case 9:
        a % 2 ? loft_eval_push_attrib(e, ~0U) : loft_eval_pop_attrib(e);
        break;
    case 10:
        loft_eval_get_mapfv(e, map, LOFT_GL_COEFF + (uint32_t)b % 4, answer);
        break;
    default:
        loft_eval_end(e);
    }
}

void fuzz_calls(const uint8_t *bytes, size_t size)
{
    static loft_mesh *mesh;
    source s = {bytes, size};
    loft_eval *e;
    loft_mesh_data data;
    if ((!mesh && loft_mesh_create(loft, NULL, &mesh)) || loft_eval_create(loft, NULL, &e) ||
        loft_eval_begin_list(e))
        abort();
    loft_eval_enable(e, LOFT_GL_MAP2_VERTEX_3);
    while (s.left)
        make_call(e, &s);
    loft_eval_end(e);
    if (loft_eval_end_list(e, mesh) == LOFT_OK && loft_mesh_read(mesh, &data) == LOFT_OK)
        for (uint32_t i = 0; i < data.index_count; i++)
            if (data.indices[i] >= data.vertex_count)
                abort();
    loft_eval_destroy(e);
}
