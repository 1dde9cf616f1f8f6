// Finds the part that each cell belongs to, and widens that part's box by the cell's.

#include "kernel.glsl"

uniform uint arg_words[PART_BOXES_ARGS_WORDS];
PartBoxesArgs args = read_part_boxes_args(arg_words, FIRST_ARG_WORD);

#include "plan/cell.glsl"
#include "plan/part.glsl"

TABLE(SLOT_MEASURES, measures);
layout(std430, binding = SLOT_SURFACE_STARTS) readonly buffer Starts { uint surface_starts[]; };
layout(std430, binding = SLOT_PARTS) buffer Parts { uint part_words[]; };
layout(std430, binding = SLOT_CELL_PARTS) writeonly buffer CellParts { uint cell_parts[]; };

// The cell at which the surface in a field of a part starts.
uint cell_at(uint part, uint field)
{
    return surface_starts[part_words[part * PART_RECORD_WORDS + field]];
}

void main()
{
    uint cell = invocation(args.range);
    if (cell >= args.range.count)
        return;
    uint part = 0u, left = args.parts;
    do MASKED {
        uint skip = left >> 1;
        part += cell_at(part + skip, PART_RECORD_FIRST_SURFACE_AT) <= cell ? skip : 0u;
        left -= skip;
    } while (left > 1u);
    bool placed =
        cell >= cell_at(part, PART_RECORD_FIRST_SURFACE_AT) && cell < cell_at(part, PART_RECORD_END_SURFACE_AT);
    cell_parts[cell] = placed ? part : NONE;
    if (!placed)
        return;
    Measure measure = load_measure(measures, cell * MEASURE_STRIDE);
    uvec3 low = ordered_bits(measure.low), high = ordered_bits(measure.high);
    for (uint k = 0u; k < 3u; k++) {
        atomicMin(part_words[part * PART_RECORD_WORDS + PART_RECORD_LOW_AT + k], low[k]);
        atomicMax(part_words[part * PART_RECORD_WORDS + PART_RECORD_HIGH_AT + k], high[k]);
    }
}
