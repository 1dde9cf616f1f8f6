// Where each surface's primitives are in a planned mesh.

layout(std430, binding = SLOT_SURFACE_STARTS) readonly buffer Starts { uint surface_starts[]; };

// At this invocation's level. `surface` may be the one after the last.
uint first_primitive_of(uint surface)
{
    // The starts of faces' sides follow the starts of their cells.
    bool by_sides = FACES != 0 && PRIMITIVE_SIZE == 2;
    uint item = level * args.counts.items + surface_starts[surface + (by_sides ? args.surfaces + 1u : 0u)];
    uint total = plan_sums().totals.primitives;
    return item < all_items(args.counts) ? min(output_before(item).primitives, total) : total;
}

// It draws some consecutive surfaces once.
Command command_for(uint first_surface, uint end_surface)
{
    uint first = first_primitive_of(first_surface), end = first_primitive_of(end_surface);
    return Command((end - first) * uint(PRIMITIVE_SIZE), 1u, first * uint(PRIMITIVE_SIZE), 0u, 0u);
}
