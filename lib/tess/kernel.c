#include "tess/kernel.h"

#include "base/maths.h"

/* `vertices` bounds an invocation's work under LF_QUIRK_CAP_LOOPS. If every normal needs all three
 * tries of limit_normal(), that many vertices still take under 60,000 iterations of loops.
 *
 * `lanes` is the size of a coalesced work group. High orders need more shared memory, so fewer
 * groups are resident at once, and larger ones make up for that. */
static const struct {
    uint32_t order, vertices, lanes;
} classes[LF_CLASSES] = {{4, 900, 64}, {8, 270, 64}, {16, 64, 128}, {LOFT_MAX_ORDER, 64, 256}};

enum { SOFTWARE_INVOCATIONS = 1024 }; /* enough groups for the cores of a CPU */

int lf_order_class(uint32_t orders)
{
    int c = 0;
    while (classes[c].order < LF_MAX(lf_order_u(orders), lf_order_v(orders)))
        c++;
    return c;
}

void lf_specialise(const loft_context *context, lf_variant *variant, int order_class,
                   uint32_t orders, uint32_t run)
{
    uint32_t order = classes[order_class].order;
    bool fixed = orders == lf_pack_orders(order, variant->constants[LF_CURVES] ? 1 : order);
    /* With a constant order, a GPU's compiler unrolls the sums and runs out of registers. */
    if ((context->device.coalesced || variant->constants[LF_POINTWISE]) && order_class > 0)
        fixed = false;
    variant->constants[LF_PAIRS] = (int)(order / 2);
    variant->constants[LF_FIXED_ORDER] = (int)(fixed ? order : 0);
    if (context->device.coalesced) {
        uint32_t lanes = context->kernel.group_size;
        lanes = lanes ? LF_MAX(lanes, LF_GROUP_LINES) : classes[order_class].lanes;
        variant->constants[LF_COALESCED] = true;
        variant->constants[LF_GROUP_SIZE] = (int)lanes;
        variant->group_tasks = LF_GROUP_LINES;
        variant->task_cost =
            run * lf_vertex_cost(variant->constants[LF_CURVES] ? order : order * order);
    }
}

/* A group would leave most of its lanes idle on such lines. So if a net fits an invocation's
 * registers, as a polynomial cubic does, each takes a sample by itself; neighbours then write
 * neighbouring vertices anyway. */
void lf_specialise_for_samples(const loft_context *context, lf_variant *variant, int order_class,
                               uint32_t orders)
{
    lf_specialise(context, variant, order_class, orders, 1);
    if (order_class == 0 && variant->constants[LF_WEIGHTS] == LF_WEIGHTS_NONE) {
        variant->constants[LF_COALESCED] = false;
        variant->group_tasks = 0;
    }
}

/* The size of the fewest equal pieces of `length` that are at most `most` long. */
static uint32_t even_piece(uint32_t length, uint64_t most)
{
    return lf_divide_up(length,
                        lf_divide_up(length, (uint32_t)LF_MIN(LF_MAX(most, 1), LF_LONGEST_RUN)));
}

/* On a CPU, more rows share the cost of starting a task, as long as every core still gets some. */
static uint64_t rows_for_invocation(const loft_context *context, int order_class, uint64_t total,
                                    uint32_t run)
{
    uint32_t asked = context->kernel.lines;
    uint64_t rows = asked ? asked : total / SOFTWARE_INVOCATIONS / run;
    if (context->device.quirks & LF_QUIRK_CAP_LOOPS)
        rows = LF_MIN(rows, classes[order_class].vertices / run);
    return rows;
}

lf_tile lf_choose_tile(const loft_context *context, int order_class, const uint32_t vertices[2],
                       uint32_t patches, uint32_t most_rows)
{
    /* Each run contracts the net anew, so runs are long however small the batch is. */
    uint32_t asked = context->kernel.run;
    uint32_t run = even_piece(vertices[0], asked ? asked : LF_LONGEST_RUN);
    uint64_t total = (uint64_t)vertices[0] * vertices[1] * patches;
    uint64_t rows =
        context->device.coalesced ? 1 : rows_for_invocation(context, order_class, total, run);

    lf_tile tile = {.size = {run, even_piece(vertices[1], LF_MIN(rows, most_rows))}};
    for (int d = 0; d < 2; d++)
        tile.count[d] = lf_divide_up(vertices[d], tile.size[d]);
    return tile;
}
