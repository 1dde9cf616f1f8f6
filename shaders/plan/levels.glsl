// Shares the instances of a part among its levels.
//
// An instance's class says how much detail it needs. A level is a run of classes, and the runs of a part
// are as short as they can be, since all of a level is drawn as its most demanding instance needs.

// A part's size over the error that is allowed. Below this range its mesh gets no coarser. Above it,
// the part is larger than any screen, and grading keeps its mesh from growing.
const float LEAST_DETAIL = 16.0, MOST_DETAIL = 16384.0;
const float CLASSES_AN_OCTAVE = 3.0;

// Class 0 needs the most detail. There are at most 32.
uint class_of(float detail)
{
    return uint(CLASSES_AN_OCTAVE * log2(MOST_DETAIL / clamp(detail, LEAST_DETAIL, MOST_DETAIL)));
}

// How many runs of a length it takes to cover some classes, which are bits.
uint runs_to_cover(uint classes, uint run_length)
{
    uint runs = 0u;
    do MASKED {
        classes = classes >> findLSB(classes) >> run_length;
        runs++;
    } while (classes != 0u);
    return runs;
}

// `classes` are those of all the part's visible instances.
uint level_of(uint own_class, uint classes)
{
    const uint SHORTEST_RUN = 3u; // closer levels would save less than their own meshes cost
    uint run_length = SHORTEST_RUN;
    while (runs_to_cover(classes, run_length) > LEVELS)
        run_length++;
    return runs_to_cover(classes & ((2u << own_class) - 1u), run_length) - 1u;
}
