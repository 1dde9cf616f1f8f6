/* Which variant of the evaluation kernel runs, and how much of a grid each invocation takes. */
#ifndef LF_KERNEL_H
#define LF_KERNEL_H

#include "gpu/program.h"

/* Orders up to 4, 8, 16 and 30 share a program each, which bounds compiles and dispatches. */
enum { LF_CLASSES = 4 };

enum { LF_WEIGHTS_NONE, LF_WEIGHTS_RATIONAL, LF_WEIGHTS_HOMOGENEOUS }; /* as in kernel.glsl */

static inline uint32_t lf_pack_orders(uint32_t u, uint32_t v)
{
    return u | v << 8;
}

static inline uint32_t lf_order_u(uint32_t orders)
{
    return orders & 255;
}

static inline uint32_t lf_order_v(uint32_t orders)
{
    return orders >> 8;
}

int lf_order_class(uint32_t orders);
/* `orders` is that of every net, or 0 if they differ. */
void lf_specialise_order(lf_variant *variant, int order_class, uint32_t orders);

/* The vertices of one invocation. */
typedef struct lf_tile {
    bool along_u;
    uint32_t size[2], count[2]; /* in u and v: vertices in a tile, and tiles in a patch */
} lf_tile;

lf_tile lf_choose_tile(const loft_kernel *setting, bool software, int order_class,
                       const uint32_t vertices[2], uint32_t patches);

/* The arguments that vertex.glsl and set.glsl read. */
typedef struct lf_vertex_args {
    lf_range_args range;
    uint32_t slice_first, slice_count, first_word, stride_words;
} lf_vertex_args;

typedef struct lf_set_args {
    uint32_t first_patch, patch_count, point_bias, net_bias, frame_bias, orders;
} lf_set_args;

/* Binding slots, as in the shaders. */
enum {
    LF_SLOT_OUTPUT,
    LF_SLOT_POINTS,
    LF_SLOT_NETS,
    LF_SLOT_FRAMES,
    LF_SLOT_WORK, /* members, samples, tasks or cells */
    LF_SLOT_TABLE,
    LF_SLOT_PLAN,
    LF_SLOT_SUMS
};

#endif
