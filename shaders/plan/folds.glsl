// A cell that is in step has as many columns or rows as its side has segments. Close to the camera, a
// side may have very many. The cell can then leave the step, if it keeps to stricter fold rates.

bvec2 in_step(uint flags)
{
    return notEqual(flags & uvec2(CELL_ROWS_IN_STEP, CELL_COLUMNS_IN_STEP), uvec2(0u));
}

bool may_leave_step(FaceMeasure face)
{
    return any(in_step(face.cell.flags)) && face.out_of_step.x != 0u;
}

// The least rates along the sides, if the bands beside them are 1 / `bands` deep.
vec2 rates_out_of_step(FaceMeasure face, vec2 bands)
{
    vec3 in_u = uintBitsToFloat(face.out_of_step << HALF_BITS);
    vec3 in_v = uintBitsToFloat(face.out_of_step & ~HALF_MASK);
    vec2 least = vec2(in_u.x, in_v.x), bow = vec2(in_u.y, in_v.y), wedge = vec2(in_u.z, in_v.z);
    vec2 other = max(bands.yx, 2.0);
    return max(least, max(sqrt(bow * other), wedge * other));
}
