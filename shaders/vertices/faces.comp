// Evaluates the vertices of trimmed faces, one an invocation: the nodes, then those
// inside cells, then those along sides.
//
// A vertex on a model edge takes its position from the edge's curve, at a parameter that every
// face computes alike, and only its normal from the surface.

#include "kernel.glsl"

uniform uint arg_words[FACES_ARGS_WORDS];
FacesArgs args = read_faces_args(arg_words, FIRST_ARG_WORD);

#include "sets/net.glsl"
#include "vertices/jet.glsl"
#include "vertices/vertex.glsl"
#include "sets/spans.glsl"
#include "vertices/spline_point.glsl"
#include "vertices/spline_vertex.glsl"
#include "vertices/locus.glsl"
#include "plan/plan.glsl"
#if GRADED
#include "plan/graded_grid.glsl"
#endif

// Nodes come first in the mesh. Each item then has its inner vertices, row by row.
Site find_site(uint vertex)
{
    Site site = Site(node_entry(args.counts, vertex), false, vec2(0.0, 1.0), vec2(0.0, 1.0));
    if (vertex >= args.counts.nodes) {
        uint number = vertex - args.counts.nodes;
        uint item = item_of_vertex(number, all_items(args.counts));
        uint within = number - output_before(item).vertices;
        Rates c = rates_of(item);
        uvec2 rate = c.inside;
        uint row = within / max(rate.x - 1u, 1u);
        uint column = within - row * (rate.x - 1u);
        item = enter_level(item, args.counts.items);
        site.in_cell = item < args.counts.cells;
        site.entry = site.in_cell ? cell_entry(item) : side_entry(args.counts, item);
        site.along = fraction(column + 1u, rate.x);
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
    }
    return site;
}

void main()
{
    uint kept_nodes = args.counts.nodes - args.fresh_nodes;
    uint number = kept_nodes + invocation(args.range);
    uint slot = number - args.vertices.first;
    if (number >= plan_sums().totals.vertices || slot >= args.vertices.count)
        return;

    Site site = find_site(number);
    Locus locus = load_locus(face_records, site.entry);
    Evaluation here = evaluate_locus(locus, site);
    SplinePoint surface = here.on_surface;

    vec3 position = locus.edge != NONE && !site.in_cell ? here.on_edge : surface.jet.point;
    Vertex vertex = vertex_on(surface, locus.surface);
    uint node_number = number < args.counts.nodes ? number : NONE;
#if AT_EDGE >= 0
    SideRecord side = load_side_record(face_records, site.entry);
    vertex.edge = side.line - 2u;
    node_number = site.along.x == 0.0 ? side.nodes.x : site.along.y == 0.0 ? side.nodes.y : NONE;
#endif
    if (node_number != NONE) {
        NodeRecord node = load_node_record(face_records, node_entry(args.counts, node_number));
        if (node.has_position)
            position = node.position;
    }
    vertex.value.xyz = position;
    vertex.uv = here.uv + surface.offset;
    vertex.surface = locus.face;
    store_vertex(slot, vertex, ALL_WORDS);
}
