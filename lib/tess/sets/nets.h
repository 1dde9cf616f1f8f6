/* One control net for each patch of a set, on the GPU: its positions, or one of its maps. */
#ifndef LF_NETS_H
#define LF_NETS_H

#include "tess/context.h"
#include "tess/kernel.h"

#include <loft/patches.h>

/* Round the points of a net, as the GPU has them. It is empty if they came from a GL buffer. */
typedef struct lf_net_box {
    float low[3], high[3];
} lf_net_box;

typedef struct lf_nets {
    uint32_t count;
    uint32_t components; /* that the host gives; each point is stored as four floats */
    bool curves;
    loft_weights weights;
    float least_weight, most_weight; /* of all that were ever written, or bounds of them */

    uint32_t most_points; /* in one net */
    uint32_t orders;      /* of every net, or 0 if they differ, and then: */
    lf_net_record *table; /* count + 1 */
    uint32_t *members;    /* patch numbers, by order class and then ascending */
    uint32_t class_start[LF_CLASSES + 1];

    lf_net_box *boxes; /* for each net; NULL unless the set has asked for them */
    lf_buffer points, table_buffer, members_buffer;
} lf_nets;

/* Checks the orders and makes room. The caller has set the first four fields. */
loft_status lf_nets_allocate(loft_context *context, lf_nets *nets, const uint32_t order[2],
                             const uint32_t *orders);
void lf_nets_free(loft_context *context, lf_nets *nets);

/* `patch` may be `count`, for the end of the points. */
lf_net_record lf_net_of(const lf_nets *nets, uint32_t patch);

static inline bool lf_has_class(const lf_nets *nets, int order_class)
{
    return nets->class_start[order_class] < nets->class_start[order_class + 1];
}

/* If not, no patch has weights that differ by more than LF_UNEVEN_WEIGHT_RATIO. */
static inline bool lf_may_have_uneven_weights(const lf_nets *nets)
{
    const float rounding = 0.999F;
    return nets->weights &&
           nets->most_weight > rounding * (float)LF_UNEVEN_WEIGHT_RATIO * nets->least_weight;
}

/* Where in `members` the first patch of a class at or after `patch` is. */
uint32_t lf_member_at(const lf_nets *nets, int order_class, uint32_t patch);

/* How many of the `count` patches from `first` on fit one slice. */
uint32_t lf_nets_fit(const lf_device *device, const lf_nets *nets, uint32_t first, uint32_t count);
/* Lists those patches in a dispatch, and tells its kernel whether their orders differ. */
lf_set_args lf_list_nets(const lf_device *device, lf_dispatch *dispatch, const lf_nets *nets,
                         uint32_t first, uint32_t count);

#endif
