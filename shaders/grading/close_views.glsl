// The part of demand.comp that picks the cells to be graded, and notes the views that are close to each.
//
// Only one invocation of a dispatch has a given cell, and a barrier parts the dispatches of different
// views. The order of the queue depends on timing, but nothing that reaches the mesh does.

// Triangles or lines. Grading a cell that has fewer would cost more than it saves.
const float WORTH_GRADING = 200.0;

void lower_error(uint word, float allowed)
{
    demands[word] = max(demands[word], ~floatBitsToUint(allowed));
}

// Gives the cell's place in the queue.
uint enqueue()
{
    uint known = demands[sighting_word() + CELL_SIGHTING_PLACE_AT];
    if (known != 0u)
        return known - 1u;
    uint place = atomicAdd(grading_words[GRADING_QUEUE_COUNT_AT], 1u);
    demands[sighting_word() + CELL_SIGHTING_PLACE_AT] = place + 1u;
    demands[sighting_word() + CELL_SIGHTING_RANGE_AT] = own_range_number;
    demands[queued_word(place)] = own_number;
    atomicMax(grading_words[GRADING_QUEUE_GROUPS_AT], min(place + 1u, args.queue.max_groups));
    atomicMax(grading_words[GRADING_QUEUE_GROUPS_AT + 1u], place / args.queue.max_groups + 1u);
    atomicMax(grading_words[GRADING_QUEUE_GROUPS_AT + 2u], 1u);
    if (place < args.queue.room)
        grading_words[view_count_word(place)] = 0u;
    return place;
}

// False if the cell has all the close views that it has room for.
bool add_close_view(ViewArgs view)
{
    uint place = enqueue();
    if (place >= args.queue.room)
        return true; // the queue is too long, so grade.comp will look at no views
    uint nth = grading_words[view_count_word(place)];
    if (nth == CLOSE_VIEWS)
        return false;
    grading_words[view_count_word(place)] = nth + 1u;
    write_view_args(grading_words, close_view_word(place, nth), view);
    return true;
}

bool is_close_to_cell(ViewArgs view, Measure measure)
{
    return allowed_by_view(view, measure) > 0.0 && is_close(view, measure.low, measure.high);
}

void ask_evenly(float allowed)
{
    if (allowed > 0.0)
        lower_error(sighting_word() + CELL_SIGHTING_EVEN_ERROR_AT, allowed);
}

// Notes what one view asks of a cell, and gives whether it is close.
bool note_view(Measure measure, ViewArgs view, bool may_grade)
{
    bool close = is_close_to_cell(view, measure);
    if (!(close && may_grade && add_close_view(view)))
        ask_evenly(allowed_by_view(view, measure));
    return close;
}

#if INSTANCED
// Where the matrix of a followed instance is, or NONE if it is not of this part and level. After the
// `large` ones comes the leader.
uint followed_entry(uint nth, uint large)
{
    if (nth == large)
        return leader_entry(args.instances, own_range.state);
    return load_visible_instance(followed, large_entry(nth)).number == own_range.state ? large_entry(nth) : NONE;
}

// The leader and each large instance is a view of the cell. The others count as their whole box.
// The order of the large ones depends on timing. So where not all find room, none is graded for.
bool note_views(Measure measure)
{
    PartState state = state_of(own_range.state);
    uint large = word_of(part_table, large_count_word(args.instances));
    bool listed = large <= args.instances.large_room;
    large = listed ? large : 0u;
    ask_evenly(listed ? allowed_by(state.most_small) : allowed_by_others(state));

    uint close_views = 0u, nth = 0u;
    do MASKED {
        uint entry = followed_entry(nth, large);
        if (entry != NONE)
            close_views += uint(is_close_to_cell(view_of_followed(entry), measure));
    } while (++nth <= large);
    nth = 0u;
    do MASKED {
        uint entry = followed_entry(nth, large);
        if (entry != NONE)
            note_view(measure, view_of_followed(entry), nth == large || close_views <= CLOSE_VIEWS);
    } while (++nth <= large);
    return close_views > 0u;
}
#else
bool note_views(Measure measure)
{
    return note_view(measure, args.view, true);
}
#endif

// Such a patch needs fine steps only in a few corners, and its survey may have vouched for nothing.
bool has_uneven_weights(uint cell, Measure measure)
{
#if RATES_FROM == RATES_FROM_SURVEYS
    const float RATIO_IF_RESOLVED = 10.0; // a torus of half circles has 9, and gains nothing
    bool unresolved = load_survey(surveys, survey_entry(cell)).unresolved;
    return measure.weight_ratio > (unresolved ? float(UNEVEN_WEIGHT_RATIO) : RATIO_IF_RESOLVED);
#else
    return false;
#endif
}

// Whether grade.comp will make the cell's demands. `request` is what an even grid would need.
bool leave_to_grading(uint cell, Measure measure, Request request, float allowed, bool is_unseen)
{
    lower_error(sighting_word() + CELL_SIGHTING_LEAST_ERROR_AT, allowed);
    vec2 inner = request.inside - 1.0;
    if (is_unseen || !(2.0 * inner.x * inner.y + dot(request.sides, vec4(1.0)) > WORTH_GRADING)) {
        ask_evenly(allowed);
        return false;
    }
#if LIMITED
    demands[sighting_word() + CELL_SIGHTING_SPEEDS_AT] = pack_rates(cell_speeds);
#endif
    bool close = note_views(measure), uneven = has_uneven_weights(cell, measure);
    if (uneven)
        enqueue();
    return close || uneven;
}
