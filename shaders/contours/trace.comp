// Finds where a function crosses each of its levels on a mesh. A task is a run of triangles.
//
// Each corner is above a level or below it, never on it. So a triangle has two sides that cross it,
// or none, and one line joins those two. A side's crossing depends only on the bits of its ends,
// and is taken from the upper end. Its two triangles therefore get the same point, and lines close.

#include "kernel.glsl"

#undef GRADED // which vertex.glsl asks about
#define GRADED 0

uniform uint arg_words[TRACE_ARGS_WORDS];
TraceArgs args = read_trace_args(arg_words, FIRST_ARG_WORD);

#include "contours/runs.glsl"
#include "vertices/vertex.glsl"

layout(std430, binding = SLOT_SOURCE_VERTICES) readonly buffer SourceVertices { uint source_words[]; };
layout(std430, binding = SLOT_SOURCE_INDICES) readonly buffer SourceIndices { uint source_indices[]; };
layout(std430, binding = SLOT_INDICES) writeonly buffer Indices { uint indices[]; };

// A value is taken to be at a level if only rounding may part them. Otherwise a face that lies in
// a plane, or is seen edge on, would be strewn with lines.
const float HEIGHT_ROUNDING = 1e-6; // of the coordinates
const float FACING_ROUNDING = 2e-5, PACKED_FACING_ROUNDING = 2e-3;

// ---- The instance ----

#if INSTANCED
TABLE(SLOT_VISIBLE_INSTANCES, visible_instances);

mat4 placement;
mat3 for_normals;
uint instance;
bool mirrors;
float stretch; // about the most by which it lengthens a step

void enter_instance(uint place)
{
    VisibleInstance own = load_visible_instance(visible_instances, place * VISIBLE_INSTANCE_ENTRIES);
    placement = mat4(own.x, own.y, own.z, own.w);
    instance = own.number;
    stretch = largest(abs(own.x.xyz) + abs(own.y.xyz) + abs(own.z.xyz));
    mat3 axes = mat3(placement) / stretch;
    for_normals = mat3(cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1]));
    mirrors = dot(for_normals[0], axes[0]) < 0.0;
    for_normals *= mirrors ? -1.0 : 1.0;
}
#else
const bool mirrors = false;
const float stretch = 1.0;
#endif

// ---- The source's vertices ----

uint first_word(uint vertex)
{
    return args.source.first_word + vertex * args.source.stride_words;
}

vec3 vector_at(uint word)
{
    return uintBitsToFloat(uvec3(source_words[word], source_words[word + 1u], source_words[word + 2u]));
}

vec3 position_of(uint vertex)
{
    precise vec3 p = vector_at(first_word(vertex) + args.source.position_at);
#if INSTANCED
    p = placement[0].xyz * p.x + placement[1].xyz * p.y + placement[2].xyz * p.z + placement[3].xyz;
#endif
    return p;
}

// Of any length.
vec3 normal_of(uint vertex)
{
    uint word = first_word(vertex) + args.source.normal_at;
    precise vec3 n;
    if (args.has_packed_normals)
        n = unpack_normal(source_words[word]);
    else
        n = vector_at(word);
#if INSTANCED
    n = for_normals[0] * n.x + for_normals[1] * n.y + for_normals[2] * n.z;
#endif
    return n;
}

vec2 uv_of(uint vertex)
{
    uint word = first_word(vertex) + args.uv_at;
    return uintBitsToFloat(uvec2(source_words[word], source_words[word + 1u]));
}

// ---- The function ----

// dot() may be fused or reordered.
float product(vec3 a, vec3 b)
{
    precise float sum = a.x * b.x + a.y * b.y + a.z * b.z;
    return sum;
}

// The zero vector stays zero.
vec3 unit(vec3 v)
{
    precise vec3 scaled = v / max(largest(v), 1e-30);
    precise vec3 result = scaled * inversesqrt(max(product(scaled, scaled), 1e-30));
    return result;
}

struct Corner {
    uint vertex;
    vec3 position;
    float value, rounding;
};

Corner corner_at(uint index)
{
    precise Corner c;
    c.vertex = source_indices[index];
    c.position = position_of(c.vertex);
    vec4 vector = args.field.vector;
    if (uint(FIELD) == BY_HEIGHT) {
        c.value = product(c.position, vector.xyz);
        c.rounding = HEIGHT_ROUNDING * max(largest(c.position), stretch * args.field.reach);
    } else {
        precise vec3 way = vector.xyz - vector.w * c.position;
        c.value = product(unit(normal_of(c.vertex)), unit(way));
        c.rounding = args.has_packed_normals ? PACKED_FACING_ROUNDING : FACING_ROUNDING;
    }
    return c;
}

// How far a corner is above a level.
float excess(Corner c, float level)
{
    precise float more = c.value - level;
    return abs(more) <= c.rounding ? 0.0 : more;
}

// ---- Lines ----

// A point on a side: so much of the way from its upper end to its lower.
struct Crossing {
    uvec2 ends;
    float share;
    vec3 position;
};

Crossing crossing_of(Corner upper, Corner lower, float level)
{
    precise float share = excess(upper, level) / (excess(upper, level) - excess(lower, level));
    precise vec3 position = upper.position + share * (lower.position - upper.position);
    position = mix(position, vec3(0.0), equal(position, vec3(0.0))); // -0 becomes 0
    return Crossing(uvec2(upper.vertex, lower.vertex), share, position);
}

void write_end(uint slot, Crossing at, uint level_number)
{
    Vertex v = Vertex(vec4(at.position, 1.0), vec3(0.0), vec2(0.0), vec3(0.0), vec3(0.0), 0u, 0u);
#if AT_NORMAL >= 0
    v.normal = unit(mix(unit(normal_of(at.ends.x)), unit(normal_of(at.ends.y)), at.share));
#endif
#if AT_UV >= 0
    v.uv = mix(uv_of(at.ends.x), uv_of(at.ends.y), at.share);
#endif
#if AT_SURFACE >= 0
    v.surface = source_words[first_word(at.ends.x) + args.surface_at];
#endif
    store_vertex(slot, v, ALL_WORDS);
    uint first = args.vertices.first_word + slot * args.vertices.stride_words;
    if (args.level_at != NONE)
        out_words[first + args.level_at] = floatBitsToUint(float(level_number));
#if INSTANCED
    out_words[first + args.instance_at] = instance;
#endif
    indices[args.lines.first_word + slot] = slot;
}

Corner either(bool takes_first, Corner first, Corner second)
{
    if (takes_first)
        return first;
    return second;
}

// The corners are counter-clockwise, unless the instance mirrors them.
void trace_level(Corner a, Corner b, Corner c, uint number)
{
    precise float level = args.field.first + float(number) * args.field.spacing;
    bvec3 above = bvec3(excess(a, level) >= 0.0, excess(b, level) >= 0.0, excess(c, level) >= 0.0);
    if (all(above) || !any(above))
        return;

    // One corner is alone on its side of the level.
    bool is_a = above.y == above.z, is_b = above.x == above.z;
    Corner alone = either(is_a, a, either(is_b, b, c));
    Corner next = either(is_a, b, either(is_b, c, a)), last = either(is_a, c, either(is_b, a, b));
    bool is_upper = is_a ? above.x : is_b ? above.y : above.z;
    Crossing to_next = crossing_of(either(is_upper, alone, next), either(is_upper, next, alone), level);
    Crossing to_last = crossing_of(either(is_upper, alone, last), either(is_upper, last, alone), level);
    if (to_next.position == to_last.position || run_words[TRACING_LINES_AT] >= MOST_COUNTED)
        return;

    uint line = atomicAdd(run_words[TRACING_LINES_AT], 1u);
    if (line >= args.lines.count)
        return;
    uint next_end = uint(is_upper == mirrors);
    write_end(2u * line + next_end, to_next, number);
    write_end(2u * line + 1u - next_end, to_last, number);
}

// The first of the levels that may cross a triangle, and their end.
uvec2 levels_near(Corner a, Corner b, Corner c)
{
    float rounding = 2.0 * max(a.rounding, max(b.rounding, c.rounding));
    vec2 values = vec2(min(a.value, min(b.value, c.value)), max(a.value, max(b.value, c.value)));
    vec2 steps = (values + vec2(-rounding, rounding) - args.field.first) / args.field.spacing;
    return uvec2(clamp(floor(steps) + vec2(0.0, 2.0), 0.0, float(args.field.levels)));
}

void main()
{
    uint run = invocation(args.range);
    if (run >= run_words[TRACING_RUNS_AT])
        return;
    BISECT(number, 0u, args.commands, runs_before(probe), run)
    Command command = source_command(number);
    run -= runs_before(number);
#if INSTANCED
    enter_instance(command.base_instance + run / runs_of(command));
    run %= runs_of(command);
#endif
    uint start = command.first_index + args.index_bias;
    uint index = start + 3u * args.run_triangles * run;
    uint end = min(index + 3u * args.run_triangles, start + command.index_count);
    do MASKED {
        Corner a = corner_at(index), b = corner_at(index + 1u), c = corner_at(index + 2u);
        uvec2 levels = args.field.levels > 1u ? levels_near(a, b, c) : uvec2(0u, 1u);
        for (uint level = levels.x; level < levels.y; level++)
            trace_level(a, b, c, level);
        index += 3u;
    } while (index < end);
}
