// On a CPU, a task marks its weak normals, and mends them afterwards.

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

// Mends the normals where a marked line meets a marked vertex. This is outside the main loop,
// where it would cost every vertex: a CPU driver runs both sides of a branch.
void mend_normals(Task task, uvec2 lines, uvec2 vertices)
{
    if (lines == uvec2(0u))
        return;
    do {
        uint line = take(lines);
        uvec2 left = vertices;
        do {
            mend_normal(task, line, take(left));
        } while (left != uvec2(0u));
    } while (lines != uvec2(0u));
}
