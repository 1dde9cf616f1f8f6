// Where the adaptive passes find what they know of cells. shared/records.h defines the records.

const uint MEASURE_STRIDE = FACES != 0 ? FACE_MEASURE_ENTRIES : MEASURE_ENTRIES;

// A set is meshed once at each level: see part.glsl. Most meshes have only one.
const uint LEVELS = 1u + uint(EXTRA_LEVELS);
uint level = 0u; // that this invocation works on

// For things that are numbered level after level. It sets `level`, and gives the number within that.
uint enter_level(uint number, uint in_each_level)
{
    level = LEVELS == 1u ? 0u : number / in_each_level;
    return number - level * in_each_level;
}

// Words in the buffer of demands.
const uint RATE_LIMITED_WORD = 0u;

uint inside_demand_word(uint cell, uint direction)
{
    return DEMAND_FLAG_WORDS + (cell * DEMAND_CELL_WORDS + direction) * LEVELS + level;
}

uint flags_demand_word(uint cell)
{
    return inside_demand_word(cell, 2u);
}

uint slot_demand_word(uint cells, uint slot)
{
    return DEMAND_FLAG_WORDS + (cells * DEMAND_CELL_WORDS + slot) * LEVELS + level;
}

// Where a direction of a grading starts, in the buffer of gradings.
uint grading_word(uint number, uint direction)
{
    return GRADING_QUEUE_WORDS + number * GRADING_WORDS + direction * uint(INTERVALS);
}

// Entries in the buffer of faces' records.
uint cell_entry(uint cell)
{
    return cell * CELL_RECORD_ENTRIES;
}

// As items of the plan, sides follow the cells.
uint side_entry(CellCounts counts, uint item)
{
    return cell_entry(counts.cells) + (item - counts.cells) * SIDE_RECORD_ENTRIES;
}

uint node_entry(CellCounts counts, uint node)
{
    return side_entry(counts, counts.items) + node * NODE_RECORD_ENTRIES;
}
