// Reads the buffer of parts, once the instances are ranked.

TABLE(SLOT_PARTS, part_table);

PartRecord part_record(uint part)
{
    return load_part_record(part_table, part * PART_RECORD_ENTRIES);
}

PartState state_of(uint state)
{
    return load_part_state(part_table, part_state_word(args.instances, state) / 4u);
}

// Where the plain or the mirrored instances of a part's level start, in the list of visible ones.
uint first_listed(uint part, uint part_level, bool mirrored)
{
    PartRecord record = part_record(part);
    uint place = record.first_listed, state = record.first_state;
    for (; state < record.first_state + part_level; state++)
        place += state_of(state).visible.x + state_of(state).visible.y;
    return place + (mirrored ? state_of(record.first_state + part_level).visible.x : 0u);
}
