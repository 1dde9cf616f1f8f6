/* Rebuilds a model from its matched borders. sew.h has the words. */
#include "io/sew/sew.h"

#include "base/disjoint_sets.h"

/* A shell is the sheets that matches connect. These are kept at its root. */
typedef struct shell {
    bool needs_edges; /* it would have a crack without them */
    bool open;
} shell;

typedef struct rebuilder {
    lf_sewing sewing;
    lf_disjoint_sets connected;
    shell *shells;
    const double **vertices; /* in the model's memory, once an edge needs them */
} rebuilder;

static shell *shell_of(rebuilder *r, uint32_t sheet)
{
    return &r->shells[lf_find_root(&r->connected, sheet)];
}

static void find_shells(rebuilder *r)
{
    lf_sewing *s = &r->sewing;
    for (size_t i = 0; i < s->sheets.count; i++)
        lf_add_set(s->scratch, &r->connected);
    for (size_t i = 0; i < s->parts.count; i++) {
        uint32_t own = s->parts.at[i].border->sheet;
        uint32_t other = s->parts.at[s->parts.at[i].leader].border->sheet;
        if (own == other)
            continue;
        s->sheets.at[own].meets_another = s->sheets.at[other].meets_another = true;
        lf_join_roots(&r->connected, lf_find_root(&r->connected, own),
                      lf_find_root(&r->connected, other));
    }
    r->shells = lf_arena_alloc(s->scratch, s->sheets.count, sizeof *r->shells);
    for (size_t i = 0; i < s->parts.count; i++) {
        const lf_border_part *part = &s->parts.at[i], *leader = &s->parts.at[part->leader];
        const lf_sheet *sheet = &s->sheets.at[part->border->sheet];
        shell *own = shell_of(r, part->border->sheet);
        own->open |= !part->collapsed && leader->matches % 2;
        /* libloft closes the seam of a lone face itself, whatever trims cross it. */
        bool lone_face = sheet->face.loop_count && !sheet->meets_another;
        if (part != leader && !lone_face && !own->needs_edges)
            own->needs_edges = !lf_share_control_points(s, part, leader);
    }
}

static const double *kept_vertex(rebuilder *r, uint32_t vertex)
{
    if (!r->vertices[vertex]) {
        double *at = lf_arena_alloc(&r->sewing.model->arena, 3, sizeof *at);
        lf_vec_store(r->sewing.vertices.at[vertex], at);
        r->vertices[vertex] = at;
    }
    return r->vertices[vertex];
}

static const loft_edge *edge_of(rebuilder *r, const lf_border_part *part)
{
    lf_sewing *s = &r->sewing;
    lf_border_part *leader = &s->parts.at[part->leader];
    if (leader->edge || (leader->matches == 1 && !leader->collapsed))
        return leader->edge;
    loft_edge edge = {
        .ends = {kept_vertex(r, leader->vertices[0]), kept_vertex(r, leader->vertices[1])},
        .tolerance = s->gap};
    if (leader->collapsed) {
        edge.curve.kind = LOFT_CURVE_LINE;
        memcpy(edge.curve.origin, edge.ends[0], sizeof edge.curve.origin);
    } else {
        edge.curve = lf_curve_of_part(s, leader);
    }
    return leader->edge = lf_arena_copy(&s->model->arena, &edge, 1, sizeof edge);
}

static loft_trim trim_of(rebuilder *r, const lf_border_part *part)
{
    const lf_path *pcurve = &part->border->pcurve;
    loft_trim trim = {.curve = part->border->trim, .edge = edge_of(r, part)};
    for (int end = 0; end < 2; end++)
        trim.curve.range[end] =
            part->t[end] == 1 ? pcurve->to : lf_path_parameter(pcurve, part->t[end]);
    return trim;
}

static loft_face sewn_face(rebuilder *r, const lf_sheet *sheet)
{
    lf_arena *arena = &r->sewing.model->arena;
    const lf_border_part *parts = r->sewing.parts.at + sheet->first_part;
    size_t count = sheet->end_part - sheet->first_part;
    loft_trim *trims = lf_arena_alloc(arena, count, sizeof *trims);
    loft_loop *loops = lf_arena_alloc(arena, sheet->face.loop_count + 1, sizeof *loops);
    loft_face face = {.surface = sheet->face.surface, .loops = loops};
    for (size_t i = 0; i < count; i++) {
        if (!i || parts[i].border->loop != parts[i - 1].border->loop)
            loops[face.loop_count++].trims = trims + i;
        loops[face.loop_count - 1].count++;
        trims[i] = trim_of(r, &parts[i]);
    }
    return face;
}

/* Nothing of the model changes until all the memory is there. */
static void rebuild(rebuilder *r)
{
    lf_sewing *s = &r->sewing;
    lf_io_model *m = s->model;
    size_t count = s->sheets.count, faces = 0, surfaces = 0;
    loft_face *face_list = lf_arena_alloc(&m->arena, count, sizeof *face_list);
    loft_nurbs *surface_list = lf_arena_alloc(&m->arena, count, sizeof *surface_list);
    loft_label *face_labels = lf_arena_alloc(&m->arena, 2 * count, sizeof *face_labels);
    loft_label *surface_labels = face_labels + count;
    bool *in_solid = lf_arena_alloc(&m->arena, count, sizeof *in_solid);
    r->vertices = lf_arena_alloc(s->scratch, s->vertices.count, sizeof *r->vertices);
    for (uint32_t i = 0; i < count; i++) {
        const lf_sheet *sheet = &s->sheets.at[i];
        const shell *own = shell_of(r, i);
        if (own->needs_edges || sheet->face.loop_count) {
            face_list[faces] = own->needs_edges ? sewn_face(r, sheet) : sheet->face;
            in_solid[faces] = own->needs_edges && !own->open;
            face_labels[faces++] = sheet->label;
        } else {
            surface_list[surfaces] = *sheet->face.surface.nurbs;
            surface_labels[surfaces++] = sheet->label;
        }
    }
    m->faces.at = face_list;
    m->faces.count = faces;
    m->surfaces.at = surface_list;
    m->surfaces.count = surfaces;
    m->labels[LOFT_SET_FACES].at = face_labels;
    m->labels[LOFT_SET_SURFACES].at = surface_labels;
    m->model.in_solid = in_solid;
    lf_publish_model(m);
}

static void sew(void *data)
{
    rebuilder *r = data;
    lf_list_borders(&r->sewing);
    lf_match_borders(&r->sewing);
    find_shells(r);
    rebuild(r);
}

loft_status loft_model_sew(loft_model *model, loft_error *error)
{
    if (!model)
        return LF_REFUSE(error, "the model is NULL");
    lf_io_model *m = lf_own_model(model);
    if (!m || m->sewn)
        return LOFT_OK;
    rebuilder r = {.sewing = {.model = m, .scratch = &m->scratch}};
    loft_status status = lf_arena_try(&m->arena, sew, &r);
    lf_arena_free(&m->scratch);
    m->sewn = status == LOFT_OK;
    if (!m->sewn && error)
        *error = m->heap.error;
    return status;
}
