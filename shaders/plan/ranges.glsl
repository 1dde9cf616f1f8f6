// Reads the list of ranges, which lib/tess/plan/ranges.h explains.

#include "plan/layout.glsl"

TABLE(SLOT_RANGES, ranges);

CellRange cell_range(uint number)
{
    return load_cell_range(ranges, number * CELL_RANGE_ENTRIES);
}

RangeStart start_of(uint number)
{
    return load_range_start(ranges, args.window.start_entry + number * RANGE_START_ENTRIES);
}

RangeStart window_start()
{
    return start_of(args.window.first_range);
}

RangeStart window_end()
{
    return start_of(args.window.end_range);
}

// Sets `found` to the range of the window that has the chunk, cell or surface `wanted`.
#define FIND_RANGE(found, key, wanted) \
    BISECT(found, args.window.first_range, args.window.end_range - args.window.first_range, key, wanted)
