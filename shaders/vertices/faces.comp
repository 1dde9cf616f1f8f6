// Evaluates the vertices of trimmed faces, one an invocation. A dispatch takes either nodes, which
// come first in the mesh, or the vertices that the plan has inside cells and along sides.
//
// A vertex on a model edge takes its position from the edge's curve, at a parameter that every
// face computes alike, and only its normal from the surface.

#include "kernel.glsl"

#undef FACES // so that the build validates it with faces too
#define FACES 1

uniform uint arg_words[FACES_ARGS_WORDS];
FacesArgs args = read_faces_args(arg_words, FIRST_ARG_WORD);

#include "sets/net.glsl"
#include "vertices/jet.glsl"
#include "vertices/vertex.glsl"
#include "sets/spans.glsl"
#include "vertices/spline_point.glsl"
#include "vertices/spline_vertex.glsl"
#include "vertices/locus.glsl"
#include "plan/items.glsl"
#if GRADED
#include "grading/graded_grid.glsl"
#endif

TABLE(SLOT_NODE_RANGES, node_ranges);

// A vertex of the mesh, and where it is.
struct Task {
    uint vertex;
    Site site;
    uint node_zero; // the entry that a node with the number 0 would have
};

NodeRange node_range(uint number)
{
    return load_node_range(node_ranges, number * NODE_RANGE_ENTRIES);
}

Task find_node(uint id)
{
    uint wanted = node_range(args.first_node_range).nodes_before + id;
    BISECT(number, args.first_node_range, args.node_ranges, node_range(probe).nodes_before, wanted)
    NodeRange range = node_range(number);
    uint nth = wanted - range.nodes_before;
    uint entry = range.entry + args.entry_bias + nth * NODE_RECORD_ENTRIES;
    return Task(range.first_node + nth, Site(entry, false, vec2(0.0, 1.0), vec2(0.0, 1.0)), 0u);
}

// Each item has its inner vertices, row by row.
Task find_planned(uint number)
{
    uint item = item_of_vertex(number);
    uint within = number - output_before(item).vertices;
    Rates c = rates_of(item);
    uvec2 rate = c.inside;
    uint row = within / max(rate.x - 1u, 1u);
    uint column = within - row * (rate.x - 1u);
    Site site = Site(plan_item(item).source, !has(c, ITEM_IS_SIDE), fraction(column + 1u, rate.x), vec2(0.0, 1.0));
    if (site.in_cell)
        site.up = fraction(row + 1u, rate.y);
#if GRADED
    if (is_graded(c, 0u))
        site.along = graded_fraction(intervals_of(c, 0u), column + 1u, rate.x);
    if (is_graded(c, 1u))
        site.up = graded_fraction(intervals_of(c, 1u), row + 1u, rate.y);
#endif
    if (AT_EDGE >= 0) // a side then has the vertices at its ends too
        site.along = fraction(within, rate.x);
    return Task(args.counts.nodes + number, site, chunk_with(item).node_zero);
}

void main()
{
    uint id = invocation(args.range);
    bool is_node = AT_EDGE < 0 && args.node_ranges != 0u;
    uvec2 tasks = is_node ? uvec2(0u, args.range.count) : assignment().vertex_tasks;
    if (id >= tasks.y - tasks.x)
        return;
    Task task;
    if (is_node)
        task = find_node(id);
    else
        task = find_planned(tasks.x + id);
    uint slot = task.vertex - args.vertices.first;
    if (slot >= args.vertices.count)
        return;

    Site site = task.site;
    Locus locus = load_locus(face_records, site.entry);
    Evaluation here = evaluate_locus(locus, site);
    SplinePoint surface = here.on_surface;
#if POINTWISE
    write_bending_on(slot, surface, locus.surface);
#else
    vec3 position = locus.edge != NONE && !site.in_cell ? here.on_edge : surface.jet.point;
    Vertex vertex = vertex_on(surface, locus.surface);
    uint node_entry = is_node ? site.entry : NONE;
#if AT_EDGE >= 0
    SideRecord side = load_side_record(face_records, site.entry);
    vertex.edge = (side.line & LINE_MASK) - FIRST_EDGE_LINE;
    if (site.along.x == 0.0 || site.along.y == 0.0)
        node_entry = task.node_zero + side.nodes[site.along.x == 0.0 ? 0 : 1] * NODE_RECORD_ENTRIES;
#endif
    if (node_entry != NONE) {
        NodeRecord node = load_node_record(face_records, node_entry);
        if (node.has_position)
            position = node.position;
    }
    vertex.value.xyz = position;
    vertex.uv = here.uv + surface.offset;
    vertex.surface = locus.face;
    store_vertex(slot, vertex, ALL_WORDS);
#endif
}
