// Finds a patch's net in the bound slice of a patch set.

TABLE(2, nets); // first point, packed orders
TABLE(3, frames); // range, then surface

uint first_patch = arg(6), patch_count = arg(7);
uint point_bias = arg(8), net_bias = arg(9), frame_bias = arg(10); // number -> index in slice
uint set_orders = arg(11);

Net patch_net(uint number)
{
#if MIXED
    uvec2 entry = pair_in(nets, number + net_bias);
    return unpack_net(entry.x + point_bias, entry.y);
#else
    Net net = unpack_net(0u, set_orders);
    net.first = number * net.order.x * net.order.y + point_bias;
    return net;
#endif
}

void patch_frame(uint number, out vec4 frame, out uint surface)
{
#if FRAMED
    frame = uintBitsToFloat(entry_of(frames, 2u * number + frame_bias));
    surface = entry_of(frames, 2u * number + frame_bias + 1u).x;
#else
    frame = vec4(0.0, 0.0, 1.0, 1.0);
    surface = number;
#endif
}

// Whether this kernel is the one for a net: each takes the orders that the one below cannot.
bool in_class(Net net)
{
    uint order = max(net.order.x, net.order.y);
    return order <= uint(2 * PAIRS) && (PAIRS == 2 || order > uint(PAIRS + PAIRS % 2));
}
