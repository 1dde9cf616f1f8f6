/* From a renderer's inputs to sets. */
#include "glu/shape.h"

#include "glu/trims.h"

enum { STEPS_A_MAP_SPAN = 2 }; /* at least, on a trimmed surface */

typedef struct builder {
    lf_shape *shape;
    lf_arena scratch;
    const lf_glu_input *maps[LF_CHANNELS];
    LF_ARRAY(const lf_glu_input *) trims;
    loft_nurbs nurbs[LF_CHANNELS][2];
    loft_face face;
    bool is_empty;
} builder;

/* As in GL, the widest map of a channel wins. */
static void sort_inputs(builder *b)
{
    static const lf_channel channels[LF_TARGETS_EACH] = {LF_COLOR,    LF_INDEX,    LF_NORMAL,
                                                         LF_TEXCOORD, LF_TEXCOORD, LF_TEXCOORD,
                                                         LF_TEXCOORD, LF_POSITION, LF_POSITION};
    LF_FOR_INPUTS (input, b->shape->inputs) {
        if (input->loop) {
            LF_PUSH(&b->scratch, b->trims, input); // NOLINT(bugprone-sizeof-expression): pointers
        } else if (input->target < LF_TARGETS_EACH) {
            const lf_glu_input **known = &b->maps[channels[input->target]];
            *known = *known && (*known)->target > input->target ? *known : input;
        }
    }
}

/* The shape is where all its maps are defined, and its spans end wherever one of theirs does. */
static void read_maps(builder *b)
{
    lf_shape *shape = b->shape;
    lf_glu_net vertices = lf_read_net(&b->scratch, b->maps[LF_POSITION]);
    int directions = shape->is_curve ? 1 : 2;
    double domain[2][2] = {{0}};
    for (int k = 0; k < 2 * directions; k++)
        domain[k / 2][k % 2] = lf_net_end(&vertices, k / 2, k % 2);
    for (int c = LF_NORMAL; c < LF_CHANNELS; c++) {
        if (!b->maps[c] || !b->maps[c]->order[1] != shape->is_curve)
            continue;
        lf_glu_net net = lf_read_net(&b->scratch, b->maps[c]);
        shape->maps[c] = (lf_glu_map){.size = b->maps[c]->size, .offset = shape->value_stride};
        shape->value_stride += sizeof(lf_float4);
        for (int first = 0; first <= (b->maps[c]->size == 4); first++)
            b->nurbs[c][first] = lf_nurbs_of_net(&b->scratch, net, first);
        for (int d = 0; d < directions; d++) {
            double low = lf_net_end(&net, d, 0), high = lf_net_end(&net, d, 1);
            domain[d][0] = fmax(domain[d][0], low);
            domain[d][1] = fmin(domain[d][1], high);
            b->is_empty |= !(domain[d][1] - domain[d][0] >= LF_GLU_CLOSE);
            uint32_t spans = net.count[d] - net.order[d] + 1;
            shape->map_steps[d] =
                fmax(shape->map_steps[d], STEPS_A_MAP_SPAN * spans / (high - low));
            for (uint32_t k = net.order[d]; k < net.count[d]; k++)
                lf_split_net(&b->scratch, &vertices, d, net.knots[d][k]);
        }
    }
    b->nurbs[LF_POSITION][0] = lf_nurbs_of_net(&b->scratch, vertices, 0);
    memcpy(b->nurbs[LF_POSITION][0].domain, domain, sizeof domain);
}

static void read_inputs(void *data)
{
    builder *b = data;
    lf_shape *shape = b->shape;
    sort_inputs(b);
    b->is_empty = !b->maps[LF_POSITION];
    if (b->is_empty)
        return;
    shape->is_curve = !b->maps[LF_POSITION]->order[1];
    shape->is_trimmed = b->trims.count && !shape->is_curve;
    read_maps(b);
    if (b->is_empty)
        return;
    lf_raise_if(&shape->arena,
                lf_spline_of_nurbs(&shape->arena, &b->nurbs[LF_POSITION][0], &shape->spans));
    b->face.surface.nurbs = &b->nurbs[LF_POSITION][0];
    lf_glu_error error = shape->is_trimmed
                             ? lf_read_glu_loops(&b->scratch, b->trims.at, b->trims.count, &b->face)
                             : 0;
    b->is_empty = shape->is_trimmed && !b->face.loop_count;
    shape->error = error ? lf_glu_code(error) : 0;
}

static loft_status create_sets(loft_context *context, builder *b)
{
    static const double zero[3] = {0};
    lf_shape *shape = b->shape;
    if (shape->is_trimmed) {
        LF_TRY(loft_patches_create_faces(context, &(loft_faces_desc){1, &b->face, zero, {0}},
                                         &shape->set));
        if (loft_patches_face_error(shape->set, 0))
            shape->error = lf_glu_code(LF_CROSSING_TRIMS);
    }
    for (int k = shape->is_trimmed; k < 2 * LF_CHANNELS; k++) {
        const loft_nurbs *nurbs = &b->nurbs[k / 2][k % 2];
        if (nurbs->points)
            LF_TRY(loft_patches_create_nurbs(context, &(loft_nurbs_desc){1, nurbs, .origin = zero},
                                             k ? &shape->maps[k / 2].sets[k % 2] : &shape->set));
    }
    return LOFT_OK;
}

loft_status lf_build_shape(loft_context *context, lf_shape *shape)
{
    builder b = {.shape = shape, .scratch.heap = &context->heap};
    loft_status status = lf_arena_try(&b.scratch, read_inputs, &b);
    if (status != LOFT_OK)
        lf_leave(context, status);
    else if (!b.is_empty && !shape->error)
        status = create_sets(context, &b);
    lf_arena_free(&b.scratch);
    return status;
}

void lf_empty_shape(lf_shape *shape)
{
    for (int k = 0; k < LF_MESHES_A_SHAPE; k++)
        lf_empty_glu_mesh(&shape->meshes[k]);
    for (int k = 0; k < 2 * LF_CHANNELS; k++)
        loft_patches_destroy(shape->maps[k / 2].sets[k % 2]);
    loft_patches_destroy(shape->set);
    lf_arena_free(&shape->arena);
}
