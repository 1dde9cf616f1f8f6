// Grades the cells that a view is close to, and patches with uneven weights: gives their inner grids small
// steps only where those are needed. A work group takes one cell. docs/zooming.md has a picture, and the reasons.
//
// 1. The ladder: each lane finds the even rates that the cell would need at one error.
// 2. The cell is cut into intervals in u and in v, by halving the one with the most steps, again and
//    again. An interval of each makes a tile, and each tile knows the error that the views allow in it.
// 3. A tile takes the ladder's rates for that error, or lower ones that its own samples vouch for.
// 4. An interval takes the highest rate of its tiles. A side keeps even steps, at the highest rate of the
//    tiles beside it.

// NVIDIA's compiler takes twice as long if it tries to unroll this kernel's loops. Others ignore it.
#pragma optionNV(unroll none)

#include "kernel.glsl"

uniform uint arg_words[GRADE_ARGS_WORDS];
GradeArgs args = read_grade_args(arg_words, FIRST_ARG_WORD);

#include "plan/cell.glsl"
#define GROUP_TAKES_ONE_CELL
#include "plan/request.glsl"
#include "grading/queue.glsl"
#include "plan/cell_surface.glsl"
#include "grading/tiles.glsl"
#if RATES_FROM == RATES_FROM_SURVEYS
#include "grading/tile_survey.glsl"
#endif

const uint LANES = 2u * uint(INTERVALS); // the size of the group: one for each interval
const uint RUNGS = LANES;

// Of the cell's size. Nothing is made coarser, so that unseen triangles keep to the surface.
const float COARSEST_SHARE = 0.02;
// An interval with fewer steps is not halved.
const float WORTH_HALVING = 3.0;
// A tile with fewer steps in both directions keeps the ladder's rates.
const float WORTH_SURVEYING = 2.0;
// Of an even grid's steps. A direction that would keep more stays even.
const float WORTH_KEEPING = 0.85;

// ---- The ladder ----

shared vec2 ladder_inside[RUNGS];
shared vec4 ladder_sides[RUNGS];
shared uint finest_flags;

shared float finest_error;
shared float rung_height; // the logarithm of the ratio of neighbouring errors

// Rounding may make a coarser request higher in one direction. So each rung is raised to all that are
// above it, and then any u of one rung may be paired with any v of another.
void climb_ladder(uint cell, Measure measure, float finest, uint rung)
{
    float coarsest = max(COARSEST_SHARE * largest(measure.high - measure.low), 2.0 * finest);
    float height = log2(coarsest / finest) / float(RUNGS - 1u);
    Request request = request_of(cell, measure, 8.0 * finest * exp2(float(rung) * height), false);
    ladder_inside[rung] = vec2(whole_rates_within_limit(request.inside.xyxy).xy);
    ladder_sides[rung] = vec4(whole_rates_within_limit(request.sides));
    if (rung == 0u) {
        finest_flags = request.flags;
        finest_error = finest;
        rung_height = height;
    }
    wait_for_group();
    vec2 inside = vec2(1.0);
    vec4 sides = vec4(1.0);
    for (uint above = rung; above < RUNGS; above++) {
        inside = max(inside, ladder_inside[above]);
        sides = max(sides, ladder_sides[above]);
    }
    wait_for_group();
    ladder_inside[rung] = inside;
    ladder_sides[rung] = sides;
}

// The highest rung whose error is within what is allowed.
uint rung_for(float allowed)
{
    return min(uint(max(log2(allowed / finest_error) / rung_height, 0.0)), RUNGS - 1u);
}

// ---- Tiles ----

// What each tile needs inside, as the halves of a word. All rates are as if they held across the cell.
shared uint tile_rates[INTERVALS * INTERVALS];
bool surveys_tiles;
const uint TILE_SURVEYED = 1u << 31; // they are from its own samples, and hold for sides too

vec2 ladder_rates(uvec2 tile)
{
    return vec2(ladder_inside[rung_for(allowed_along(0u, tile.x, tile.y))].x,
                ladder_inside[rung_for(allowed_along(1u, tile.y, tile.x))].y);
}

#if RATES_FROM == RATES_FROM_SURVEYS
// Judges a tile again by its own samples, if it has enough steps for that to pay. Gives the rates that
// those vouch for, or 0.
vec2 surveyed_rates(uint cell, uvec2 tile)
{
    if (!surveys_tiles || all(lessThanEqual(ladder_rates(tile) * tile_widths(tile), vec2(WORTH_SURVEYING))))
        return vec2(0.0);
    Measure measure = load_measure(measures, measure_entry(cell));
    float size = largest(measure.high - measure.low);
    TileBending bending;
    if (!survey_tile(cell, tile, size, bending))
        return vec2(0.0);
    judge_tile(tile, min(line_bend, size * bending.whole.xz));
    float allowed = 8.0 * min(allowed_in_tile(tile), COARSEST_SHARE * size);
    vec2 least = max(ceil(inner_rates_for_angle(measure, allowed)), rates_for_length(allowed));
    return max(rates_for_tile(bending, allowed / size), least);
}
#else
vec2 surveyed_rates(uint cell, uvec2 tile)
{
    return vec2(0.0);
}
#endif

void rate_tile(uint cell, uvec2 tile)
{
    judge_tile(tile, line_bend);
    vec2 own = surveyed_rates(cell, tile), even = ladder_rates(tile);
    bool better = own.x > 0.0 && own.x * own.y < even.x * even.y && max(own.x, own.y) < float(MAX_RATE);
    tile_rates[tile_number(tile)] = word_of_halves(uvec2(better ? own : even)) | (better ? TILE_SURVEYED : 0u);
}

float inner_rate_of(uint d, uvec2 tile)
{
    return float(halves_of(tile_rates[tile_number(tile)] & ~TILE_SURVEYED)[d]);
}

// ---- Intervals ----

shared float interval_rates[LANES];

void rate_interval(uint d, uint k, uvec2 counts)
{
    float rate = 1.0;
    for (uint across = 0u; across < counts[1u - d]; across++)
        rate = max(rate, inner_rate_of(d, in_order(d, k, across)));
    interval_rates[d * uint(INTERVALS) + k] = rate;
}

// The interval with the most steps, or NONE if none is worth halving.
uint interval_to_halve(uint d, uint count)
{
    uint chosen = NONE;
    float most = WORTH_HALVING;
    for (uint k = 0u; k < count; k++) {
        float steps = interval_rates[d * uint(INTERVALS) + k] * width_of(d, k);
        chosen = steps > most ? k : chosen;
        most = max(most, steps);
    }
    return count < uint(INTERVALS) ? chosen : NONE;
}

// Gives the number of intervals in each direction. All the lanes take the same way through this.
uvec2 cut_into_intervals(uint cell, uint lane, bool may_cut)
{
    uint d = lane / uint(INTERVALS), k = lane % uint(INTERVALS);
    uvec2 counts = uvec2(1u), halved = uvec2(0u);
    uvec2 added = uvec2(0u); // the newest lines, or NONE
    bool first = true;
    do {
        // A new line gets a point on every line across it. At first those are the four corners.
        uint line = first ? d * LAST_LINE : added[d];
        uint line_d = first ? 0u : d;
        for (uint nth = k; line != NONE && nth <= counts[1u - line_d]; nth += uint(INTERVALS))
            place_point(cell, line_d, line, nth < counts[1u - line_d] ? nth : LAST_LINE);
        wait_for_group();
        if (k < counts[1u - d] && added[d] != NONE) {
            uint half_number = 0u;
            do MASKED {
                rate_tile(cell, in_order(d, half_number == 0u ? halved[d] : added[d], k));
            } while (++half_number < 2u);
        }
        wait_for_group();
        if (k < counts[d])
            rate_interval(d, k, counts);
        wait_for_group();
        halved = uvec2(interval_to_halve(0u, counts.x), interval_to_halve(1u, counts.y));
        halved = may_cut ? halved : uvec2(NONE);
        added = uvec2(halved.x == NONE ? NONE : counts.x, halved.y == NONE ? NONE : counts.y);
        counts += uvec2(notEqual(halved, uvec2(NONE)));
        wait_for_group();
        if (k == 0u && halved[d] != NONE)
            halve_interval(d, halved[d], added[d]);
        wait_for_group();
        first = false;
    } while (halved != uvec2(NONE));
    return counts;
}

// ---- Rates ----

// The inner grid in one direction.
struct Axis {
    bool graded;
    float steps;
    vec2 end_steps; // the widths of its first and its last, as fractions of the cell
};

// Consecutive intervals that have one rate, from line `start` to line `end`.
struct Stretch {
    uint start, end;
    float rate, steps;
};

Stretch stretch_of(uint d, uint start, uint end, float rate)
{
    float width = float(place_of_line(d, end) - place_of_line(d, start)) / float(CELL_UNITS);
    return Stretch(start, end, rate, ceil(rate * width));
}

Stretch interval_alone(uint d, uint k, float least_rate)
{
    return stretch_of(d, k, next_line(d, k), max(interval_rates[d * uint(INTERVALS) + k], least_rate));
}

// Gives each interval its steps, and writes them to the grading unless that is NONE. Steps are whole,
// so neighbours are joined wherever that takes no more of them.
Axis lay_axis(uint d, float least_rate, uint grading)
{
    Axis axis = Axis(true, 0.0, vec2(1.0));
    float even = 0.0;
    uint written = 0u, word;
    Stretch open = interval_alone(d, 0u, least_rate);
    bool done;
    do {
        done = open.end == LAST_LINE;
        Stretch next = interval_alone(d, done ? 0u : open.end, least_rate);
        Stretch both = stretch_of(d, open.start, next.end, max(open.rate, next.rate));
        if (!done && both.steps <= open.steps + next.steps) {
            open = both;
        } else {
            float width = float(place_of_line(d, open.end) - place_of_line(d, open.start)) / float(CELL_UNITS);
            axis.end_steps = mix(axis.end_steps, vec2(width / open.steps), bvec2(written == 0u, done));
            axis.steps += open.steps;
            even = max(even, open.rate);
            word = word_of_halves(uvec2(place_of_line(d, open.end), axis.steps));
            if (grading != NONE)
                grading_words[grading_word(grading, d) + written] = word;
            written++;
            open = next;
        }
    } while (!done);
    for (; grading != NONE && written < uint(INTERVALS); written++)
        grading_words[grading_word(grading, d) + written] = word;
    return axis.steps < WORTH_KEEPING * even ? axis : Axis(false, even, vec2(1.0 / even));
}

// 1 over the depth of the thinnest band that a direction leaves beside a side.
float band_rate(uint d, Axis axis)
{
    vec2 depths = mix(axis.end_steps, vec2(1.0), collapsed_across(d));
    return 1.0 / min(depths.x, depths.y);
}

// What a side needs for the tiles that its band lies in. It runs in direction d, at one end of the other.
float rate_of_side(uint side, uint d, uint end, uvec2 counts, float depth)
{
    float allowed = ANY_ERROR, surveyed = 1.0;
    for (uint across = 0u; across < counts[1u - d]; across++) {
        for (uint k = 0u; gaps_of(1u - d, across)[end] < depth && k < counts[d]; k++) {
            uvec2 tile = in_order(d, k, across);
            if (tile_rates[tile_number(tile)] >= TILE_SURVEYED)
                surveyed = max(surveyed, inner_rate_of(d, tile));
            else
                allowed = min(allowed, allowed_along(d, k, across));
        }
    }
    if (allowed == ANY_ERROR)
        return surveyed;
    // Its edge may be in view where its surface is not.
    return max(surveyed, ladder_sides[allowed < stray ? 0u : rung_for(allowed)][side]);
}

struct Grid {
    Axis u, v;
    vec2 least; // rates, all over
    bvec2 in_step;
};

// `finest` are the rates of an even grid. With `stepping`, directions that are in step stay so, and even.
Grid lay_grid(uint cell, Measure measure, vec2 finest, bool stepping, uint grading)
{
    Grid grid;
    grid.in_step = stepping ? in_step(measure.flags) : bvec2(false);
    grid.least = mix(vec2(2.0), finest, grid.in_step);

    // A thin band needs short triangles, or they would fold. Shortening them thins the other bands.
    const int ROUNDS = 4;
    for (int round = 1; round <= ROUNDS; round++) {
        grid.u = lay_axis(0u, grid.least.x, round == ROUNDS ? grading : NONE);
        grid.v = lay_axis(1u, grid.least.y, round == ROUNDS ? grading : NONE);
        vec2 bands = vec2(band_rate(0u, grid.u), band_rate(1u, grid.v));
        vec2 needed = min(ceil(rates_against_folds(cell, measure, bands, stepping)), float(MAX_RATE));
        if (round < ROUNDS) // an even grid of the ladder's does not fold, so no more than that is needed
            grid.least = max(grid.least, stepping ? min(needed, finest) : needed);
    }
    return grid;
}

float squares_of(Grid grid)
{
    return grid.u.steps * grid.v.steps;
}

Grid choose_grid(uint cell, Measure measure, uint grading, uvec2 counts)
{
    vec2 finest = vec2(1.0);
    for (uint k = 0u; k < LANES; k++)
        if (k % uint(INTERVALS) < counts[k / uint(INTERVALS)])
            finest = max(finest, k < uint(INTERVALS) ? vec2(interval_rates[k], 1.0) : vec2(1.0, interval_rates[k]));

    // A cell that is one step across has no inner grid. Its sides span all of it.
    Grid grid = Grid(Axis(false, finest.x, vec2(1.0)), Axis(false, finest.y, vec2(1.0)), vec2(1.0), in_step(measure.flags));
    if (min(finest.x, finest.y) == 1.0 || (measure.flags & CELL_CURVE) != 0u)
        return grid;

    // Out of step is tried first, if the cell has that choice. The last that is laid is kept.
    float out_of_step_squares = ANY_ERROR;
    for (int trial = has_choice_of_step(cell) ? 0 : 1; trial < 3; trial++) {
        grid = lay_grid(cell, measure, finest, trial == 1, grading);
        if (trial == 0)
            out_of_step_squares = squares_of(grid);
        else if (squares_of(grid) <= out_of_step_squares)
            break;
    }
    return grid;
}

void make_demands(uint cell, Measure measure, uint grading, uvec2 counts)
{
    Grid grid = choose_grid(cell, measure, grading, counts);
    Axis u = grid.u, v = grid.v;
    vec4 sides = vec4(0.0);
    for (uint side = 0u; side < 4u; side++) {
        uint d = side & 1u, end = uint(side == 1u || side == 2u);
        float depth = grid.in_step[d] ? 1.0 : d == 0u ? v.end_steps[end] : u.end_steps[end];
        float rate = rate_of_side(side, d, end, counts, depth);
        sides += vec4(equal(uvec4(side), uvec4(0u, 1u, 2u, 3u))) * max(rate, grid.least[d]);
    }
    raise_sides(measure, sides);

    uvec2 inside = whole_rates(vec4(u.steps, v.steps, 1.0, 1.0)).xy;
    uint flags = finest_flags;
    if (u.graded || v.graded)
        flags |= (u.graded ? CELL_GRADED : 0u) | (v.graded ? CELL_GRADED << 1 : 0u) | grading << GRADING_SHIFT;
    if (grid.in_step != in_step(measure.flags))
        flags |= CELL_OUT_OF_STEP;
    demands[inside_demand_word(0u)] = inside.x;
    demands[inside_demand_word(1u)] = inside.y;
    demands[flags_demand_word()] = flags;
    if (max(max(sides.x, sides.y), max(sides.z, sides.w)) >= float(MAX_RATE))
        demands[RATE_LIMITED_WORD] = 1u;
}

void main()
{
    uint place = group_number(), lane = gl_LocalInvocationID.x;
    uint queued = grading_words[GRADING_QUEUE_COUNT_AT];
    if (place >= queued)
        return;
    uint sighted = demands[queued_word(place)];
    CellSighting sighting = read_cell_sighting(demands, nth_sighting_word(sighted));
    if (sighting.range < args.window.first_range || sighting.range >= args.window.end_range)
        return;
    enter_range(sighting.range);
    uint cell = enter_cell(sighted / LEVELS - own_range.first_cell);
    Measure measure = load_measure(measures, measure_entry(cell));
    float finest = uintBitsToFloat(~sighting.least_error);
#if LIMITED
    if (lane == 0u)
        cell_speeds = unpack_rates(sighting.speeds);
    wait_for_group();
#endif

    // Which cells found room depends on timing. So if any did not, all of them stay even.
    bool has_room = queued <= args.queue.room;
    surveys_tiles = has_room && queued <= MOST_CELLS_WITH_TILE_SURVEYS;
    if (has_room) {
        float for_others = sighting.even_error == 0u ? ANY_ERROR : uintBitsToFloat(~sighting.even_error);
        start_tiles(cell, measure, place, grading_words[view_count_word(place)], for_others, lane);
    } else {
        start_tiles(cell, measure, 0u, 0u, finest, lane);
    }
    climb_ladder(cell, measure, finest, lane);
    uvec2 counts = cut_into_intervals(cell, lane, view_count > 0u || surveys_tiles);
    if (lane == 0u && (args.rules.keeps_closed || any_tile_is_visible(counts)))
        make_demands(cell, measure, has_room ? place : NONE, counts);
}
