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

static void put_piece(FILE *file, const lf_piece *piece, const lf_welded *w, size_t positions,
                      size_t normals)
{
    const loft_label *labels = piece->source->labels;
    const char *group = "";
    if (piece->instance)
        put_name(file, "o", piece->instance->label.name);
    for (size_t p = 0; p < w->positions.count; p++)
        put_point(file, "v", w->positions.at[p]);
    for (size_t v = 0; w->size == 3 && v < w->vertices.count; v++) {
        const float *n = w->vertices.at[v].normal;
        put_point(file, "vn", (lf_vec){n[0], n[1], n[2]});
    }
    for (const lf_primitive *p = w->primitives.at; p < LF_END(w->primitives); p++) {
        if (labels && !piece->instance && strcmp(labels[p->surface].name, group) != 0) {
            group = labels[p->surface].name;
            put_name(file, "g", group);
        }
        putc("plf"[w->size - 1], file);
        for (uint32_t k = 0; k < w->size; k++) {
            fprintf(file, " %zu", positions + w->vertices.at[p->vertices[k]].position);
            if (w->size == 3)
                fprintf(file, "//%zu", normals + p->vertices[k]);
        }
        putc('\n', file);
    }
}

void lf_write_obj(lf_export *e)
{
    size_t positions = 1, normals = 1;
    fprintf(e->file, "# Loft %s%s\n", LOFT_VERSION,
            e->desc->model->millimetres ? ", in millimetres" : "");
    for (lf_piece *piece = e->pieces.at; piece != LF_END(e->pieces) && !ferror(e->file); piece++) {
        const lf_welded w = lf_placed_piece(e, piece);
        if (piece != e->pieces.at && piece[-1].instance && !piece->instance)
            put_name(e->file, "o", piece->source->name);
        put_piece(e->file, piece, &w, positions, normals);
        positions += w.positions.count;
        normals += w.size == 3 ? w.vertices.count : 0;
    }
}
