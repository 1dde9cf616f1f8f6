/* Binary PLY: vertices with normals, faces with colours if the model has any, and curves as edges.
 */
#include "io/write/writers.h"

#include <inttypes.h>

static void put_primitives(lf_export *e, uint32_t size, bool coloured)
{
    static const float grey[4] = {0.8F, 0.8F, 0.8F, 1};
    size_t first = 0;
    for (lf_piece *piece = e->pieces.at; piece != LF_END(e->pieces) && !ferror(e->file); piece++) {
        const lf_welded w =
            piece->source->size == size ? lf_placed_piece(e, piece) : (lf_welded){0};
        for (const lf_primitive *p = w.primitives.at; p != LF_END(w.primitives); p++) {
            const float *color = lf_color_of(piece->source, piece->instance, p->surface);
            lf_put_bytes(e->file, 3, size == 3);
            for (uint32_t k = 0; k < size; k++)
                lf_put_bytes(e->file, first + p->vertices[k], 4);
            for (int k = 0; coloured && k < 3; k++)
                lf_put_bytes(e->file, (uint64_t)lroundf(255 * (color ? color : grey)[k]), 1);
        }
        first += piece->vertices;
    }
}

void lf_write_ply(lf_export *e)
{
    const bool coloured = e->is_coloured;
    size_t vertices = 0;
    for (const lf_piece *piece = e->pieces.at; piece != LF_END(e->pieces); piece++)
        vertices += piece->vertices;
    if (vertices > INT32_MAX)
        lf_raise(&e->arena, LOFT_ERROR_LIMIT, "PLY holds at most %d vertices", INT32_MAX);
    fprintf(e->file,
            "ply\nformat binary_little_endian 1.0\ncomment Loft " LOFT_VERSION
            "\nelement vertex %zu\n"
            "property float x\nproperty float y\nproperty float z\n"
            "property float nx\nproperty float ny\nproperty float nz\n",
            vertices);
    if (e->summary.triangles)
        fprintf(e->file, "element face %" PRIu64 "\nproperty list uchar int vertex_indices\n%s",
                e->summary.triangles,
                coloured ? "property uchar red\nproperty uchar green\nproperty uchar blue\n" : "");
    if (e->summary.lines)
        fprintf(e->file, "element edge %" PRIu64 "\nproperty int vertex1\nproperty int vertex2\n",
                e->summary.lines);
    fputs("end_header\n", e->file);

    for (lf_piece *piece = e->pieces.at; piece != LF_END(e->pieces) && !ferror(e->file); piece++) {
        const lf_welded w = lf_placed_piece(e, piece);
        for (const lf_welded_vertex *v = w.vertices.at; v != LF_END(w.vertices); v++) {
            lf_put_floats(e->file, w.positions.at[v->position]);
            lf_put_floats(e->file, (lf_vec){v->normal[0], v->normal[1], v->normal[2]});
        }
    }
    put_primitives(e, 3, coloured);
    put_primitives(e, 2, false);
}
