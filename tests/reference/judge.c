#include "judge.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void soup_add(soup *s, const triangle *t)
{
    if (s->count == s->capacity) {
        s->capacity = 2 * s->capacity + 1024;
        triangle *moved = realloc(s->triangles, s->capacity * sizeof *t);
        if (!moved)
            abort();
        s->triangles = moved;
    }
    s->triangles[s->count++] = *t;
}

soup soup_of(loft_mesh *mesh)
{
    loft_mesh_data data;
    loft_mesh_info info;
    if (loft_mesh_read(mesh, &data) != LOFT_OK)
        abort();
    loft_mesh_get_info(mesh, &info);
    soup s = {.origin = vec_at(info.origin)};
    uint32_t size = (uint32_t)info.primitive;
    for (uint32_t surface = 0; surface < data.surface_count; surface++) {
        for (uint32_t i = 0; i < data.surfaces[surface].index_count; i += size) {
            triangle t = {.surface = surface};
            for (uint32_t k = 0; k < 3; k++) {
                size_t index = data.indices[data.surfaces[surface].first_index + i +
                                            (k < size ? k : size - 1)];
                if (index >= data.vertex_count)
                    abort();
                const char *vertex = (const char *)data.vertices + index * info.stride;
                memcpy(t.at[k].position, vertex + info.offsets[LOFT_POSITION], 12);
                memcpy(t.at[k].normal, vertex + info.offsets[LOFT_NORMAL], info.sizes[LOFT_NORMAL]);
                memcpy(t.at[k].uv, vertex + info.offsets[LOFT_UV], info.sizes[LOFT_UV]);
            }
            soup_add(&s, &t);
        }
    }
    return s;
}

void soup_free(soup *s)
{
    free(s->triangles);
    *s = (soup){0};
}

static vec area_vector(const triangle *t)
{
    vec a = vec_floats(t->at[0].position);
    return vec_cross(vec_sum(vec_floats(t->at[1].position), a, -1),
                     vec_sum(vec_floats(t->at[2].position), a, -1));
}

double soup_area(const soup *s)
{
    double area = 0;
    for (size_t i = 0; i < s->count; i++)
        area += vec_distance(area_vector(&s->triangles[i]), (vec){0}) / 2;
    return area;
}

double soup_volume(const soup *s)
{
    double volume = 0;
    for (size_t i = 0; i < s->count; i++)
        volume +=
            vec_dot(area_vector(&s->triangles[i]), vec_floats(s->triangles[i].at[0].position)) / 6;
    return volume;
}

double soup_folded_area(const soup *s)
{
    double area = 0;
    for (const triangle *t = s->triangles; t != s->triangles + s->count; t++) {
        double rounding = FLT_EPSILON * vec_distance(vec_floats(t->at[0].position), (vec){0});
        area += fold_width(t) > rounding ? vec_distance(area_vector(t), (vec){0}) / 2 : 0;
    }
    return area;
}

typedef struct edge {
    uint32_t ends[2][3];
    int32_t direction;
} edge;

static int compare_edges(const void *a, const void *b)
{
    return memcmp(a, b, sizeof((edge *)0)->ends);
}

size_t soup_open_edges(const soup *s)
{
    edge *edges = calloc(3 * s->count + 1, sizeof *edges);
    for (size_t i = 0; i < 3 * s->count; i++) {
        uint32_t ends[2][3];
        for (size_t k = 0; k < 2; k++)
            memcpy(ends[k], s->triangles[i / 3].at[(i + k) % 3].position, sizeof ends[k]);
        int order = memcmp(ends[0], ends[1], sizeof ends[0]);
        memcpy(edges[i].ends[0], ends[order > 0], sizeof ends[0]);
        memcpy(edges[i].ends[1], ends[order <= 0], sizeof ends[0]);
        edges[i].direction = (order > 0) - (order < 0);
    }
    qsort(edges, 3 * s->count, sizeof *edges, compare_edges);
    size_t open = 0;
    int balance = 0;
    for (size_t i = 0; i < 3 * s->count; i++) {
        balance += edges[i].direction;
        if (i + 1 == 3 * s->count || compare_edges(&edges[i], &edges[i + 1]) != 0) {
            open += balance != 0;
            balance = 0;
        }
    }
    free(edges);
    return open;
}

double fold_width(const triangle *t)
{
    vec p[3], normal = vec_of(0, 0, 0);
    for (int k = 0; k < 3; k++) {
        p[k] = vec_floats(t->at[k].position);
        normal = vec_sum(normal, vec_floats(t->at[k].normal), 1);
    }
    vec area = vec_cross(vec_sum(p[1], p[0], -1), vec_sum(p[2], p[0], -1));
    if (!(vec_dot(area, normal) < 0))
        return 0;
    double longest =
        fmax(vec_distance(p[0], p[1]), fmax(vec_distance(p[1], p[2]), vec_distance(p[2], p[0])));
    return sqrt(vec_dot(area, area)) / longest;
}

double triangle_error(const triangle *t, vec origin, shape_function *function, const void *shape)
{
    double error = 0;
    for (int skipped = 0; skipped < 4; skipped++) {
        vec point = origin;
        double uv[2] = {0, 0};
        for (int k = 0; k < 3; k++) {
            double share = skipped == 3 ? 1.0 / 3 : k == skipped ? 0 : 0.5;
            point = vec_sum(point, vec_floats(t->at[k].position), share);
            uv[0] += share * t->at[k].uv[0];
            uv[1] += share * t->at[k].uv[1];
        }
        error = fmax(error, distance_to(function, shape, point, uv[0], uv[1]));
    }
    return error;
}

double soup_error(const soup *s, shape_function *function, const void *shapes, size_t size,
                  size_t samples)
{
    double error = 0;
    uint64_t seed = 1;
    for (size_t i = 0; i < s->count;
         i += 1 + random_below(&seed, (uint32_t)(2 * (s->count / samples)) + 1))
        error = fmax(error, triangle_error(&s->triangles[i], s->origin, function,
                                           (const char *)shapes + s->triangles[i].surface * size));
    return error;
}

double distance_to_sides(const soup *s, size_t first, size_t end, vec point)
{
    double best = HUGE_VAL;
    point = vec_sum(point, s->origin, -1);
    for (size_t i = 3 * first; i < 3 * end; i++) {
        vec a = vec_floats(s->triangles[i / 3].at[i % 3].position);
        vec side = vec_sum(vec_floats(s->triangles[i / 3].at[(i + 1) % 3].position), a, -1);
        double along = vec_dot(vec_sum(point, a, -1), side) / fmax(vec_dot(side, side), 1e-300);
        best = fmin(best, vec_distance(point, vec_sum(a, side, fmin(fmax(along, 0), 1))));
    }
    return best;
}
