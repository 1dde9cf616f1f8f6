// The aspect of a grid's step (hu, hv) is hv / hu. A survey gives a patch's error at four aspects.

const float ASPECT_RATIO = 1.6; // of neighbouring ones; between two, the error is read 3% too high

// For a cell with these bounds of its second derivatives uu, uv and vv: the ratio nv / nu of rates
// that gives fewest triangles. Bending in u and in v then cause equal errors.
float best_rate_ratio(vec3 bend)
{
    return sqrt((bend.z + 0.01 * bend.y + 1e-9) / (bend.x + 0.01 * bend.y + 1e-9));
}

// The least of the four. They lie round the one that suits the patch's proven bounds.
float first_aspect(Measure measure)
{
    vec3 bend = measure.bend / max(largest(measure.bend), 1e-30);
    return pow(ASPECT_RATIO, -1.5) / best_rate_ratio(bend);
}
