// Runs a Task. Grids, point lists, GL evaluator calls and adaptive patches all end here.

// A set of numbers below 64.
void mark(inout uvec2 set, uint member)
{
    set |= uvec2(member < 32u, member >= 32u) << (member & 31u);
}

uint take(inout uvec2 set)
{
    uint member = uint(set.x != 0u ? findLSB(set.x) : 32 + findLSB(set.y));
    set &= set - uvec2(set.x != 0u, set.x == 0u);
    return member;
}

// Replaces the normals where a marked line meets a marked vertex by their limits. This is outside
// the main loop, where it would cost every vertex.
void mend_normals(Task task, uvec2 lines, uvec2 vertices)
{
    if (lines == uvec2(0u))
        return;
    do {
        uint line = take(lines);
        vec2 across = parameter_across(task, line);
        uvec2 left = vertices;
        do {
            uint i = take(left), slot = task.slot + line * task.step.x + i * task.step.y;
            vec2 along = parameter_along(task, line, i);
            Vertex v;
            v.normal = limit_normal(task.net, task.along_u ? along : across,
                                    task.along_u ? across : along);
            if (may_store(slot))
                store_vertex(slot, v, NORMAL_WORDS);
        } while (left != uvec2(0u));
    } while (lines != uvec2(0u));
}

// x: a factor that brings du x dv near 1 on this line, so that its square cannot overflow.
// y: the squared length below which it is then mostly rounding.
vec2 normal_scale(Line line)
{
    vec4 size = vec4(0.0);
    for (int k = 0; k < ROW; k++)
        size = max(size, max(abs(line.slopes.at[k]), abs(line.points.at[k] - line.points.at[0])));
    vec4 reach = abs(line.points.at[0]);
#if WEIGHTS == WEIGHTS_HOMOGENEOUS
    reach += size;
    size.xyz = size.xyz * reach.w + reach.xyz * size.w;
    reach.xyz *= reach.w;
#endif
    float scale = largest(size.xyz) > 1e-15 ? 1.0 / largest(size.xyz) : 0.0;
    float noise = max(1e-3, 1e-5 * largest(reach.xyz) * scale);
    return vec2(scale * scale, noise * noise);
}

void run(Task task)
{
    // x is across the lines and y is along them.
    uvec2 order = task.along_u ? task.net.order.yx : task.net.order;
    uvec2 step = task.along_u ? uvec2(task.net.order.x, 1u) : uvec2(1u, task.net.order.x);
    Binomials c_across = binomials(order.x), c_along = binomials(order.y);
    uvec2 weak_lines = uvec2(0u), weak_vertices = uvec2(0u);

#if PAIRS == 2
    Row net[ROW]; // small enough to stay in registers for all the lines
    for (int k = 0; k < ROW; k++)
        net[k] = load_row(task.net.first + unfolded(k, order.y) * step.y, step.x, order.x);
#endif

    uint l = 0u;
    do {
        Basis across = basis(c_across, parameter_across(task, l));
        Line line;
#if PAIRS == 2
        for (int k = 0; k < ROW; k++) {
            Blend column = blend(net[k], across, PAIRS_ACROSS);
            line.points.at[k] = column.value;
            line.slopes.at[k] = column.slope;
        }
#else
        // The loop stays rolled, and shifting keeps the indices constant, so the line stays in
        // registers. Padding is a copy of the first column, which has no weight there.
        int last = 2 * ((int(order.y) + 1) / 2) - 1, k = last;
        do MASKED {
            uint first = task.net.first + unfolded(k, order.y) * step.y;
            Blend column = blend(load_row(first, step.x, order.x), across, PAIRS_ACROSS);
            for (int i = ROW - 1; i >= 0; i--) {
                bool fresh = i == 0 || k == last;
                line.points.at[i] = fresh ? column.value : line.points.at[max(i - 1, 0)];
                line.slopes.at[i] = fresh ? column.slope : line.slopes.at[max(i - 1, 0)];
            }
        } while (--k >= 0);
#endif
        vec2 scale = normal_scale(line);
        uvec2 weak = uvec2(0u);

        uint i = 0u, slot = task.slot + l * task.step.x;
        do {
            Basis along = basis(c_along, parameter_along(task, l, i));
            Blend here = blend(line.points, along, PAIRS);
            vec4 sideways = slope_across(line, along, here.value);
            vec4 du = task.along_u ? here.slope : sideways, dv = task.along_u ? sideways : here.slope;
#if WEIGHTS == WEIGHTS_HOMOGENEOUS
            du.xyz = du.xyz * here.value.w - here.value.xyz * du.w;
            dv.xyz = dv.xyz * here.value.w - here.value.xyz * dv.w;
#endif
            vec3 normal = cross(du.xyz, dv.xyz) * scale.x;
            float square = dot(normal, normal);
            if (!(square > scale.y && square < 1e30))
                mark(weak, i);

            vec4 ts = task.along_u ? vec4(along.ts, across.ts) : vec4(across.ts, along.ts);
            vec2 span = task.frame.high - task.frame.low;
            Vertex v = Vertex(here.value, normal * inversesqrt(square),
                              ts.yw * task.frame.low + ts.xz * task.frame.high, du.xyz / span.x,
                              dv.xyz / span.y, task.frame.surface);
            if (may_store(slot))
                store_vertex(slot, v, ALL_WORDS);
            slot += task.step.y;
        } while (++i < task.count.y);
        if (weak != uvec2(0u))
            mark(weak_lines, l);
        weak_vertices |= weak;
    } while (++l < task.count.x);
#if AT_NORMAL >= 0
    mend_normals(task, weak_lines, weak_vertices);
#endif
}
