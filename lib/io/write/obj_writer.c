/* Wavefront OBJ, with each position once so that closed surfaces are closed by index too. */
#include "io/write/writers.h"

/* Nine digits bring a float back, and seventeen a double. */
static void put_point(FILE *file, const char *statement, lf_vec p)
{
    int digits = (float)p.x == p.x && (float)p.y == p.y && (float)p.z == p.z ? 9 : 17;
    fprintf(file, "%s %.*g %.*g %.*g\n", statement, digits, p.x, digits, p.y, digits, p.z);
}

/* A name is one word: nothing in it may end the line, continue it, or start a comment. */
static void put_name(FILE *file, const char *statement, const char *name)
{
    fprintf(file, "%s %s", statement, *name ? "" : "unnamed");
    for (const unsigned char *c = (const unsigned char *)name; *c; c++)
        putc(*c <= ' ' || *c == 127 || *c == '\\' || *c == '#' ? '_' : *c, file);
    putc('\n', file);
}

static void put_piece(lf_export *e, const lf_welded *piece, size_t positions, size_t normals)
{
    const loft_label *labels = e->desc->model->labels[piece->set];
    const char *group = "";
    if (piece->instance)
        put_name(e->file, "o", piece->instance->label.name);
    for (size_t p = 0; p < piece->positions.count; p++)
        put_point(e->file, "v", piece->positions.at[p]);
    for (size_t v = 0; piece->size == 3 && v < piece->vertices.count; v++) {
        const float *n = piece->vertices.at[v].normal;
        put_point(e->file, "vn", (lf_vec){n[0], n[1], n[2]});
    }
    for (const lf_primitive *p = piece->primitives.at; p < LF_END(piece->primitives); p++) {
        if (labels && !piece->instance && strcmp(labels[p->surface].name, group) != 0) {
            group = labels[p->surface].name;
            put_name(e->file, "g", group);
        }
        putc(piece->size == 3 ? 'f' : 'l', e->file);
        for (uint32_t k = 0; k < piece->size; k++) {
            fprintf(e->file, " %zu", positions + piece->vertices.at[p->vertices[k]].position);
            if (piece->size == 3)
                fprintf(e->file, "//%zu", normals + p->vertices[k]);
        }
        putc('\n', e->file);
    }
}

void lf_write_obj(lf_export *e)
{
    size_t positions = 1, normals = 1;
    fprintf(e->file, "# Loft %s%s\n", LOFT_VERSION,
            e->desc->model->millimetres ? ", in millimetres" : "");
    for (const lf_welded *piece = e->pieces.at; piece < LF_END(e->pieces) && !ferror(e->file);
         piece++) {
        put_piece(e, piece, positions, normals);
        positions += piece->positions.count;
        normals += piece->size == 3 ? piece->vertices.count : 0;
    }
}
