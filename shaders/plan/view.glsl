// The error that a view allows in a box.

// The most that a plane's function reaches in a box.
float reach(vec4 plane, vec3 low, vec3 high)
{
    return dot(plane.xyz, mix(low, high, greaterThan(plane.xyz, vec3(0.0)))) + plane.w;
}

// In the box's units, or 0 if none of it is visible.
float allowed_in_box(ViewArgs view, vec3 low, vec3 high)
{
    vec4 w = view.row_w, rows[3] = vec4[](view.row_x, view.row_y, view.row_z);
    bool outside = false;
    for (int k = 0; k < 3; k++)
        outside = outside || min(reach(w + rows[k], low, high), reach(w - rows[k], low, high)) < 0.0;
    float depth = outside ? 0.0 : max(-reach(-w, low, high), view.nearest_w);
    return view.mode == BY_PIXELS ? view.tolerance * depth : view.tolerance;
}

// The lesser of two allowed errors, where 0 means that nothing is asked.
float stricter(float a, float b)
{
    return a == 0.0 || b == 0.0 ? a + b : min(a, b);
}

// Whether a view needs much less detail in some of a box than in the rest: the box is partly out of
// the view, or partly much further away.
bool is_close(ViewArgs view, vec3 low, vec3 high)
{
    const float MOST_DEPTH_RATIO = 3.0;
    vec4 w = view.row_w, rows[3] = vec4[](view.row_x, view.row_y, view.row_z);
    bool close = reach(w, low, high) > -MOST_DEPTH_RATIO * reach(-w, low, high);
    for (int k = 0; k < 3; k++)
        close = close || max(reach(-w - rows[k], low, high), reach(rows[k] - w, low, high)) > 0.0;
    return close;
}

// The most that a matrix lengthens any step, or a little more; it is exact for a rigid or a
// uniformly scaled one. This is Gershgorin's bound on the eigenvalues of its transpose times itself.
float most_stretch(mat3 m)
{
    mat3 square = transpose(m) * m;
    return sqrt(largest(abs(square[0]) + abs(square[1]) + abs(square[2])));
}

// Negative if a placement mirrors. 0 if it is singular or not finite, which hides its instance.
float handedness_of(mat4 placement)
{
    const uint FLOAT_INFINITY_BITS = 0x7F800000u;
    float stretch = most_stretch(mat3(placement));
    // A compiler may assume that no number is NaN, so this tests the bits.
    bool usable = floatBitsToUint(stretch) - 1u < FLOAT_INFINITY_BITS - 1u;
    return usable ? determinant(mat3(placement) / stretch) : 0.0;
}

// The view as an instance's part sees it.
ViewArgs seen_from_part(ViewArgs view, mat4 placement)
{
    view.tolerance /= most_stretch(mat3(placement));
    view.row_x *= placement;
    view.row_y *= placement;
    view.row_z *= placement;
    view.row_w *= placement;
    return view;
}
