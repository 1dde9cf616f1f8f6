// The part of demand.comp that picks the cells to be graded, and notes the views that are close to each.
//
// Only one invocation of a dispatch has a given cell, and a barrier parts the dispatches of different
// views. The order of the queue depends on timing, but nothing that reaches the mesh does.

// Triangles or lines. Grading a cell that has fewer would cost more than it saves.
const float WORTH_GRADING = 200.0;

void lower_error(uint word, float allowed)
{
    grading_words[word] = max(grading_words[word], ~floatBitsToUint(allowed));
}

// Gives the cell's place in the queue.
uint enqueue(uint cell)
{
    uint known = grading_words[sighting_word(cell) + CELL_SIGHTING_PLACE_AT];
    if (known != 0u)
        return known - 1u;
    uint place = atomicAdd(grading_words[GRADING_QUEUE_COUNT_AT], 1u);
    grading_words[sighting_word(cell) + CELL_SIGHTING_PLACE_AT] = place + 1u;
    grading_words[queued_word(place)] = level * args.cells + cell;
    atomicMax(grading_words[GRADING_QUEUE_GROUPS_AT], min(place + 1u, args.queue.max_groups));
    atomicMax(grading_words[GRADING_QUEUE_GROUPS_AT + 1u], place / args.queue.max_groups + 1u);
    atomicMax(grading_words[GRADING_QUEUE_GROUPS_AT + 2u], 1u);
    if (place < args.queue.room)
        grading_words[view_count_word(place)] = 0u;
    return place;
}

// False if the cell has all the close views that it has room for.
bool add_close_view(uint cell, ViewArgs view)
{
    uint place = enqueue(cell);
    if (place >= args.queue.room)
        return true; // the queue is too long, so grade.comp will look at no views
    uint nth = grading_words[view_count_word(place)];
    if (nth == CLOSE_VIEWS)
        return false;
    grading_words[view_count_word(place)] = nth + 1u;
    write_view_args(grading_words, close_view_word(place, nth), view);
    return true;
}

// Notes what one view asks of a cell, and gives whether it is close.
bool note_view(uint cell, Measure measure, ViewArgs view)
{
    float allowed = allowed_in_box(view, measure.low, measure.high);
    bool close = allowed > 0.0 && is_close(view, measure.low, measure.high);
    if (allowed > 0.0 && !(close && add_close_view(cell, view)))
        lower_error(sighting_word(cell) + CELL_SIGHTING_EVEN_ERROR_AT, allowed);
    return close;
}

#if INSTANCED
TABLE(SLOT_INSTANCE_STATES, state_table);

InstanceState instance_state(uint instance)
{
    return load_instance_state(state_table, instance * INSTANCE_STATE_ENTRIES);
}

// Each instance is a view of the cell. Of a part that has very many, only the leader is looked at.
bool note_views(uint cell, Measure measure)
{
    const uint MOST_LOOKED_AT = 256u;
    uint number = word_of(cell_parts, cell);
    PartRecord part = load_part_record(part_table, number * PART_RECORD_ENTRIES);
    PartState state = state_of(number);
    float for_others = allowed_by_others(state);
    bool each = for_others > 0.0 && part.instances <= MOST_LOOKED_AT;
    if (for_others > 0.0 && !each)
        lower_error(sighting_word(cell) + CELL_SIGHTING_EVEN_ERROR_AT, for_others);
    bool close = false;
    uint nth = 0u;
    do MASKED {
        uint instance = each ? instance_state(part.first_listed + nth).member : ~state.leader;
        InstanceState own = instance_state(instance);
        if (own.demand != 0u && own.level == level)
            close = note_view(cell, measure, view_of_instance(instance)) || close;
    } while (each && ++nth < part.instances);
    return close;
}
#else
bool note_views(uint cell, Measure measure)
{
    return note_view(cell, measure, args.view);
}
#endif

// Such a patch needs fine steps only in a few corners, and its survey may have vouched for nothing.
bool has_uneven_weights(uint cell, Measure measure)
{
#if RATES_FROM == RATES_FROM_SURVEYS
    const float RATIO_IF_RESOLVED = 10.0; // a torus of half circles has 9, and gains nothing
    bool unresolved = load_survey(surveys, cell * SURVEY_ENTRIES).unresolved;
    return measure.weight_ratio > (unresolved ? float(UNEVEN_WEIGHT_RATIO) : RATIO_IF_RESOLVED);
#else
    return false;
#endif
}

// Whether grade.comp will make the cell's demands. `request` is what an even grid would need.
bool leave_to_grading(uint cell, Measure measure, Request request, float allowed)
{
    lower_error(sighting_word(cell) + CELL_SIGHTING_LEAST_ERROR_AT, allowed);
    vec2 inner = request.inside - 1.0;
    if (!(2.0 * inner.x * inner.y + dot(request.sides, vec4(1.0)) > WORTH_GRADING)) {
        lower_error(sighting_word(cell) + CELL_SIGHTING_EVEN_ERROR_AT, allowed);
        return false;
    }
    bool close = note_views(cell, measure), uneven = has_uneven_weights(cell, measure);
    if (uneven)
        enqueue(cell);
    return close || uneven;
}
