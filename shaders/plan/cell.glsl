// Where the adaptive passes find what they know of cells. shared/records.h defines the records.
//
// A parameter called `cell` is the number of a patch, or the entry of a face's cell in its window.

#include "plan/ranges.glsl"
#include "sets/face_records.glsl"
#if !FACES
TABLE(SLOT_MEASURES, measures);
#endif

// What this invocation works on. A set is meshed once at each level: see part.glsl.
CellRange own_range;
uint own_range_number;
uint own_number; // of its cell in the set, times LEVELS, plus its level

void enter_range(uint number)
{
    own_range_number = number;
    own_range = cell_range(number);
    own_number = LEVELS == 1u ? 0u : own_range.level; // a side needs only the level
}

// Gives the `cell` of one in that range.
uint enter_cell(uint nth)
{
    own_number = (own_range.first_cell + nth) * LEVELS + (LEVELS == 1u ? 0u : own_range.level);
    return own_range.source + (FACES != 0 ? args.window.bias + nth * FACE_CELL_ENTRIES : nth);
}

uint measure_entry(uint cell)
{
    return FACES != 0 ? cell + CELL_RECORD_ENTRIES : cell * MEASURE_ENTRIES + args.window.bias;
}

uint survey_entry(uint cell)
{
    return cell * SURVEY_ENTRIES + args.window.rate_bias;
}

// Words in the buffer of demands.
uint inside_demand_word(uint direction)
{
    return DEMAND_FLAG_WORDS + own_number * DEMAND_CELL_WORDS + direction;
}

uint flags_demand_word()
{
    return inside_demand_word(2u);
}

// In the buffer of rates.
uint rate_word(uint slot)
{
    return slot * LEVELS + own_number % LEVELS;
}
