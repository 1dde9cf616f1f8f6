#include "tess/kernel.h"

#include "base/maths.h"

/* `vertices` bounds an invocation's work under LF_QUIRK_CAP_LOOPS. If every normal needs all three
 * tries of limit_normal(), that many vertices still take under 60,000 turns of loops. */
static const struct {
    uint32_t order, vertices;
} classes[LF_CLASSES] = {{4, 900}, {8, 270}, {16, 64}, {LOFT_MAX_ORDER, 64}};

enum {
    SOFTWARE_INVOCATIONS = 1024,   /* enough groups for the cores of a CPU */
    HARDWARE_INVOCATIONS = 1 << 19 /* about twice what the largest GPUs keep resident */
};

int lf_order_class(uint32_t orders)
{
    int c = 0;
    while (classes[c].order < LF_MAX(lf_order_u(orders), lf_order_v(orders)))
        c++;
    return c;
}

void lf_specialise_order(lf_variant *variant, int order_class, uint32_t orders)
{
    uint32_t order = classes[order_class].order;
    bool fixed = orders == lf_pack_orders(order, variant->constants[LF_CURVES] ? 1 : order);
    variant->constants[LF_PAIRS] = (int)(order / 2);
    variant->constants[LF_FIXED_ORDER] = (int)(fixed ? order : 0);
}

/* The size of the fewest equal pieces of `length` that are at most `most` long. */
static uint32_t even_piece(uint32_t length, uint64_t most)
{
    return lf_divide_up(length,
                        lf_divide_up(length, (uint32_t)LF_MIN(LF_MAX(most, 1), LF_LONGEST_RUN)));
}

lf_tile lf_choose_tile(const loft_kernel *setting, const lf_device *device, int order_class,
                       const uint32_t vertices[2], uint32_t patches)
{
    bool software = device->software;
    lf_tile tile = {.along_u = setting->walk ? setting->walk == LOFT_WALK_ROWS : software};
    uint32_t run = setting->run, lines = setting->lines;
    uint64_t total = (uint64_t)vertices[0] * vertices[1] * patches;
    uint64_t share = total / (software ? SOFTWARE_INVOCATIONS : HARDWARE_INVOCATIONS);
    if (vertices[1] == 1 && !tile.along_u) {
        /* A curve has no columns to walk, so neighbours take neighbouring vertices of its row. */
        tile.along_u = true;
        run = run ? run : 1;
    }
    int along = tile.along_u ? 0 : 1;
    run = even_piece(vertices[along], run ? run : software ? LF_LONGEST_RUN : LF_MIN(share, 16));

    /* On a CPU, more lines share the cost of starting a task. */
    uint64_t most = lines ? lines : software ? share / run : 1;
    if (device->quirks & LF_QUIRK_CAP_LOOPS)
        most = LF_MIN(most, classes[order_class].vertices / run);
    lines = even_piece(vertices[1 - along], most);

    tile.size[along] = run;
    tile.size[1 - along] = lines;
    for (int d = 0; d < 2; d++)
        tile.count[d] = lf_divide_up(vertices[d], tile.size[d]);
    return tile;
}
