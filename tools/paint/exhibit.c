#include "paint/exhibit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool out_of_memory(exhibit *e)
{
    return scene_fail(&e->scene, LOFT_ERROR_MEMORY, "out of memory");
}

void fill_buffer(GLuint buffer, const void *data, size_t size)
{
    glBindBuffer(GL_SHADER_STORAGE_BUFFER, buffer);
    glBufferData(GL_SHADER_STORAGE_BUFFER, (GLsizeiptr)size, data, GL_STATIC_DRAW);
}

look look_of(const loft_label *label, uint32_t flags)
{
    look result = {.flags = flags};
    for (int k = 0; k < 4; k++)
        result.color[k] = (unsigned char)lroundf(255 * fminf(fmaxf(label->color[k], 0), 1));
    return result;
}

static bool is_transparent(look l)
{
    return l.color[3] > 0 && l.color[3] < 255;
}

static bool is_curve_hidden(const loft_model *model, uint32_t curve)
{
    return model->details && model->details->hidden_curves && model->details->hidden_curves[curve];
}

/* `which` is a set, or the points. */
static bool upload_looks(exhibit *e, int which)
{
    const loft_model *model = e->scene.model;
    const uint32_t counts[] = {model->surfaces.count, model->curves.count, model->faces.count,
                               point_count(model)};
    look *looks = calloc((size_t)counts[which] + 1, sizeof *looks);
    if (!looks)
        return out_of_memory(e);
    for (uint32_t k = 0; k < counts[which]; k++) {
        const loft_point *point = which == POINTS_PIECE ? &model->details->points[k] : NULL;
        const bool is_hidden =
            point ? point->hidden : which == LOFT_SET_CURVES && is_curve_hidden(model, k);
        looks[k] = look_of(point ? &point->label : &model->labels[which][k],
                           is_hidden ? LOOK_HIDDEN : LOOK_PLAIN);
        e->has_transparency |= which == LOFT_SET_FACES && is_transparent(looks[k]);
        e->has_hidden_wires |= is_hidden;
    }
    fill_buffer(e->looks[which], looks, ((size_t)counts[which] + 1) * sizeof *looks);
    free(looks);
    return true;
}

static bool create_edges(exhibit *e, int set)
{
    scene *s = &e->scene;
    const loft_mesh_desc lines = {.attributes = LOFT_BIT(LOFT_POSITION) |
                                                (set == LOFT_SET_FACES ? LOFT_BIT(LOFT_EDGE) : 0),
                                  .primitive = LOFT_LINES};
    return set == LOFT_SET_CURVES ||
           scene_check(s, loft_mesh_create(s->loft, &lines, &e->edges[set]));
}

static bool copy_net(exhibit *e)
{
    const loft_nurbs_desc *surfaces = &e->scene.model->surfaces;
    for (uint32_t n = 0; n < surfaces->count; n++)
        e->net_points += (size_t)surfaces->nurbs[n].count[0] * surfaces->nurbs[n].count[1];
    double *next = e->net = calloc(e->net_points + 1, 3 * sizeof *e->net);
    for (uint32_t n = 0; next && n < surfaces->count; n++) {
        size_t numbers = 3 * (size_t)surfaces->nurbs[n].count[0] * surfaces->nurbs[n].count[1];
        memcpy(next, surfaces->nurbs[n].points, numbers * sizeof *next);
        next += numbers;
    }
    return e->net || out_of_memory(e);
}

matrix matrix_of_piece(const exhibit *e, uint32_t piece)
{
    matrix m = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}};
    if (piece < e->placed_count)
        memcpy(m.at, e->scene.model->instances[e->placed[piece].instance].matrix, sizeof m.at);
    for (int k = 0; k < 3; k++)
        m.at[12 + k] += shift_of_piece(e, piece, k);
    return m;
}

/* A piece whose faces are yet to come has none. */
static loft_placement placement_of(const exhibit *e, uint32_t number)
{
    const placed_piece *piece = &e->placed[number];
    loft_placement placement = {.first = piece->first,
                                .count = piece->first < e->scene.faces ? piece->count : 0};
    memcpy(placement.matrix, matrix_of_piece(e, number).at, sizeof placement.matrix);
    return placement;
}

static bool place_instances(exhibit *e)
{
    scene *s = &e->scene;
    uint32_t count = e->placed_count;
    if (!count)
        return true;
    loft_placement *placements = calloc(count, sizeof *placements);
    if (!placements)
        return out_of_memory(e);
    for (uint32_t i = 0; i < count; i++)
        placements[i] = placement_of(e, i);
    loft_status status = LOFT_OK;
    if (!s->instances) { /* it starts with a stand-in, since the first may have no faces yet */
        const loft_instances_desc desc = {
            .count = 1, .placements = &(loft_placement){.count = 1}, .origin = e->centre};
        status = loft_instances_create(s->sets[LOFT_SET_FACES], &desc, &s->instances);
    }
    if (status == LOFT_OK)
        status = loft_instances_place(s->instances, 0, count, placements);
    free(placements);
    return scene_check(s, status);
}

static box box_of_plain_faces(const exhibit *e, const placed_piece *piece)
{
    box own = empty_box();
    for (uint32_t f = 0; e->triangles.array && f < piece->count; f++)
        box_include(&own, e->triangles.boxes[piece->first + f]);
    return own;
}

static box box_of_triangles(const exhibit *e)
{
    box all = empty_box();
    for (uint32_t k = 0; e->triangles.array && k < e->placed_count; k++)
        if (!e->hidden[k])
            box_include(&all,
                        placed_box(box_of_plain_faces(e, &e->placed[k]), matrix_of_piece(e, k).at));
    return all;
}

/* It may be a little too large. */
static box box_of_shown(const exhibit *e)
{
    const scene *s = &e->scene;
    box shown = box_of_triangles(e), part;
    if (s->instances && loft_instances_get_box(s->instances, 0, e->placed_count, &part) == LOFT_OK)
        box_include(&shown, part);
    for (uint32_t k = 0; k < s->model->curves.count; k++)
        if (is_wire_shown(e, LOFT_SET_CURVES, is_curve_hidden(s->model, k)) &&
            loft_patches_get_box(s->sets[LOFT_SET_CURVES], k, 1, &part) == LOFT_OK)
            box_include(&shown, part);
    for (uint32_t k = 0; k < point_count(s->model); k++)
        if (is_wire_shown(e, POINTS_PIECE, s->model->details->points[k].hidden))
            box_add(&shown, NULL, s->model->details->points[k].at);
    return shown;
}

static bool find_centre(exhibit *e)
{
    scene *s = &e->scene;
    if (s->faces == s->model->faces.count) {
        if (!scene_find_bounds(s))
            return false;
        for (int k = 0; k < 3; k++)
            e->centre[k] = (s->bounds.low[k] + s->bounds.high[k]) / 2;
        return true;
    }

    /* Any point of the assembly will do, so this takes one of its first part that is there. */
    uint32_t first = 0;
    while (first + 1 < e->placed_count && !placement_of(e, first).count)
        first++;
    const matrix m = matrix_of_piece(e, first);
    loft_patches_info info;
    loft_patches_get_info(s->sets[LOFT_SET_FACES], &info);
    for (int k = 0; k < 3; k++)
        e->centre[k] = m.at[k] * info.origin[0] + m.at[4 + k] * info.origin[1] +
                       m.at[8 + k] * info.origin[2] + m.at[12 + k];
    s->bounds = empty_box();
    return true;
}

/* An assembly that comes in parts is not meshed to find its bounds. They grow with its parts. */
static bool take_faces(exhibit *e)
{
    free(e->piece_centres);
    e->piece_centres = NULL;
    if (!place_instances(e))
        return false;
    if (!e->scene.bounded)
        box_include(&e->scene.bounds, box_of_shown(e));
    exhibit_update(e);
    return true;
}

bool exhibit_open(exhibit *e, loft_context *loft, loaded *file, const options *o)
{
    *e = (exhibit){0};
    scene *s = &e->scene;
    if (!scene_open(s, loft, file, LOFT_BIT(LOFT_SURFACE)))
        return false;
    if (!list_pieces(e, o->hidden) || !open_triangles(&e->triangles, s->model) ||
        !open_points(&e->points, s->model))
        return out_of_memory(e);
    glGenBuffers(POINTS_PIECE + 1, e->looks);
    glGenBuffers(1, &e->piece_looks);
    for (int which = 0; which <= POINTS_PIECE; which++)
        if (!upload_looks(e, which) ||
            (which < LOFT_SET_COUNT && s->sets[which] && !create_edges(e, which)))
            return false;
    for (uint32_t i = 0; i < s->model->instance_count; i++)
        e->has_transparency |= is_transparent(look_of(&s->model->instances[i].label, 0));
    return find_centre(e) && copy_net(e) && take_faces(e);
}

bool exhibit_add_faces(exhibit *e, loaded *more)
{
    return scene_add_faces(&e->scene, more) && take_faces(e);
}

void exhibit_close(exhibit *e)
{
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        loft_mesh_destroy(e->edges[set]);
        for (int kind = 0; kind < CONTOUR_KINDS; kind++)
            loft_mesh_destroy(e->contours[kind][set]);
    }
    glDeleteBuffers(LOFT_SET_COUNT, e->caps.buffers);
    free(e->piece_centres);
    close_plain_mesh(&e->triangles);
    close_plain_mesh(&e->points);
    glDeleteBuffers(POINTS_PIECE + 1, e->looks);
    glDeleteBuffers(1, &e->piece_looks);
    free(e->placed);
    free(e->first_piece);
    free(e->hidden);
    free(e->net);
    scene_close(&e->scene);
}

void exhibit_update(exhibit *e)
{
    const loft_model *model = e->scene.model;
    look *looks = calloc(piece_count(e), sizeof *looks);
    double(*matrices)[16] = calloc(piece_count(e), sizeof *matrices); /* zeros hide an instance */
    for (uint32_t k = 0; looks && matrices && k < piece_count(e); k++) {
        if (k < e->placed_count)
            looks[k] = look_of(&model->instances[e->placed[k].instance].label, 0);
        if (k < e->placed_count && !e->hidden[k])
            memcpy(matrices[k], matrix_of_piece(e, k).at, sizeof *matrices);
        looks[k].flags = e->marked[k] ? LOOK_MARKED : 0;
    }
    if (looks && matrices) {
        fill_buffer(e->piece_looks, looks, piece_count(e) * sizeof *looks);
        loft_instances_move(e->scene.instances, 0, e->placed_count, matrices[0]);
    }
    free(looks);
    free(matrices);
}

static bool find_piece_centres(exhibit *e)
{
    e->piece_centres = calloc((size_t)e->placed_count + 1, sizeof *e->piece_centres);
    for (uint32_t k = 0; e->piece_centres && k < e->placed_count; k++) {
        const placed_piece *piece = &e->placed[k];
        box own = box_of_plain_faces(e, piece), of_faces;
        if (placement_of(e, k).count &&
            loft_patches_get_box(e->scene.sets[LOFT_SET_FACES], piece->first, piece->count,
                                 &of_faces) == LOFT_OK)
            box_include(&own, of_faces);
        own = placed_box(own, e->scene.model->instances[piece->instance].matrix);
        for (int d = 0; d < 3; d++)
            e->piece_centres[k][d] =
                box_is_empty(own) ? e->middle[d] : (own.low[d] + own.high[d]) / 2;
    }
    return e->piece_centres != NULL;
}

bool exhibit_explode(exhibit *e, double explosion, const double middle[3])
{
    e->explosion = explosion;
    memcpy(e->middle, middle, sizeof e->middle);
    const bool is_ready = explosion == 0 || e->piece_centres || find_piece_centres(e);
    exhibit_update(e);
    return is_ready;
}

box exhibit_visible_box(const exhibit *e)
{
    const scene *s = &e->scene;
    box visible = box_of_shown(e);
    for (int k = 0; k < 3 && !box_is_empty(visible) && e->explosion == 0;
         k++) { /* the bounds may be closer */
        visible.low[k] = fmax(visible.low[k], fmin(s->bounds.low[k], visible.high[k]));
        visible.high[k] = fmin(visible.high[k], fmax(s->bounds.high[k], visible.low[k]));
    }
    for (int set = 0; set < LOFT_SET_COUNT; set++)
        if (s->sets[set] && set != LOFT_SET_CURVES && !has_instances(e, set) &&
            !e->hidden[fixed_piece(e, set)])
            box_include(&visible, s->bounds);
    return visible;
}
