/* Binary glTF 2.0. A part is stored once, and each group and instance is a node. */
#include "base/hash_table.h"
#include "io/write/scene_nodes.h"

#define NO_MESH SIZE_MAX

typedef struct material {
    float color[4];
} material;

/* Some surfaces of a source: their vertices, and their primitives in an order that keeps each
 * colour together. */
typedef struct part {
    const lf_source *source;
    lf_welded local;
    size_t offset; /* in the binary chunk: vertices, then indices */
    size_t accessor;
    LF_ARRAY(size_t) groups; /* where each colour's primitives end */
} part;

/* What nodes can share: the same surfaces in the same colour. With no colour, it names their part.
 */
typedef struct mesh_key {
    uint64_t source; /* its address */
    uint32_t first, count;
    material color;
} mesh_key;

/* Numbers keys in the order in which they are first seen. */
typedef struct key_list {
    lf_hash_table table;
    LF_ARRAY(mesh_key) keys;
} key_list;

typedef struct glb {
    lf_export *e;
    LF_ARRAY(char) json;
    const lf_scene_node *nodes;
    size_t node_count;
    size_t *mesh_of; /* for each node, or NO_MESH */
    key_list meshes, materials, part_keys;
    LF_ARRAY(part *) parts; /* for each of those keys; NULL if it has no primitives */
    size_t bytes, accessors;
} glb;

/* Sets `is_new` if the key was not there. */
static size_t number_of(glb *g, key_list *list, mesh_key key, bool *is_new)
{
    const uint64_t hash = lf_hash_words(&key, sizeof key);
    lf_hash_search search = lf_search_hash(&list->table, hash);
    *is_new = false;
    for (uint32_t item; lf_next_candidate(&search, &item);)
        if (lf_same_bits(&list->keys.at[item], &key, sizeof key))
            return item;
    *is_new = true;
    lf_reserve_hashes_in(&g->e->arena, &list->table, 1);
    lf_add_hash(&list->table, hash, list->keys.count);
    LF_PUSH(&g->e->arena, list->keys, key);
    return list->keys.count - 1;
}

static void put(glb *g, const char *format, ...) LF_PRINTF(2, 3);
static void put(glb *g, const char *format, ...)
{
    char text[512];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    for (const char *c = text; *c; c++)
        LF_PUSH(&g->e->arena, g->json, *c);
}

/* Closes a list whose items each end in a comma. */
static void close_list(glb *g, const char *text)
{
    g->json.count -= g->json.at[g->json.count - 1] == ',';
    put(g, "%s", text);
}

static void put_text(glb *g, const char *key, const char *text)
{
    put(g, "\"%s\":\"", key);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        put(g, *c < ' ' || *c == '"' || *c == '\\' ? "\\u%04x" : "%c", *c);
    put(g, "\",");
}

static size_t material_of(glb *g, const float *color)
{
    mesh_key key = {.color = {{0.8F, 0.8F, 0.8F, 1}}};
    if (color)
        memcpy(key.color.color, color, sizeof key.color.color);
    bool is_new;
    return number_of(g, &g->materials, key, &is_new);
}

/* Sorts by the surfaces' own colours, which all instances of a part share. */
static void group_by_colour(glb *g, part *p, const lf_primitive *unsorted)
{
    lf_export *e = g->e;
    const size_t count = p->local.primitives.count;
    key_list colours = {0};
    size_t *group_of = lf_arena_alloc_unset(&e->scratch, count, sizeof *group_of);
    for (size_t i = 0; i < count; i++) {
        bool is_new = false;
        const float *colour = lf_color_of(p->source, NULL, unsorted[i].surface);
        mesh_key key = {0};
        if (colour)
            memcpy(key.color.color, colour, sizeof key.color.color);
        group_of[i] = i && unsorted[i].surface == unsorted[i - 1].surface
                          ? group_of[i - 1]
                          : number_of(g, &colours, key, &is_new);
        if (is_new)
            LF_PUSH(&e->arena, p->groups, 0);
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the first colour is new
        p->groups.at[group_of[i]]++;
    }
    for (size_t k = 0, start = 0; k < p->groups.count; k++) { /* from counts to starts */
        const size_t size = p->groups.at[k];
        p->groups.at[k] = start;
        start += size;
    }
    p->local.primitives.at = lf_arena_alloc_unset(&e->arena, count, sizeof *unsorted);
    for (size_t i = 0; i < count; i++)
        p->local.primitives.at[p->groups.at[group_of[i]]++] = unsorted[i];
}

static size_t vertex_bytes(const lf_welded *w)
{
    return w->size == 3 ? 24 : 12;
}

static size_t attribute_count(const lf_welded *w)
{
    return w->size == 3 ? 2 : 1;
}

static part *new_part(glb *g, const lf_source *source, const lf_scene_node *node)
{
    lf_arena *arena = &g->e->arena;
    lf_arena_free(&g->e->scratch);
    const lf_welded w =
        lf_weld(&g->e->scratch, &(lf_weld_desc){source, node->first, node->count, NULL, true});
    if (!w.primitives.count)
        return NULL;
    part p = {source, w, g->bytes, .accessor = g->accessors};
    p.local.positions.at = lf_arena_copy(arena, w.positions.at, w.positions.count, sizeof(lf_vec));
    p.local.vertices.at =
        lf_arena_copy(arena, w.vertices.at, w.vertices.count, sizeof *w.vertices.at);
    group_by_colour(g, &p, w.primitives.at);
    g->bytes += w.vertices.count * vertex_bytes(&w) + 4 * w.primitives.count * w.size;
    g->accessors += attribute_count(&w) + p.groups.count;
    return lf_arena_copy(arena, &p, 1, sizeof p);
}

/* NULL if the node's surfaces have nothing in that source. */
static const part *part_of(glb *g, const lf_source *source, const lf_scene_node *node)
{
    bool is_new;
    const mesh_key key = {(uintptr_t)source, node->first, .count = node->count};
    const size_t number = number_of(g, &g->part_keys, key, &is_new);
    if (is_new) {
        // NOLINTNEXTLINE(bugprone-sizeof-expression): it is an array of pointers
        LF_PUSH(&g->e->arena, g->parts, new_part(g, source, node));
    }
    return g->parts.at[number];
}

static void put_primitives(glb *g, const part *p, const loft_instance *instance)
{
    static const int modes[] = {0, 1, 4}; /* points, lines, triangles */
    static const float ink[4] = {0.08F, 0.09F, 0.12F, 1};
    for (size_t k = 0; k < p->groups.count; k++) {
        const uint32_t surface = p->local.primitives.at[p->groups.at[k] - 1].surface;
        const bool are_edges = p->source == &g->e->edges;
        put(g, "{\"attributes\":{\"POSITION\":%zu", p->accessor);
        if (p->local.size == 3)
            put(g, ",\"NORMAL\":%zu", p->accessor + 1);
        put(g, "},\"indices\":%zu,\"mode\":%d,\"material\":%zu},",
            p->accessor + attribute_count(&p->local) + k, modes[p->local.size - 1],
            material_of(g, are_edges ? ink : lf_color_of(p->source, instance, surface)));
    }
}

/* Instances of a part share a mesh if they have the same colour, and otherwise only its data. */
static size_t put_mesh(glb *g, const lf_scene_node *node)
{
    const lf_piece *piece = node->piece;
    const part *own = piece && node->count ? part_of(g, piece->source, node) : NULL;
    if (!own)
        return NO_MESH;
    mesh_key key = {(uintptr_t)piece->source, node->first, .count = node->count};
    if (piece->instance)
        memcpy(key.color.color, piece->instance->label.color, sizeof key.color.color);
    bool is_new;
    const size_t number = number_of(g, &g->meshes, key, &is_new);
    if (!is_new)
        return number;
    put(g, "{");
    if (node->body)
        put_text(g, "name", node->body);
    put(g, "\"primitives\":[");
    put_primitives(g, own, piece->instance);
    const bool has_edges = g->e->edges.size && piece->source == &g->e->sets[LOFT_SET_FACES];
    const part *edges = has_edges ? part_of(g, &g->e->edges, node) : NULL;
    if (edges)
        put_primitives(g, edges, NULL);
    close_list(g, "]},");
    return number;
}

static void put_meshes(glb *g)
{
    g->mesh_of = lf_arena_alloc(&g->e->arena, g->node_count, sizeof *g->mesh_of);
    put(g, "\"meshes\":[");
    for (size_t n = 0; n < g->node_count; n++)
        g->mesh_of[n] = put_mesh(g, &g->nodes[n]);
    close_list(g, "],");
    size_t kept = 0;
    for (size_t k = 0; k < g->parts.count; k++)
        if (g->parts.at[k])
            g->parts.at[kept++] = g->parts.at[k];
    g->parts.count = kept;
}

static void put_matrix(glb *g, const double matrix[16])
{
    bool moves = false;
    for (int k = 0; k < 16; k++)
        moves |= matrix[k] != (k % 5 == 0);
    for (int k = 0; moves && k < 16; k++)
        put(g, "%s%.17g%s", k ? "" : "\"matrix\":[", matrix[k], k < 15 ? "," : "],");
}

static void put_nodes(glb *g)
{
    const lf_scene_node *nodes = g->nodes;
    put(g, "\"scene\":0,\"scenes\":[{\"nodes\":[0]}],\"nodes\":[");
    for (const lf_scene_node *node = nodes; node < nodes + g->node_count; node++) {
        put(g, "{");
        put_text(g, "name", node->name);
        if (node->occurrence) {
            put(g, "\"extras\":{");
            put_text(g, "occurrence", node->occurrence);
            close_list(g, "},");
        }
        put_matrix(g, node->matrix);
        if (g->mesh_of[node - nodes] != NO_MESH)
            put(g, "\"mesh\":%zu,", g->mesh_of[node - nodes]);
        if (node->first_child) {
            put(g, "\"children\":[");
            for (size_t child = node->first_child; child; child = nodes[child].next_sibling)
                put(g, "%zu,", child);
            close_list(g, "],");
        }
        close_list(g, "},");
    }
    close_list(g, "],");
}

static double linear(float srgb)
{
    double c = fmin(fmax(srgb, 0), 1);
    return c <= 0.04045 ? c / 12.92 : pow((c + 0.055) / 1.055, 2.4);
}

static void put_materials(glb *g)
{
    put(g, "\"materials\":[");
    for (size_t m = 0; m < g->materials.keys.count; m++) {
        const float *c = g->materials.keys.at[m].color.color;
        put(g,
            "{\"pbrMetallicRoughness\":{\"baseColorFactor\":[%.6g,%.6g,%.6g,%.6g],"
            "\"metallicFactor\":0,\"roughnessFactor\":0.5},%s\"doubleSided\":true},",
            linear(c[0]), linear(c[1]), linear(c[2]), fmin(c[3], 1),
            c[3] < 1 ? "\"alphaMode\":\"BLEND\"," : "");
    }
    close_list(g, "],");
}

static void put_views(glb *g)
{
    put(g, "\"buffers\":[{\"byteLength\":%zu}],\"bufferViews\":[", g->bytes);
    for (size_t i = 0; i < g->parts.count; i++) {
        const part *p = g->parts.at[i];
        size_t stride = vertex_bytes(&p->local), length = p->local.vertices.count * stride;
        put(g,
            "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu,\"byteStride\":%zu,\"target\":"
            "34962},",
            p->offset, length, stride);
        put(g, "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu,\"target\":34963},",
            p->offset + length, 4 * p->local.primitives.count * p->local.size);
    }
    close_list(g, "],\"accessors\":[");
    for (size_t i = 0; i < g->parts.count; i++) {
        const part *p = g->parts.at[i];
        const lf_welded *w = &p->local;
        lf_box b = LF_EMPTY_BOX;
        for (size_t k = 0; k < w->positions.count; k++)
            lf_box_add(&b, w->positions.at[k]);
        put(g,
            "{\"bufferView\":%zu,\"componentType\":5126,\"type\":\"VEC3\",\"count\":%zu,\"min\":[%."
            "17g,%.17g,%.17g],\"max\":[%.17g,%.17g,%.17g]},",
            2 * i, w->vertices.count, b.low.x, b.low.y, b.low.z, b.high.x, b.high.y, b.high.z);
        if (w->size == 3)
            put(g,
                "{\"bufferView\":%zu,\"byteOffset\":12,\"componentType\":5126,\"type\":\"VEC3\","
                "\"count\":%zu},",
                2 * i, w->vertices.count);
        for (size_t k = 0, start = 0; k < p->groups.count; start = p->groups.at[k++])
            put(g,
                "{\"bufferView\":%zu,\"byteOffset\":%zu,\"componentType\":5125,\"type\":\"SCALAR\","
                "\"count\":%zu},",
                2 * i + 1, 4 * start * w->size, (p->groups.at[k] - start) * w->size);
    }
    close_list(g, "]");
}

static void put_binary(FILE *file, const lf_welded *w)
{
    for (const lf_welded_vertex *v = w->vertices.at; v < LF_END(w->vertices); v++) {
        lf_put_floats(file, w->positions.at[v->position]);
        if (w->size == 3)
            lf_put_floats(file, (lf_vec){v->normal[0], v->normal[1], v->normal[2]});
    }
    for (size_t i = 0; i < w->primitives.count; i++)
        for (uint32_t k = 0; k < w->size; k++)
            lf_put_bytes(file, w->primitives.at[i].vertices[k], 4);
}

static void put_model(glb *g)
{
    if (!g->e->pieces.count) { /* glTF allows no empty list */
        put(g, "\"scene\":0,\"scenes\":[{}]");
        return;
    }
    g->nodes = lf_list_scene_nodes(g->e, &g->node_count);
    put_meshes(g);
    put_nodes(g);
    put_materials(g);
    put_views(g);
}

void lf_write_glb(lf_export *e)
{
    glb g = {.e = e};
    put(&g, "{\"asset\":{\"version\":\"2.0\",\"generator\":\"Loft " LOFT_VERSION "\"},");
    put_model(&g);
    put(&g, "}");
    while (g.json.count % 4)
        put(&g, " ");

    uint64_t total = 20 + (uint64_t)g.json.count + (g.bytes ? 8 + g.bytes : 0);
    if (total > UINT32_MAX)
        lf_raise(&e->arena, LOFT_ERROR_LIMIT, "a .glb file holds at most 4 GiB");
    fputs("glTF", e->file);
    lf_put_bytes(e->file, 2, 4);
    lf_put_bytes(e->file, total, 4);
    lf_put_bytes(e->file, g.json.count, 4);
    fputs("JSON", e->file);
    fwrite(g.json.at, 1, g.json.count, e->file);
    if (!g.bytes)
        return;
    lf_put_bytes(e->file, g.bytes, 4);
    fwrite("BIN", 1, 4, e->file);
    for (size_t i = 0; i < g.parts.count; i++)
        put_binary(e->file, &g.parts.at[i]->local);
}
