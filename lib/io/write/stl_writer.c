/* Binary STL. */
#include "io/write/writers.h"

void lf_write_stl(lf_export *e)
{
    const char header[80] = "Binary STL from Loft " LOFT_VERSION;
    if (!e->summary.triangles && (e->summary.lines || e->point_count))
        lf_raise(&e->arena, LOFT_ERROR_ARGUMENT,
                 "STL holds only triangles, and the model has only %s; use OBJ",
                 e->summary.lines ? "curves" : "points");
    if (e->summary.triangles > UINT32_MAX)
        lf_raise(&e->arena, LOFT_ERROR_LIMIT, "STL holds at most %u triangles", UINT32_MAX);
    fwrite(header, 1, sizeof header, e->file);
    lf_put_bytes(e->file, e->summary.triangles, 4);
    for (lf_piece *piece = e->pieces.at; piece != LF_END(e->pieces) && !ferror(e->file); piece++) {
        const lf_welded w = piece->source->size == 3 ? lf_placed_piece(e, piece) : (lf_welded){0};
        for (const lf_primitive *t = w.primitives.at; t != LF_END(w.primitives); t++) {
            lf_put_floats(e->file, lf_unit(lf_area_vector(&w, t)));
            for (int k = 0; k < 3; k++)
                lf_put_floats(e->file, lf_corner_of(&w, t, k));
            lf_put_bytes(e->file, 0, 2);
        }
    }
}
