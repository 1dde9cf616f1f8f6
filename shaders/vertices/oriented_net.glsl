// A net as a task's lines see it. In each vector, x is across the lines and y is along them.
struct OrientedNet {
    uint first;
    uvec2 order, step;
};

OrientedNet oriented_net(Task task)
{
#if FIXED_ORDER
    uvec2 order = unpack_net(0u, 0u).order; // a constant, even if the task came through memory
#else
    uvec2 order = task.net.order;
#endif
    if (runs_along_u(task.parameters))
        return OrientedNet(task.net.first, order.yx, uvec2(order.x, 1u));
    return OrientedNet(task.net.first, order, uvec2(1u, order.x));
}

// Element j of column k, both folded.
vec4 net_point(OrientedNet net, int k, int j)
{
    return load_point(net.first + unfolded(k, net.order.y) * net.step.y +
                      unfolded(j, net.order.x) * net.step.x);
}

// How far a column makes a line reach from its first control point, along it or across.
vec4 column_size(Blend column, vec4 first)
{
    return max(abs(column.slope), abs(column.value - first));
}
