/* Binary glTF 2.0. A part is stored once, and each group and instance is a node. */
#include "io/write/scene_nodes.h"
#include "io/write/weld.h"
#include "io/write/writers.h"

typedef struct material {
    float color[4];
} material;

/* A part's vertices, and its primitives in an order that keeps each colour together. */
typedef struct part {
    lf_welded local;
    size_t offset; /* in the binary chunk: vertices, then indices */
    size_t accessor;
    LF_ARRAY(size_t) groups; /* where each colour's primitives end */
} part;

typedef struct glb {
    lf_export *e;
    LF_ARRAY(char) json;
    LF_ARRAY(part) parts;
    LF_ARRAY(material) materials;
    size_t *part_of, *mesh_of; /* for each piece */
    size_t bytes, accessors;
} glb;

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

static void put_name(glb *g, const char *name)
{
    put(g, "\"name\":\"");
    for (const unsigned char *c = (const unsigned char *)name; *c; c++)
        put(g, *c < ' ' || *c == '"' || *c == '\\' ? "\\u%04x" : "%c", *c);
    put(g, "\",");
}

static size_t material_of(glb *g, const float *color)
{
    material wanted = {{0.8F, 0.8F, 0.8F, 1}};
    if (color)
        memcpy(wanted.color, color, sizeof wanted.color);
    for (size_t m = 0; m < g->materials.count; m++) {
        const float *c = g->materials.at[m].color, *w = wanted.color;
        if (c[0] == w[0] && c[1] == w[1] && c[2] == w[2] && c[3] == w[3])
            return m;
    }
    LF_PUSH(&g->e->arena, g->materials, wanted);
    return g->materials.count - 1;
}

/* Sorts by the surfaces' own colours, which all instances of a part share. */
static void group_by_colour(glb *g, part *p)
{
    lf_welded *w = &p->local, plain = {.set = w->set};
    size_t count = w->primitives.count, done = 0;
    lf_primitive *left = lf_arena_copy(&g->e->arena, w->primitives.at, count, sizeof *left);
    while (done < count) {
        const float *colour = lf_color_of(g->e, &plain, left[0].surface);
        for (size_t i = 0, kept = 0, remaining = count - done; i < remaining; i++) {
            const float *other = lf_color_of(g->e, &plain, left[i].surface);

            if (other == colour ||
                (other && colour && lf_same_bits(other, colour, sizeof(material))))
                w->primitives.at[done++] = left[i];
            else
                left[kept++] = left[i];
        }
        LF_PUSH(&g->e->arena, p->groups, done);
    }
}

static size_t vertex_bytes(const lf_welded *w)
{
    return w->size == 3 ? 24 : 12;
}

static size_t find_part(glb *g, const lf_welded *piece)
{
    const loft_instance *instance = piece->instance;
    for (size_t i = 0; i < g->parts.count && instance; i++) {
        const loft_instance *other = g->parts.at[i].local.instance;
        if (other && other->first == instance->first && other->count == instance->count)
            return i;
    }
    const loft_mesh_data *data = g->e->desc->data[piece->set];
    part p = {.local = {.set = piece->set, .instance = instance},
              .offset = g->bytes,
              .accessor = g->accessors};
    lf_weld(&g->e->arena,
            &(lf_weld_desc){g->e->desc->info[piece->set], data, instance ? instance->first : 0,
                            instance ? instance->count : data->surface_count, NULL, true},
            &p.local);
    group_by_colour(g, &p);
    g->bytes += p.local.vertices.count * vertex_bytes(&p.local) +
                4 * p.local.primitives.count * p.local.size;
    g->accessors += p.local.size - 1 + p.groups.count;
    LF_PUSH(&g->e->arena, g->parts, p);
    return g->parts.count - 1;
}

static void put_mesh(glb *g, const lf_welded *piece, const part *p)
{
    bool triangles = p->local.size == 3;
    put(g, "{\"primitives\":[");
    for (size_t k = 0; k < p->groups.count; k++) {
        uint32_t surface = p->local.primitives.at[p->groups.at[k] - 1].surface;
        put(g, "{\"attributes\":{\"POSITION\":%zu", p->accessor);
        if (triangles)
            put(g, ",\"NORMAL\":%zu", p->accessor + 1);
        put(g, "},\"indices\":%zu,\"mode\":%d,\"material\":%zu},",
            p->accessor + p->local.size - 1 + k, triangles ? 4 : 1,
            material_of(g, lf_color_of(g->e, piece, surface)));
    }
    close_list(g, "]},");
}

static bool same_colour(const loft_instance *a, const loft_instance *b)
{
    return a && b && lf_same_bits(a->label.color, b->label.color, sizeof(material));
}

/* Instances of a part share a mesh if they have the same colour, and otherwise only its data. */
static void put_meshes(glb *g)
{
    const lf_welded *pieces = g->e->pieces.at;
    size_t meshes = 0;
    put(g, "\"meshes\":[");
    for (size_t i = 0; i < g->e->pieces.count; i++) {
        size_t same = 0;
        g->part_of[i] = find_part(g, &pieces[i]);
        while (same < i && !(g->part_of[same] == g->part_of[i] &&
                             same_colour(pieces[same].instance, pieces[i].instance)))
            same++;
        g->mesh_of[i] = same < i ? g->mesh_of[same] : meshes++;
        if (same == i)
            put_mesh(g, &pieces[i], &g->parts.at[g->part_of[i]]);
    }
    close_list(g, "],");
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
    size_t count;
    const lf_scene_node *nodes = lf_list_scene_nodes(g->e, &count);
    put(g, "\"scene\":0,\"scenes\":[{\"nodes\":[0]}],\"nodes\":[");
    for (const lf_scene_node *node = nodes; node < nodes + count; node++) {
        put(g, "{");
        put_name(g, node->name);
        put_matrix(g, node->matrix);
        if (node->piece)
            put(g, "\"mesh\":%zu,", g->mesh_of[node->piece - g->e->pieces.at]);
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
    for (size_t m = 0; m < g->materials.count; m++) {
        const float *c = g->materials.at[m].color;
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
    for (const part *p = g->parts.at; p < LF_END(g->parts); p++) {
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
        const part *p = &g->parts.at[i];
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
    put_meshes(g);
    put_nodes(g);
    put_materials(g);
    put_views(g);
}

void lf_write_glb(lf_export *e)
{
    glb g = {.e = e, .part_of = lf_arena_alloc(&e->arena, 2 * e->pieces.count, sizeof(size_t))};
    g.mesh_of = g.part_of + e->pieces.count;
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
        put_binary(e->file, &g.parts.at[i].local);
}
