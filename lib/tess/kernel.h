/* Which variant of the evaluation kernel runs, and how much of a grid each task takes. */
#ifndef LF_KERNEL_H
#define LF_KERNEL_H

#include "tess/context.h"

/* Orders up to 4, 8, 16 and 30 share a program each, which bounds compiles and dispatches. */
enum { LF_CLASSES = 4 };

/* The most lines in a tile, and vertices on each. The kernel marks weak normals in 64 bits. */
enum { LF_LONGEST_RUN = 64 };

static inline uint32_t lf_pack_orders(uint32_t u, uint32_t v)
{
    return u | v << LF_ORDER_BITS;
}

static inline uint32_t lf_order_u(uint32_t orders)
{
    return orders & LF_ORDER_MASK;
}

static inline uint32_t lf_order_v(uint32_t orders)
{
    return orders >> LF_ORDER_BITS & LF_ORDER_MASK;
}

int lf_order_class(uint32_t orders);

/* Fits an evaluation kernel to a class of orders, and to the device. `orders` is that of every net,
 * or 0 if they differ. A task has at most `run` vertices. */
void lf_specialise(const loft_context *context, lf_variant *variant, int order_class,
                   uint32_t orders, uint32_t run);

/* The same for tasks of one vertex. */
void lf_specialise_for_samples(const loft_context *context, lf_variant *variant, int order_class,
                               uint32_t orders);

/* The vertices of one task. */
typedef struct lf_tile {
    uint32_t size[2], count[2]; /* in u and v: vertices in a tile, and tiles in a patch */
} lf_tile;

/* The tile for `patches` grids of `vertices` in u and v. It has at most `most_rows`. */
lf_tile lf_choose_tile(const loft_context *context, int order_class, const uint32_t vertices[2],
                       uint32_t patches, uint32_t most_rows);

#endif
