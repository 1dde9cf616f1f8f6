// Evaluates the records of faces: nodes, sides and cells. shared/records.h defines a locus.

// Which record a vertex belongs to, and where on it the vertex is.
struct Site {
    uint entry;
    bool in_cell;
    vec2 along, up; // (t, 1 - t): along the record's locus, and in a cell from there to the top
};

// `below` has the flags BELOW_U and BELOW_V.
SplinePoint evaluate_spline(uint entry, vec2 at, uint below, bool is_surface)
{
    SplineRecord spline = spline_at(entry);
    Place u = locate(spline, 0, at.x, (below & BELOW_U) != 0u), v = Place(0u, vec2(0.0, 1.0), 1.0);
    if (is_surface)
        v = locate(spline, 1, at.y, (below & BELOW_V) != 0u);
    return evaluate_in_span(spline, u, v);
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
    SplinePoint point = SplinePoint(Net(0u, uvec2(1u)), nowhere, nowhere, vec2(0.0), vec2(0.0),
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
        point = evaluate_spline(site.entry + spline, at, below, turn == SURFACE);
        if (turn == PCURVE)
            uv += point.jet.point.xy;
        if (turn == EDGE)
            on_edge = point.jet.point;
        turn = turn == PCURVE ? after_pcurve : turn + 1u;
    } while (turn <= SURFACE);
    return Evaluation(uv, on_edge, point);
}
