#include "tess/evaluate/passes.h"

static const char *const names[LF_ATTRIBUTES] = {"LOFT_POSITION",
                                                 "LOFT_NORMAL",
                                                 "LOFT_UV",
                                                 "LOFT_DU",
                                                 "LOFT_DV",
                                                 "LOFT_SURFACE",
                                                 "LOFT_COLOR",
                                                 "LOFT_MAPPED_NORMAL",
                                                 "LOFT_TEXCOORD",
                                                 "LOFT_INDEX",
                                                 "LOFT_EDGE",
                                                 "LOFT_INSTANCE",
                                                 [LOFT_TANGENT] = "LOFT_TANGENT",
                                                 "LOFT_SECOND_DERIVATIVES",
                                                 "LOFT_CURVATURE"};

/* Bytes of a vertex: those that a kernel's store mask covers, and the most that GL promises. */
enum { MASKED_REACH = 128, MOST_STRIDE = 2048 };

/* In bytes, or 0 if the set cannot give the attribute. */
static uint32_t attribute_size(const loft_patches *patches, const loft_mesh *mesh, int attribute)
{
    static const uint32_t sizes[] = {12, 12, 8, 12, 12, 4, [LOFT_TANGENT] = 12, 36, 32};
    if (attribute == LOFT_EDGE)
        return patches->kind->has_edges && mesh->desc.primitive == LOFT_LINES ? 4 : 0;
    if (attribute >= LOFT_COLOR && attribute <= LOFT_INDEX)
        return patches->kind->map
                   ? 4 * patches->kind->map(patches, attribute - LOFT_COLOR)->components
                   : 0;
    if (attribute == LOFT_NORMAL && patches->nets.curves)
        return 0;
    return attribute == LOFT_NORMAL && mesh->desc.pack_normals ? 4 : sizes[attribute];
}

static lf_offer offer_of(const loft_patches *patches, const loft_mesh *mesh)
{
    lf_offer offer = {.by_default = LOFT_BIT(LOFT_POSITION) |
                                    (patches->nets.curves ? 0 : LOFT_BIT(LOFT_NORMAL))};
    for (int a = 0; a < LF_ATTRIBUTES; a++)
        offer.sizes[a] = attribute_size(patches, mesh, a);
    return offer;
}

static const char *why_a_set_lacks(int attribute)
{
    if (attribute == LOFT_NORMAL)
        return "curves have none";
    return attribute == LOFT_EDGE ? "only lines of faces have it" : "the set has no such map";
}

loft_status lf_lay_out(const loft_mesh *mesh, const lf_offer *offer, lf_layout *layout)
{
    loft_error *error = &mesh->context->heap.error;
    const loft_mesh_desc *desc = &mesh->desc;
    uint32_t end = 0;
    layout->attributes = (desc->attributes ? desc->attributes : offer->by_default) | offer->always;
    for (int a = 0; a < LF_ATTRIBUTES; a++) {
        if (!(layout->attributes >> a & 1))
            continue;
        const uint32_t size = offer->sizes[a];
        const bool is_placed = desc->offsets && (a <= LOFT_NORMAL || (desc->attributes >> a & 1));
        const uint32_t offset = is_placed ? desc->offsets[a] : end;
        if (!size)
            return LF_REFUSE(error, "the mesh asks for %s, but %s", names[a],
                             offer->why_not ? offer->why_not : why_a_set_lacks(a));
        const uint32_t reach = LF_OF_BENDING >> a & 1 ? MOST_STRIDE : MASKED_REACH;
        if (offset % 4 || offset > reach - size)
            return LF_REFUSE(error,
                             "%s is at offset %u; it must be at a multiple of 4, and end by %u",
                             names[a], offset, reach);
        for (int b = 0; b < a; b++)
            if (offset < layout->offsets[b] + layout->sizes[b] &&
                layout->offsets[b] < offset + size)
                return LF_REFUSE(error, "%s at offset %u overlaps another attribute", names[a],
                                 offset);
        layout->offsets[a] = offset;
        layout->sizes[a] = size;
        end = LF_MAX(end, offset + size);
    }
    layout->stride = desc->stride ? desc->stride : end;
    if (layout->stride < end)
        return LF_REFUSE(error, "the stride is %u, but the attributes take %u bytes", desc->stride,
                         end);
    return LOFT_OK;
}

static double reach_of(const loft_patches *patches)
{
    double reach = 0;
    for (int k = 0; k < 3 && !patches->box_is_unknown && !lf_box_is_empty(patches->box); k++) {
        const double origin = lf_component(patches->origin, k);
        reach = fmax(reach, lf_component(patches->box.high, k) - origin);
        reach = fmax(reach, origin - lf_component(patches->box.low, k));
    }
    return reach;
}

loft_status lf_start_contents(const loft_patches *patches, const loft_mesh *mesh, lf_source source,
                              lf_contents *contents)
{
    loft_error *error = &patches->context->heap.error;
    if (!mesh || mesh->context != patches->context)
        return LF_REFUSE(error, "the mesh is NULL, or belongs to another context");
    if (!patches->kind->list_patches && (source == LF_GRID || source == LF_POSE))
        return LF_REFUSE(error, "%s can only be evaluated adaptively, or at samples",
                         patches->kind->contents);
    const bool is_list = source == LF_SAMPLES || source == LF_POSE;
    const bool keeps_places =
        (mesh->desc.flags & LOFT_KEEP_PLACES) && patches->kind->list_patches && !is_list;
    uint32_t natural = is_list ? 1 : patches->nets.curves ? 2 : 3;
    *contents = (lf_contents){.source = source,
                              .size = lf_primitive_size(mesh, natural),
                              .surfaces = is_list ? 0 : patches->surfaces,
                              .placed_patches = keeps_places ? patches->nets.count : 0,
                              .has_totals = source == LF_ADAPTIVE,
                              .set = patches->id,
                              .revision = patches->revision,
                              .version = patches->version,
                              .origin = patches->origin,
                              .drawn_origin = patches->origin,
                              .reach = reach_of(patches)};
    if (natural == 2 && contents->size == 3)
        return LF_REFUSE(error, "the mesh asks for triangles, but the set holds curves");
    const lf_offer offer = offer_of(patches, mesh);
    return lf_lay_out(mesh, &offer, &contents->layout);
}

lf_variant lf_position_variant(const loft_mesh *mesh, const lf_layout *layout, uint32_t wanted)
{
    lf_variant variant = {0};
    int *constants = variant.constants;
    uint32_t end = 4;
    for (int a = LOFT_POSITION; a <= LOFT_SURFACE; a++) {
        bool on = wanted >> a & 1;
        constants[LF_AT_VALUE + a] = on ? (int)layout->offsets[a] / 4 : -1;
        end = LF_MAX(end, on ? layout->offsets[a] + layout->sizes[a] : 0);
    }
    constants[LF_AT_EDGE] = -1;
    if (wanted & LOFT_BIT(LOFT_EDGE)) {
        constants[LF_AT_EDGE] = (int)layout->offsets[LOFT_EDGE] / 4;
        end = LF_MAX(end, layout->offsets[LOFT_EDGE] + 4);
    }
    size_t alignment = mesh->desc.buffer_offset | layout->stride;
    constants[LF_STORE_WIDTH] = alignment % 16 == 0 ? 4 : alignment % 8 == 0 ? 2 : 1;
    constants[LF_VERTEX_WORDS] = (int)(end / 4);
    constants[LF_VALUE_SIZE] = layout->sizes[LOFT_POSITION] == 16 ? 4 : 3;
    constants[LF_PACK_NORMAL] = layout->sizes[LOFT_NORMAL] == 4;
    return variant;
}

lf_variant lf_value_variant(uint32_t bytes)
{
    lf_variant variant = {.constants = {[LF_STORE_WIDTH] = 1}};
    variant.constants[LF_VERTEX_WORDS] = variant.constants[LF_VALUE_SIZE] = (int)(bytes / 4);
    for (int at = LF_AT_NORMAL; at <= LF_AT_EDGE; at++)
        variant.constants[at] = -1;
    return variant;
}

static int word_of(const lf_layout *layout, int attribute)
{
    return layout->attributes >> attribute & 1 ? (int)layout->offsets[attribute] / 4 : -1;
}

static lf_variant pointwise_variant(int kind)
{
    lf_variant variant = lf_value_variant(sizeof(float));
    variant.constants[LF_AT_VALUE] = -1;
    variant.constants[LF_POINTWISE] = kind;
    return variant;
}

static lf_variant bending_variant(const lf_layout *layout)
{
    lf_variant variant = pointwise_variant(LF_POINTWISE_BENDING);
    variant.constants[LF_AT_EDGE] =
        word_of(layout, LOFT_EDGE); /* it changes what the vertices are */
    for (int a = LOFT_TANGENT; a <= LOFT_CURVATURE; a++)
        variant.constants[LF_AT_TANGENT + a - LOFT_TANGENT] = word_of(layout, a);
    return variant;
}

int lf_list_passes(const loft_patches *patches, const loft_mesh *mesh, const lf_contents *contents,
                   lf_pass passes[LF_MOST_PASSES])
{
    const lf_layout *layout = &contents->layout;
    const lf_nets *nets = &patches->nets;
    int count = 0;
    uint32_t derived = layout->attributes & ((LOFT_BIT(LOFT_COLOR) - 1) | LOFT_BIT(LOFT_EDGE));
    if (derived)
        passes[count++] = (lf_pass){nets, lf_position_variant(mesh, layout, derived), 0};
    if (layout->attributes & LF_OF_BENDING)
        passes[count++] = (lf_pass){nets, bending_variant(layout), 0};
    if (contents->placed_patches)
        passes[count++] = (lf_pass){nets, pointwise_variant(LF_POINTWISE_PLACES), 0};
    for (int a = LOFT_COLOR; a <= LOFT_INDEX; a++)
        if (layout->attributes >> a & 1)
            passes[count++] = (lf_pass){patches->kind->map(patches, a - LOFT_COLOR),
                                        lf_value_variant(layout->sizes[a]), layout->offsets[a]};
    for (lf_pass *pass = passes; pass < passes + count; pass++) {
        int *constants = pass->variant.constants;
        constants[LF_CURVES] = pass->nets->curves;
        constants[LF_WEIGHTS] = pass->nets->weights ? LF_WEIGHTS_RATIONAL : LF_WEIGHTS_NONE;
    }
    return count;
}

lf_output_args lf_list_output(lf_dispatch *dispatch, const loft_mesh *mesh,
                              const lf_contents *contents, const lf_pass *pass, uint32_t first,
                              uint32_t count)
{
    if (pass->variant.constants[LF_POINTWISE] != LF_POINTWISE_PLACES)
        return lf_list_vertices(dispatch, mesh, &contents->layout, first, count, pass->offset);
    const size_t size = sizeof(lf_place_record);
    const uint32_t lead =
        lf_slice_bytes(&mesh->context->device, &dispatch->buffers[LF_BUFFER_VERTICES], mesh->places,
                       first * size, count * size);
    return (lf_output_args){first, count, lead / 4, size / 4};
}
