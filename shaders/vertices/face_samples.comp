// Evaluates a list of (face, u, v) on the surfaces of trimmed faces.

#include "kernel.glsl"

#undef FACES // so that the build validates it with faces too
#define FACES 1

uniform uint arg_words[SAMPLES_ARGS_WORDS];
SamplesArgs args = read_samples_args(arg_words, FIRST_ARG_WORD);

#include "sets/net.glsl"
#include "vertices/jet.glsl"
#include "vertices/vertex.glsl"
#include "vertices/sample_list.glsl"
#include "vertices/sample_spans.glsl"
#include "vertices/spline_point.glsl"
#include "vertices/spline_vertex.glsl"

TABLE(SLOT_FACE_SURFACES, face_surfaces);

// A face's spline covers only the face. On a closed surface, that may be in another period.
vec2 into_spline(SplineRecord spline, int d, vec2 x, float period)
{
    uint end_entry = first_span_entry(spline, d) + spline.spans[d] * SPAN_RECORD_ENTRIES;
    float half_width = 0.5 * load_span_record(splines, end_entry).low;
    float from_middle = (x.x - spline.offset[d]) + x.y - half_width;
    if (period > 0.0 && abs(from_middle) > half_width)
        x.y -= period * round(from_middle / period);
    return x;
}

void main()
{
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;
    LongSample wanted = read_long_sample(id);
    FaceSurface face = load_face_surface(face_surfaces, wanted.surface * FACE_SURFACE_ENTRIES);
    Vertex vertex = Vertex(vec4(0.0), vec3(0.0), vec2(0.0), vec3(0.0), vec3(0.0), 0u, NONE);
    uint entry = face.surface >> SURFACE_SHIFT;
    bool is_ours = face.surface == NONE ? args.is_first_window : entry - args.first_entry < args.entries;
    if (!is_ours)
        return;
    if (face.surface != NONE) {
        SplineRecord spline = spline_at(entry + args.entry_bias);
        Place u = locate_long(spline, 0, into_spline(spline, 0, wanted.u, face.period.x));
        Place v = locate_long(spline, 1, into_spline(spline, 1, wanted.v, face.period.y));
#if POINTWISE
        write_bending_on(id, evaluate_in_span(spline, u, v), face.surface);
#else
        vertex = vertex_on(evaluate_in_span(spline, u, v), face.surface);
#endif
    }
    vertex.uv = vec2(wanted.u.x + wanted.u.y, wanted.v.x + wanted.v.y);
    vertex.surface = wanted.surface;
    store_vertex(id, vertex, ALL_WORDS);
}
