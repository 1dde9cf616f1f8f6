// Widens the box of each part by those of its patches. A task is a cell of the window.

#include "kernel.glsl"

uniform uint arg_words[PART_BOXES_ARGS_WORDS];
PartBoxesArgs args = read_part_boxes_args(arg_words, FIRST_ARG_WORD);

#include "plan/cell.glsl"
#include "plan/part.glsl"

layout(std430, binding = SLOT_PARTS) buffer Parts { uint part_words[]; };

void main()
{
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;
    uint task = cell_range(args.window.first_range).cells_before + id;
    FIND_RANGE(number, cell_range(probe).cells_before, task)
    enter_range(number);
    uint cell = enter_cell(task - own_range.cells_before), part = own_range.part;
    Measure measure = load_measure(measures, measure_entry(cell));
    uvec3 low = ordered_bits(measure.low), high = ordered_bits(measure.high);
    for (uint k = 0u; k < 3u; k++) {
        atomicMin(part_words[part * PART_RECORD_WORDS + PART_RECORD_LOW_AT + k], low[k]);
        atomicMax(part_words[part * PART_RECORD_WORDS + PART_RECORD_HIGH_AT + k], high[k]);
    }
}
