#include "section/outlines.h"

#include <stdlib.h>
#include <string.h>

#define NO_LINE UINT32_MAX

/* Lines are sorted by these bytes. */
typedef struct line_key {
    uint32_t instance, shell; /* the second is as in loft_face_info */
    float ends[2][3];
} line_key;

enum { START_BYTES = offsetof(line_key, ends[1]) };

typedef struct line {
    line_key key;
    uint32_t face;
    uint32_t next; /* that starts where this one ends, or NO_LINE */
    bool has_previous, is_listed;
} line;

static line line_at(const scene *s, loft_set set, const loft_mesh_info *info, const char *vertex)
{
    line result = {.key.instance = NO_INSTANCE, .next = NO_LINE};
    memcpy(&result.key.instance, vertex + info->offsets[LOFT_INSTANCE], info->sizes[LOFT_INSTANCE]);
    memcpy(&result.face, vertex + info->offsets[LOFT_SURFACE], sizeof result.face);
    for (size_t end = 0; end < 2; end++)
        memcpy(result.key.ends[end], vertex + end * info->stride, sizeof result.key.ends[end]);
    loft_face_info face;
    if (loft_patches_describe_face(s->sets[set], result.face, &face))
        result.key.shell = face.shell;
    return result;
}

static int compare_keys(const line_key *a, const line_key *b, size_t bytes)
{
    if (a->instance != b->instance)
        return a->instance < b->instance ? -1 : 1;
    return memcmp(a, b, bytes);
}

static int compare_lines(const void *a, const void *b)
{
    const line *p = a, *q = b;
    const int order = compare_keys(&p->key, &q->key, sizeof p->key);
    return order ? order : (p->face > q->face) - (p->face < q->face);
}

static void find_next(line *lines, uint32_t count, line *own)
{
    line_key wanted = own->key;
    memcpy(wanted.ends[0], own->key.ends[1], sizeof wanted.ends[0]);
    uint32_t low = 0;
    for (uint32_t high = count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (compare_keys(&lines[middle].key, &wanted, START_BYTES) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < count && !compare_keys(&lines[low].key, &wanted, START_BYTES); low++) {
        if (!lines[low].has_previous) {
            lines[low].has_previous = true;
            own->next = low;
            return;
        }
    }
}

static void add_point(outlines *all, const float at[3], const double origin[3])
{
    for (int k = 0; k < 3; k++)
        all->points[all->point_count][k] = origin[k] + at[k];
    all->point_count++;
}

static void add_path(outlines *all, loft_set set, line *lines, line *first, const double origin[3])
{
    section_path path = {set, first->key.instance, first->face, all->point_count,
                         .is_closed = first->has_previous};
    for (line *own = first; own && !own->is_listed;) {
        own->is_listed = true;
        add_point(all, own->key.ends[0], origin);
        if (own->next == NO_LINE)
            add_point(all, own->key.ends[1], origin);
        own = own->next == NO_LINE ? NULL : &lines[own->next];
    }
    path.count = all->point_count - path.first;
    all->paths[all->path_count++] = path;
}

/* An open path starts at a line that follows none. What is left after those is closed. */
static void add_paths(outlines *all, loft_set set, line *lines, uint32_t count,
                      const double origin[3])
{
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && lines[end].key.instance == lines[first].key.instance)
            end++;
        for (int closed = 0; closed < 2; closed++)
            for (line *own = lines + first; own < lines + end; own++)
                if (!own->is_listed && own->has_previous == closed)
                    add_path(all, set, lines, own, origin);
    }
}

static bool make_room(outlines *all, size_t lines)
{
    section_path *paths = realloc(all->paths, (all->path_count + lines + 1) * sizeof *paths);
    all->paths = paths ? paths : all->paths;
    double(*points)[3] = realloc(all->points, (all->point_count + 2 * lines + 1) * sizeof *points);
    all->points = points ? points : all->points;
    return paths && points;
}

bool outlines_add(outlines *all, scene *s, loft_set set, loft_mesh *mesh)
{
    loft_mesh_info info;
    loft_mesh_data data;
    loft_mesh_get_info(mesh, &info);
    if (!scene_check(s, loft_mesh_read(mesh, &data)))
        return false;
    const uint32_t count = data.vertex_count / 2;
    line *lines = make_room(all, count) ? calloc((size_t)count + 1, sizeof *lines) : NULL;
    if (!lines)
        return scene_fail(s, LOFT_ERROR_MEMORY, "out of memory");
    for (size_t k = 0; k < count; k++)
        lines[k] = line_at(s, set, &info, (const char *)data.vertices + 2 * k * info.stride);
    qsort(lines, count, sizeof *lines, compare_lines);
    for (uint32_t k = 0; k < count; k++)
        find_next(lines, count, &lines[k]);
    add_paths(all, set, lines, count, info.origin);
    all->line_count += count;
    free(lines);
    return true;
}

void outlines_free(outlines *all)
{
    free(all->paths);
    free(all->points);
    *all = (outlines){0};
}

double outlines_area(const outlines *all, const double normal[3])
{
    double twice = 0;
    for (size_t n = 0; n < all->path_count; n++) {
        const section_path *path = &all->paths[n];
        double(*points)[3] = all->points + path->first;
        for (size_t i = 2; i < path->count && path->is_closed; i++) {
            for (int k = 0; k < 3; k++) {
                const int p = (k + 1) % 3, q = (k + 2) % 3;
                twice +=
                    normal[k] * ((points[i - 1][p] - points[0][p]) * (points[i][q] - points[0][q]) -
                                 (points[i - 1][q] - points[0][q]) * (points[i][p] - points[0][p]));
            }
        }
    }
    return twice / 2;
}
