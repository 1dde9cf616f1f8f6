/* The statements of Wavefront's free-form OBJ. */
#include "io/read/obj_element.h"
#include "io/read/readers.h"

typedef LF_ARRAY(lf_obj_point) point_list;

typedef struct reader {
    lf_text *text;
    lf_io_model *model;
    point_list points, plane_points;
    LF_ARRAY(const loft_nurbs *) plane_curves;
    lf_obj_element element; /* its type, degree and name last until they are changed */
    bool has_type;
    size_t polygons;       /* lines and points count too */
    uint32_t polygon_line; /* the first */
    lf_word polygon_word;
} reader;

#define BAD(r, ...) lf_bad_line((r)->model, (r)->text->line, __VA_ARGS__)

static lf_word next(reader *r)
{
    return lf_next_word(r->text, "");
}

static double next_number(reader *r)
{
    return lf_number(r->text, next(r));
}

/* Indices count from 1, or backwards from the end. Texture and normal indices may follow a slash.
 */
static size_t to_index(reader *r, lf_word word, size_t count, const char *what)
{
    const char *slash = memchr(word.at, '/', (size_t)word.length);
    word.length = slash ? (int)(slash - word.at) : word.length;
    double index = lf_number(r->text, word);
    if (!lf_is_whole(fabs(index), 1, (double)count))
        BAD(r, "the index %.*s is not one of the %zu %s so far", LF_SHOW(word), count, what);
    return (size_t)(index < 0 ? (double)count + index : index - 1);
}

static void read_point(reader *r, point_list *list, int coordinates)
{
    double values[7] = {0};
    int count = 0;
    for (lf_word word; count < 8 && (word = next(r)).length; count++)
        values[LF_MIN(count, 6)] = lf_number(r->text, word);
    bool coloured = coordinates == 3 && (count == 6 || count == 7);
    if (count < (coordinates == 3 ? 3 : 1) || (count > coordinates + 1 && !coloured))
        BAD(r, "a point has %d coordinates and perhaps a weight, but here are %d numbers",
            coordinates, count);
    lf_obj_point point = {{values[0], values[1], coordinates == 3 ? values[2] : 0},
                          count == coordinates + 1 ? values[coordinates] : 1};
    LF_PUSH(&r->model->scratch, *list, point);
}

static void read_v(reader *r)
{
    read_point(r, &r->points, 3);
}

static void read_vp(reader *r)
{
    read_point(r, &r->plane_points, 2);
}

static void read_end(reader *r)
{
    lf_io_model *m = r->model;
    lf_obj_element *e = &r->element;
    if (e->kind == LF_NO_ELEMENT)
        return;
    loft_nurbs nurbs = lf_obj_nurbs(m, e);
    if (e->kind == LF_CURV2) {
        // NOLINTNEXTLINE(bugprone-sizeof-expression): it is an array of pointers
        LF_PUSH(&m->scratch, r->plane_curves, lf_arena_copy(&m->arena, &nurbs, 1, sizeof nurbs));
    } else if (e->loops.count) {
        loft_face face = {
            .surface.nurbs = lf_arena_copy(&m->arena, &nurbs, 1, sizeof nurbs),
            .whole = e->whole,
            .loop_count = (uint32_t)e->loops.count,
            .loops = lf_arena_copy(&m->arena, e->loops.at, e->loops.count, sizeof(loft_loop))};
        LF_PUSH(&m->arena, m->faces, face);
        LF_PUSH(&m->arena, m->labels[LOFT_SET_FACES], (loft_label){.name = e->name});
    } else {
        lf_add_nurbs(m, nurbs, e->name);
    }
    e->kind = LF_NO_ELEMENT;
}

static void read_name(reader *r)
{
    lf_word first = next(r), last = first;
    for (lf_word word; (word = next(r)).length;)
        last = word;
    size_t length = (size_t)(last.at + last.length - first.at);
    r->element.name = memcpy(lf_arena_alloc(&r->model->arena, length + 1, 1), first.at, length);
}

static void read_cstype(reader *r)
{
    lf_word type = next(r);
    r->element.rational = lf_word_is(type, "rat");
    type = r->element.rational ? next(r) : type;
    r->element.bezier = lf_word_is(type, "bezier");
    if (!r->element.bezier && !lf_word_is(type, "bspline"))
        BAD(r, "\"cstype %.*s\" is not supported; only bezier and bspline are", LF_SHOW(type));
    r->has_type = true;
}

static void read_deg(reader *r)
{
    for (int d = 0; d < 2; d++) {
        lf_word word = next(r);
        if (d && !word.length)
            return;
        double degree = lf_number(r->text, word);
        if (!lf_is_whole(degree, 1, LOFT_MAX_ORDER - 1))
            BAD(r, "the degree is %g; it must be a whole number, 1 to %d", degree,
                LOFT_MAX_ORDER - 1);
        r->element.degree[d] = (uint32_t)degree;
    }
}

static void start_element(reader *r, lf_element_kind kind, int ranges, const point_list *points)
{
    lf_obj_element *e = &r->element;
    if (!r->has_type)
        BAD(r, "no cstype statement comes before this");
    e->kind = kind;
    e->line = e->parm_line[0] = e->parm_line[1] = r->text->line;
    e->points.count = e->parm[0].count = e->parm[1].count = e->loops.count = 0;
    for (int k = 0; k < 4; k++)
        e->range[k / 2][k % 2] = k < 2 * ranges ? next_number(r) : 0;
    for (int d = 0; d < ranges; d++)
        if (e->range[d][0] == e->range[d][1])
            BAD(r, "the range in %c starts and ends at %g", "uv"[d], e -> range[d][0]);
    for (lf_word word; (word = next(r)).length;)
        LF_PUSH(&r->model->scratch, e->points,
                points->at[to_index(r, word, points->count, "points")]);
    if (!e->points.count)
        BAD(r, "there are no control points");
}

static void read_curv(reader *r)
{
    start_element(r, LF_CURV, 1, &r->points);
}

static void read_curv2(reader *r)
{
    start_element(r, LF_CURV2, 0, &r->plane_points);
}

static void read_surf(reader *r)
{
    start_element(r, LF_SURF, 2, &r->points);
}

static void read_parm(reader *r)
{
    lf_word name = next(r);
    int d = lf_word_is(name, "v");
    if (r->element.kind == LF_NO_ELEMENT)
        BAD(r, "parm is outside any curve or surface");
    if (!d && !lf_word_is(name, "u"))
        BAD(r, "parm is followed by u or v, not \"%.*s\"", LF_SHOW(name));
    r->element.parm_line[d] = r->text->line;
    r->element.parm[d].count = 0;
    for (lf_word word; (word = next(r)).length;)
        LF_PUSH(&r->model->scratch, r->element.parm[d], lf_number(r->text, word));
}

static void read_trim(reader *r)
{
    LF_ARRAY(loft_trim) trims = {0};
    if (r->element.kind != LF_SURF)
        BAD(r, "trim and hole belong inside a surface");
    for (lf_word word; (word = next(r)).length;) {
        loft_trim trim = {.curve.range[0] = lf_number(r->text, word)};
        trim.curve.range[1] = next_number(r);
        trim.curve.nurbs =
            r->plane_curves.at[to_index(r, next(r), r->plane_curves.count, "curv2 curves")];
        LF_PUSH(&r->model->arena, trims, trim);
    }
    if (!trims.count)
        BAD(r, "the loop has no curves");
    r->element.whole = r->element.whole && r->element.loops.count;
    LF_PUSH(&r->model->scratch, r->element.loops, (loft_loop){(uint32_t)trims.count, trims.at});
}

static void read_hole(reader *r)
{
    read_trim(r);
    r->element.whole |= r->element.loops.count == 1;
}

static void note_polygon(reader *r)
{
    if (!r->polygons++)
        r->polygon_line = r->text->line;
}

static const struct statement {
    const char *name;
    void (*read)(reader *);
    bool ends_element; /* so a missing `end` does no harm */
} statements[] = {
    {"v", read_v, false},       {"vp", read_vp, false},     {"cstype", read_cstype, true},
    {"deg", read_deg, true},    {"curv", read_curv, true},  {"curv2", read_curv2, true},
    {"surf", read_surf, true},  {"parm", read_parm, false}, {"trim", read_trim, false},
    {"hole", read_hole, false}, {"end", read_end, false},   {"g", read_name, true},
    {"o", read_name, true},     {"f", note_polygon, false}, {"fo", note_polygon, false},
    {"l", note_polygon, false}, {"p", note_polygon, false},
};

/* These change how a shape looks, or is cut into triangles, but not the shape. */
static const char *const harmless[] = {"vt",        "vn",     "s",      "mg",    "usemtl",
                                       "mtllib",    "usemap", "maplib", "bevel", "c_interp",
                                       "d_interp",  "lod",    "ctech",  "stech", "shadow_obj",
                                       "trace_obj", "sp",     "scrv",   "con"};

static const struct statement *find_statement(lf_word word)
{
    static const struct statement ignored = {"", NULL, false};
    for (size_t i = 0; i < LF_COUNT(statements); i++)
        if (lf_word_is(word, statements[i].name))
            return &statements[i];
    for (size_t i = 0; i < LF_COUNT(harmless); i++)
        if (lf_word_is(word, harmless[i]))
            return &ignored;
    return NULL;
}

bool lf_is_obj_line(lf_text line)
{
    return find_statement(lf_next_word(&line, "")) != NULL;
}

void lf_read_obj(lf_text *text)
{
    lf_io_model *m = text->model;
    reader r = {.text = text, .model = m, .element.name = ""};
    do {
        lf_word word = next(&r);
        const struct statement *statement = find_statement(word);
        if (!statement)
            BAD(&r, "the statement \"%.*s\" is not supported", LF_SHOW(word));
        if (statement->ends_element)
            read_end(&r);
        if (!r.polygon_line)
            r.polygon_word = word;
        if (statement->read)
            statement->read(&r);
    } while (lf_next_line(text));
    read_end(&r);

    bool empty = !m->surfaces.count && !m->curves.count && !m->faces.count;
    if (r.polygons && empty)
        lf_bad_line(m, r.polygon_line,
                    "the file has only polygons (\"%.*s\"), and no free-form curves or surfaces to "
                    "evaluate",
                    LF_SHOW(r.polygon_word));
    if (r.polygons)
        lf_add_note(m, "its polygons, lines and points are left out: %zu, from line %u on",
                    r.polygons, r.polygon_line);
    if (empty)
        BAD(&r, "the file has no free-form curves or surfaces");
    m->model.format = "OBJ";
}
