/* Binary STL. */
#include "io/write/writers.h"

void lf_write_stl(lf_export *e)
{
    const char header[80] = "Binary STL from Loft " LOFT_VERSION;
    if (!e->summary.triangles && e->summary.lines)
        lf_raise(&e->arena, LOFT_ERROR_ARGUMENT,
                 "STL holds only triangles, and the model has only curves; use OBJ");
    if (e->summary.triangles > UINT32_MAX)
        lf_raise(&e->arena, LOFT_ERROR_LIMIT, "STL holds at most %u triangles", UINT32_MAX);
    fwrite(header, 1, sizeof header, e->file);
    lf_put_bytes(e->file, e->summary.triangles, 4);
    for (const lf_welded *piece = e->pieces.at; piece < LF_END(e->pieces); piece++) {
        for (size_t t = 0; piece->size == 3 && t < piece->primitives.count; t++) {
            lf_put_floats(e->file, lf_unit(lf_area_vector(piece, &piece->primitives.at[t])));
            for (int k = 0; k < 3; k++)
                lf_put_floats(e->file, lf_corner_of(piece, &piece->primitives.at[t], k));
            lf_put_bytes(e->file, 0, 2);
        }
    }
}
