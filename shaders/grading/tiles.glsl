// The tiles of the cell that a group of grade.comp has, and the error that the views allow in each.
//
// Lines are numbered in the order that they were added. Line 0 is at the start of a direction and
// LAST_LINE at its end. Interval k starts at line k, and a tile is named by its two intervals.

const uint LAST_LINE = uint(INTERVALS), LINES = LAST_LINE + 1u;
const uint PLANES = 6u; // of a view's frustum
const float ANY_ERROR = 1e30;

shared uint line_places[2u * LINES]; // in units of the cell
shared uint next_lines[2u * LINES];
shared float crossings[3u * LINES * LINES]; // points, without the padding of a vec3
shared float tile_errors[INTERVALS * INTERVALS]; // negative if no view sees the tile

shared vec4 view_planes[CLOSE_VIEWS * PLANES]; // they give distances, positive inside
// Each of these gives at most the error that is allowed at a visible point, since there w is at least
// x, -x, y and -y.
const uint DEPTHS = 5u, X_ROW = 0u, Y_ROW = 2u, W_ROW = 4u;
shared vec4 view_errors[CLOSE_VIEWS * DEPTHS];
shared float view_least_errors[CLOSE_VIEWS]; // at the near plane

uint view_count;
uint collapsed_flags;
// These are the same for all lanes, and a GPU has no registers to spare for them.
shared float even_error; // what the other views allow, all over
shared vec2 line_bend;
shared float rounding, stray, pole_spread;

// A count that the compiler cannot know keeps its loop rolled, or a GPU runs out of registers.
uint rolled(uint count)
{
    return min(count, args.queue.max_groups * count);
}

uint place_of_line(uint d, uint line)
{
    return line_places[d * LINES + line];
}

uint next_line(uint d, uint line)
{
    return next_lines[d * LINES + line];
}

// How far an interval is from the start of its direction, and from the end.
vec2 gaps_of(uint d, uint k)
{
    return vec2(place_of_line(d, k), CELL_UNITS - place_of_line(d, next_line(d, k))) / float(CELL_UNITS);
}

float width_of(uint d, uint k)
{
    return 1.0 - dot(gaps_of(d, k), vec2(1.0));
}

void halve_interval(uint d, uint k, uint new_line)
{
    uint end = next_line(d, k);
    line_places[d * LINES + new_line] = (place_of_line(d, k) + place_of_line(d, end)) / 2u;
    next_lines[d * LINES + new_line] = end;
    next_lines[d * LINES + k] = new_line;
}

// As (in u, in v), given the one in direction d and the one across it.
uvec2 in_order(uint d, uint along, uint across)
{
    return d == 0u ? uvec2(along, across) : uvec2(across, along);
}

// The sides at the start and at the end of a direction, which run across it: whether each is collapsed.
bvec2 collapsed_across(uint d)
{
    return notEqual(uvec2(collapsed_flags) >> (d == 0u ? uvec2(3u, 1u) : uvec2(0u, 2u)) & 1u, uvec2(0u));
}

// Lane p of the first few takes one plane of one view.
void read_plane(uint grading, uint p)
{
    ViewArgs view = read_view_args(grading_words, close_view_word(grading, p / PLANES));
    uint k = p % PLANES;
    vec4 row = k < 2u ? view.row_x : k < 4u ? view.row_y : view.row_z;
    vec4 plane = view.row_w + ((k & 1u) == 0u ? row : -row);
    float scale = largest(plane.xyz);
    bool at_infinity = scale <= 1e-6 * largest(view.row_w.xyz);
    view_planes[p] = at_infinity ? vec4(0.0) : plane / scale / length(plane.xyz / scale);
    if (k < DEPTHS)
        view_errors[p / PLANES * DEPTHS + k] = view.tolerance * (k == W_ROW ? view.row_w : (k & 1u) == 0u ? row : -row);
    if (k == 0u)
        view_least_errors[p / PLANES] = view.tolerance * view.nearest_w;
}

// The whole cell is then one tile. The group must wait before it goes on.
void start_tiles(uint cell, Measure measure, uint grading, uint close_views, float allowed, uint lane)
{
    view_count = close_views;
    collapsed_flags = measure.flags & CELL_COLLAPSED;
    if (lane == 0u) {
        even_error = allowed;
        line_bend = bend_of_lines(cell, measure);
        rounding = rounding_in(measure);
        stray = measure.stray;
        pole_spread = spread_from_pole(cell, measure);
    }
    if (lane < 2u) {
        line_places[lane * LINES] = 0u;
        line_places[lane * LINES + LAST_LINE] = CELL_UNITS;
        next_lines[lane * LINES] = LAST_LINE;
    }
    if (lane < view_count * PLANES)
        read_plane(grading, lane);
}

void place_point(uint cell, uint d, uint line, uint across)
{
    uvec2 lines = in_order(d, line, across);
    vec2 at = vec2(place_of_line(0u, lines.x), place_of_line(1u, lines.y)) / float(CELL_UNITS);
    vec3 point = point_in_cell(cell, at);
    for (uint axis = 0u; axis < 3u; axis++)
        crossings[3u * (lines.y * LINES + lines.x) + axis] = point[axis];
}

vec3 crossing(uint u_line, uint v_line)
{
    uint first = 3u * (v_line * LINES + u_line);
    return vec3(crossings[first], crossings[first + 1u], crossings[first + 2u]);
}

// The most that a plane's function reaches at the four corners, which are the columns.
float most_at(vec4 plane, mat4x3 corners)
{
    vec4 values = plane.xyz * corners;
    return max(max(values.x, values.y), max(values.z, values.w)) + plane.w;
}

// How far the corners are beyond a plane that touches the frustum, and runs along the line from p to q
// on the screen. A tile that is seen edge on is a sliver there, which may slant past the frustum's own
// planes on both sides.
float beyond_slanted_plane(uint view, mat4x3 corners, vec3 p, vec3 q)
{
    mat3x4 rows = mat3x4(view_errors[view * DEPTHS + X_ROW], view_errors[view * DEPTHS + Y_ROW],
                         view_errors[view * DEPTHS + W_ROW]);
    rows /= max(largest(rows[0].xyz), 1e-30);
    vec2 aside = cross(vec4(p, 1.0) * rows, vec4(q, 1.0) * rows).xy;
    aside /= max(abs(aside.x) + abs(aside.y), 1e-30);
    vec4 left = rows * vec3(aside, 1.0), right = rows * vec3(-aside, 1.0);
    vec2 slopes = vec2(length(left.xyz), length(right.xyz));
    vec2 beyond = -vec2(most_at(left, corners), most_at(right, corners)) / max(slopes, 1e-30);
    return abs(aside.x) + abs(aside.y) > 0.5 ? max(beyond.x, beyond.y) : 0.0;
}

// The surface of a tile is within `bulge` of the hull of its corners. Out of view, it may be off by a
// share of its distance from the frustum, and so stays out of it.
float allowed_by_view(uint view, mat4x3 corners, float bulge, inout bool visible)
{
    const float SHARE_OF_DISTANCE = 0.5;
    float outside = 0.0, allowed = view_least_errors[view];
    for (uint k = 0u; k < rolled(PLANES); k++)
        outside = max(outside, -most_at(view_planes[view * PLANES + k], corners) - bulge);
    for (uint k = 0u; k < rolled(2u); k++) { // along each diagonal
        vec3 from = k == 0u ? corners[0] : corners[1], to = k == 0u ? corners[3] : corners[2];
        outside = max(outside, beyond_slanted_plane(view, corners, from, to) - bulge);
    }
    for (uint k = 0u; k < rolled(DEPTHS); k++) {
        vec4 error_at = view_errors[view * DEPTHS + k];
        allowed = max(allowed, -most_at(-error_at, corners) - length(error_at.xyz) * bulge);
    }
    visible = visible || outside <= stray;
    return max(allowed, SHARE_OF_DISTANCE * outside);
}

uint tile_number(uvec2 tile)
{
    return tile.y * uint(INTERVALS) + tile.x;
}

// A tile's intervals have the numbers of the lines at its low corner. Its rows and its columns have
// second derivatives of at most `bend`.
void judge_tile(uvec2 low, vec2 bend)
{
    uvec2 high = uvec2(next_line(0u, low.x), next_line(1u, low.y));
    mat4x3 corners = mat4x3(crossing(low.x, low.y), crossing(high.x, low.y), crossing(low.x, high.y), crossing(high.x, high.y));
    vec2 size = vec2(width_of(0u, low.x), width_of(1u, low.y));
    float bulge = dot(bend, size * size) / 8.0 + rounding + args.rules.margin;
    float allowed = even_error;
    bool visible = even_error < ANY_ERROR;
    for (uint view = 0u; view < view_count; view++)
        allowed = min(allowed, allowed_by_view(view, corners, bulge, visible));
    tile_errors[tile_number(low)] = max(allowed, rounding) * (visible ? 1.0 : -1.0);
}

float allowed_in_tile(uvec2 tile)
{
    return abs(tile_errors[tile_number(tile)]);
}

// The error for which the steps in direction d of a tile must be chosen. Near a collapsed side, the
// lines along it are short, and bend less than the cell's measure says.
float allowed_along(uint d, uint k, uint across)
{
    vec2 shares = mix(vec2(1.0), pole_spread * (1.0 - gaps_of(1u - d, across).yx), collapsed_across(1u - d));
    return allowed_in_tile(in_order(d, k, across)) / clamp(min(shares.x, shares.y), 1e-4, 1.0);
}

bool any_tile_is_visible(uvec2 counts)
{
    bool visible = false;
    for (uint k = 0u; k < counts.x * counts.y && !visible; k++)
        visible = tile_errors[k / counts.x * uint(INTERVALS) + k % counts.x] > 0.0;
    return visible;
}
