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
#include "plan/plan.glsl"

TABLE(SLOT_FACE_RECORDS, face_records);

// Which record a vertex belongs to, and where on it the vertex is.
struct Site {
    uint entry;
    bool in_cell;
    vec2 along, up; // (t, 1 - t): along the record's locus, and in a cell from there to the top
};

// Nodes come first in the mesh. Each item then has its inner vertices, row by row.
Site find_site(uint vertex)
{
    Site site = Site(node_entry(args.counts, vertex), false, vec2(0.0, 1.0), vec2(0.0, 1.0));
    if (vertex >= args.counts.nodes) {
        uint number = vertex - args.counts.nodes;
        uint item = item_of_vertex(number, args.counts.items);
        uint within = number - output_before(item).vertices;
        uvec2 rate = rates_of(item).inside;
        uint row = within / max(rate.x - 1u, 1u);
        uint column = within - row * (rate.x - 1u);
        site.in_cell = item < args.counts.cells;
        site.entry = site.in_cell ? cell_entry(item) : side_entry(args.counts, item);
        site.along = fraction(column + 1u, rate.x);
        if (site.in_cell)
            site.up = fraction(row + 1u, rate.y);
        if (AT_EDGE >= 0) // a side then has the vertices at its ends too
            site.along = fraction(within, rate.x);
    }
    return site;
}

// `below` has the flags BELOW_U and BELOW_V.
SplinePoint evaluate_spline(uint number, vec2 at, uint below)
{
    SplineRecord spline = spline_record(number);
    return evaluate_in_span(spline, locate(spline, 0, at.x, (below & BELOW_U) != 0u),
                            locate(spline, 1, at.y, (below & BELOW_V) != 0u));
}

// In a cell, a vertex is on the straight line from a point of the bottom to one of the top:
//     (u, v) = (1 - up) bottom(along) + up top(along)
vec2 rise_into_cell(Site site, vec2 on_bottom, vec2 top_pcurve)
{
    if (!site.in_cell)
        return on_bottom;
    CellRecord cell = load_cell_record(face_records, site.entry);
    vec2 on_top = site.along.y * cell.top_from + site.along.x * cell.top_to + top_pcurve;
    return site.up.y * on_bottom + site.up.x * on_top;
}

// What the curves and the surface of a locus give at a site.
struct Evaluation {
    vec2 uv;
    vec3 on_edge;
    SplinePoint on_surface;
};

// Evaluates the pcurve if there is one, the edge if there is one, and then the surface. They are
// iterations of one loop so that the kernel holds evaluate_spline() only once.
Evaluation evaluate_locus(Locus locus, Site site)
{
    const uint PCURVE = 0u, EDGE = 1u, SURFACE = 2u;
    uint after_pcurve = locus.edge != NONE ? EDGE : SURFACE;
    uint turn = locus.pcurve != NONE ? PCURVE : after_pcurve;

    // In this form, a coordinate that does not change stays exactly on its seam or crease.
    precise vec2 uv = locus.from + site.along.x * (locus.to - locus.from);
    vec3 on_edge = vec3(0.0);
    Place nowhere = Place(0u, vec2(0.0), 1.0);
    SplinePoint point = SplinePoint(Net(0u, uvec2(1u)), nowhere, nowhere, vec2(0.0),
                                    Jet(vec3(0.0), vec3(0.0), vec3(0.0)));
    do MASKED {
        uint spline = turn == PCURVE ? locus.pcurve : locus.edge;
        vec2 range = turn == PCURVE ? locus.pcurve_range : locus.edge_range;
        precise vec2 at = vec2(range.x + site.along.x * (range.y - range.x), 0.0);
        uint below = 0u;
        if (turn == SURFACE) {
            uv = rise_into_cell(site, uv, on_edge.xy);
            spline = locus.surface >> SURFACE_SHIFT;
            at = uv;
            below = locus.surface;
        }
        point = evaluate_spline(spline, at, below);
        if (turn == PCURVE)
            uv += point.jet.point.xy;
        if (turn == EDGE)
            on_edge = point.jet.point;
        turn = turn == PCURVE ? after_pcurve : turn + 1u;
    } while (turn <= SURFACE);
    return Evaluation(uv, on_edge, point);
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
