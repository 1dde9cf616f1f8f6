/* Fuzz targets for the readers, the knots and the trimming. */
#include "fuzz/bytes.h"

void exercise(loft_patches *patches)
{
    static loft_mesh *mesh;
    if (!mesh && loft_mesh_create(loft, NULL, &mesh) != LOFT_OK)
        abort();
    if (patches &&
        loft_evaluate_adaptive(patches, &(loft_adaptive_desc){.tolerance = 0.1, .capacity = 3000},
                               mesh) == LOFT_OK) {
        soup s = soup_of(mesh);
        soup_free(&s);
    }
    loft_patches_destroy(patches);
}

const loft_nurbs *take_nurbs(source *s, bool surface, size_t slot)
{
    static struct {
        loft_nurbs nurbs;
        double knots[2][16], points[3 * 64], weights[64];
    } slots[16];
    loft_nurbs *n = &slots[slot].nurbs;
    *n = (loft_nurbs){.points = slots[slot].points,
                      .weights = take(s, 4) ? NULL : slots[slot].weights};
    for (int d = 0; d <= surface; d++) {
        uint32_t shape = take(s, 256);
        n->order[d] = 1 + (shape + 1) % 4;
        n->count[d] = n->order[d] + shape / 4 % (surface ? 2 : 4);
        n->periodic[d] = shape / 16 % 4 == 3;
        n->knot_count[d] = n->count[d] + (n->periodic[d] ? 1 : n->order[d]);
        n->knots[d] = shape / 64 > 1 ? slots[slot].knots[d] : NULL;
        for (uint32_t k = 0; n->knots[d] && k < n->knot_count[d]; k++)
            slots[slot].knots[d][k] = k ? slots[slot].knots[d][k - 1] +
                                              floor(fabs(take_number(s)) / 2) / 4 +
                                              (take(s, 64) ? 0 : 1e-13)
                                        : take_number(s);
        n->domain[d][1] = shape / 64 == 3 ? take_number(s) : 0;
    }
    for (uint32_t k = 0; k < n->count[0] * (surface ? n->count[1] : 1); k++) {
        for (uint32_t c = 0; c < 3; c++)
            slots[slot].points[3 * k + c] = c < 2 || surface ? take_number(s) : 0;
        slots[slot].weights[k] = n->weights ? fabs(take_number(s)) : 1;
    }
    return n;
}

static loft_patches *checked_faces(const loft_faces_desc *desc)
{
    loft_error broken;
    if (!invariants_hold(desc, &broken)) {
        fprintf(stderr, "%s\n", broken.message);
        abort();
    }
    loft_patches *patches;
    loft_patches_create_faces(loft, desc, &patches);
    return patches;
}

void fuzz_readers(const uint8_t *bytes, size_t size)
{
    loft_model *model;
    loft_patches *patches = NULL;
    if (loft_model_parse("fuzz", bytes, size, &model, NULL) != LOFT_OK)
        return;
    if (model->faces.count)
        patches = checked_faces(&model->faces);
    else if (loft_patches_create_nurbs(loft,
                                       model->curves.count ? &model->curves : &model->surfaces,
                                       &patches) != LOFT_OK)
        abort(); /* what a reader accepts, the library must */
    loft_patches_destroy(patches);
    loft_model_destroy(model);
}

void fuzz_knots(const uint8_t *bytes, size_t size)
{
    source s = {bytes, size};
    loft_patches *patches;
    if (loft_patches_create_nurbs(
            loft, &(loft_nurbs_desc){.count = 1, .nurbs = take_nurbs(&s, take(&s, 2), 0)},
            &patches) == LOFT_OK)
        loft_patches_move_point(patches, 0, take(&s, 40), (double[]){take_number(&s), 0, 1});
    exercise(patches);
}

static loft_curve take_curve(source *s, size_t slot)
{
    loft_curve c = {.kind = (loft_curve_kind)take(s, 3)};
    if (c.kind == LOFT_CURVE_NURBS)
        c.nurbs = take_nurbs(s, false, slot);
    for (int k = 0; k < 2 && !c.nurbs; k++) {
        c.origin[k] = take_number(s);
        c.y[1 - k] = (k ? -1 : 1) * (c.x[k] = take_number(s));
    }
    c.range[0] = take(s, 8) ? 0 : take_number(s);
    return c;
}

loft_patches *faces_of_bytes(const uint8_t *bytes, size_t size)
{
    source s = {bytes, size};
    loft_trim trims[9] = {0};
    loft_loop loops[3];
    const loft_curve profile = take_curve(&s, 9);
    const loft_edge edge = {.curve = profile};
    loft_face faces[2] = {{.surface = {(loft_surface_kind)take(&s, 8), .profile = &profile,
                                       .radius = 2, .minor = take(&s, 4), .angle = 0.5},
                           .loops = loops}};
    faces[0].surface.nurbs = faces[0].surface.kind ? NULL : take_nurbs(&s, true, 10);
    faces[0].whole = take(&s, 4) == 3;
    faces[0].loop_count = take(&s, 4);
    for (size_t l = 0; l < faces[0].loop_count; l++) {
        loops[l] = (loft_loop){1 + take(&s, 3), trims + 3 * l};
        for (size_t k = 3 * l; k < 3 * l + loops[l].count; k++)
            trims[k] =
                (loft_trim){.curve = take_curve(&s, k), .edge = take(&s, 8) == 7 ? &edge : NULL};
    }
    faces[1] = faces[0];
    return checked_faces(&(loft_faces_desc){.count = 1 + take(&s, 2), .faces = faces});
}

void fuzz_trims(const uint8_t *bytes, size_t size)
{
    exercise(faces_of_bytes(bytes, size));
}
