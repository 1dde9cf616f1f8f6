// Finds a patch's net in the bound slice of a patch set.

#if MIXED
TABLE(SLOT_NETS, nets);
#endif
#if FRAMED
TABLE(SLOT_FRAMES, frames);
#endif

Net patch_net(uint number)
{
#if MIXED
    NetRecord record = fetch_net_record(nets, (number + args.set.net_bias) * NET_RECORD_WORDS);
    return unpack_net(record.first_point + args.set.point_bias, record.orders);
#else
    Net net = unpack_net(0u, args.set.orders);
    net.first = number * net.order.x * net.order.y + args.set.point_bias;
    return net;
#endif
}

Frame patch_frame(uint number)
{
#if FRAMED
    return load_frame(frames, number * FRAME_ENTRIES + args.set.frame_bias);
#else
    return unit_frame(number);
#endif
}

// Whether this kernel is the one for a net: each takes the orders that the one below cannot.
bool in_class(Net net)
{
    uint order = max(net.order.x, net.order.y);
    return order <= uint(2 * PAIRS) && (PAIRS == 2 || order > uint(PAIRS + PAIRS % 2));
}
