// The rates that keep the triangles of a face's cell from folding: see lib/trim/cells/fold_rates.c.
//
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

// The upper halves of two floats that are not negative, rounded up.
uint pack_rates(vec2 rates)
{
    return word_of_halves((floatBitsToUint(rates) + HALF_MASK) >> HALF_BITS);
}

vec2 unpack_rates(uint word)
{
    return uintBitsToFloat(uvec2(word << HALF_BITS, word & ~HALF_MASK));
}

// The least rates along the sides, if the bands beside them are 1 / `bands` deep: x is for the bands of
// sides 1 and 3, and y for those of sides 0 and 2. Without `stepping`, the cell is out of step.
vec2 fold_rates(FaceMeasure face, vec2 bands, bool stepping)
{
    vec2 least = stepping ? face.least : unpack_rates(face.out_of_step.x);
    vec2 bow = stepping ? face.cell.bow : unpack_rates(face.out_of_step.y);
    vec2 wedge = stepping ? face.wedge : unpack_rates(face.out_of_step.z);
    vec2 other = max(bands.yx, 2.0); // a ring has two segments at least
    return min(max(least, max(sqrt(bow * other), wedge * other)), unpack_rates(face.ample));
}
