// The part of stitch.comp that writes draw commands. Command 0 draws all of level 0, command s + 1 draws
// surface s there, and the totals follow. A command that nothing here writes was cleared.

#include "plan/ranges.glsl"

layout(std430, binding = SLOT_COMMANDS) buffer Commands { uint command_words[]; };

// Which items of a range have the primitives of its nth surface: the first, and the end.
#if FACES
uvec2 items_of_surface(CellRange range, uint nth)
{
    uint entry = range.start_source + args.window.bias;
    FaceStart first = load_face_start(face_records, entry + nth * FACE_START_ENTRIES);
    FaceStart end = load_face_start(face_records, entry + (nth + 1u) * FACE_START_ENTRIES);
    if (PRIMITIVE_SIZE == 2)
        return range.cells + uvec2(first.side, end.side) - range.first_side;
    return uvec2(first.cell, end.cell) - load_face_start(face_records, entry).cell;
}
#else
TABLE(SLOT_SURFACE_STARTS, surface_starts);

uvec2 items_of_surface(CellRange range, uint nth)
{
    uint surface = range.first_surface + nth;
    uvec2 patches = uvec2(word_of(surface_starts, surface), word_of(surface_starts, surface + 1u));
    return clamp(patches, range.source, range.source + range.cells) - range.source;
}
#endif

// `item` may be the one after the window's last.
uint first_primitive_of(uint item)
{
    uint within = 0u;
    if (item % CHUNK_ITEMS != 0u)
        within = plan_item(item).before.primitives;
    return chunk_with(item).amounts.primitives + within;
}

// `task` counts surfaces as the ranges' starts do.
void write_surface_command(uint task)
{
    FIND_RANGE(number, start_of(probe).surfaces, task)
    CellRange range = cell_range(number);
    uint nth = task - start_of(number).surfaces;
    uvec2 items = (start_of(number).chunks - assignment().first_chunk) * CHUNK_ITEMS + items_of_surface(range, nth);
    Command command = command_for(first_primitive_of(items.x), first_primitive_of(items.y), args.first_index);

    uint word = (range.first_surface + nth + 1u) * COMMAND_WORDS;
    bool started_earlier = nth == 0u && (range.flags & FIRST_IS_CUT) != 0u;
    bool ends_later = nth + 1u == range.surfaces && (range.flags & LAST_IS_CUT) != 0u;
    if (!started_earlier && !ends_later) {
        write_command(command_words, word, command);
        return;
    }
    atomicAdd(command_words[word + COMMAND_INDEX_COUNT_AT], command.index_count);
    if (!started_earlier) {
        command_words[word + COMMAND_INSTANCE_COUNT_AT] = 1u;
        command_words[word + COMMAND_FIRST_INDEX_AT] = command.first_index;
    }
}

void write_totals_and_first_command()
{
    uint end = plan_chunk(start_of(args.finest_ranges).chunks).amounts.primitives;
    write_command(command_words, 0u, command_for(0u, end, args.first_index));
    write_totals(command_words, (args.surfaces + 1u) * COMMAND_WORDS, plan_sums().totals);
}
