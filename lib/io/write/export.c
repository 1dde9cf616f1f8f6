/* Places and welds a model's meshes, measures them, and hands them to a writer. */
#include "io/model.h"
#include "io/write/output.h"
#include "io/write/topology.h"
#include "io/write/weld.h"
#include "io/write/writers.h"

static void store_bytes(unsigned char *bytes, uint64_t value, int count)
{
    for (int k = 0; k < count; k++)
        bytes[k] = (unsigned char)(value >> 8 * k);
}

void lf_put_bytes(FILE *file, uint64_t value, int count)
{
    unsigned char bytes[sizeof value];
    store_bytes(bytes, value, count);
    fwrite(bytes, 1, (size_t)count, file);
}

void lf_put_floats(FILE *file, lf_vec v)
{
    unsigned char bytes[3][4];
    store_bytes(bytes[0], lf_float_bits((float)v.x), 4);
    store_bytes(bytes[1], lf_float_bits((float)v.y), 4);
    store_bytes(bytes[2], lf_float_bits((float)v.z), 4);
    fwrite(bytes, 1, sizeof bytes, file);
}

const float *lf_color_of(const lf_export *e, const lf_welded *piece, uint32_t surface)
{
    const loft_label *labels = e->desc->model->labels[piece->set];
    if (labels && labels[surface].color[3] > 0)
        return labels[surface].color;
    return piece->instance && piece->instance->label.color[3] > 0 ? piece->instance->label.color
                                                                  : NULL;
}

/* Where an instance puts the positions of its mesh, the mesh's origin included. */
static void find_placement(const lf_export *e, const lf_welded *piece, double matrix[16])
{
    for (int k = 0; k < 16; k++)
        matrix[k] = piece->instance ? piece->instance->matrix[k] : k % 5 == 0;
    for (int row = 0; row < 3; row++)
        for (int k = 0; k < 3; k++)
            matrix[12 + row] += matrix[4 * k + row] * e->desc->info[piece->set]->origin[k];
}

static void add_piece(lf_export *e, loft_set set, const loft_instance *instance)
{
    const loft_export_desc *desc = e->desc;
    lf_welded piece = {.set = set, .instance = instance};
    double matrix[16];
    find_placement(e, &piece, matrix);
    bool moves = false;
    for (int k = 0; k < 16; k++)
        moves |= matrix[k] != (k % 5 == 0);
    uint32_t surfaces = desc->data[set]->surface_count;
    if (instance && (instance->first > surfaces || instance->count > surfaces - instance->first))
        lf_raise(&e->arena, LOFT_ERROR_ARGUMENT, "an instance has faces that the mesh has not");
    lf_weld(&e->arena,
            &(lf_weld_desc){desc->info[set], desc->data[set], instance ? instance->first : 0,
                            instance ? instance->count : surfaces, moves ? matrix : NULL,
                            desc->format == LOFT_FORMAT_STL || desc->format == LOFT_FORMAT_PLY},
            &piece);
    e->summary.rounded_away += piece.rounded_away;
    if (piece.primitives.count)
        LF_PUSH(&e->arena, e->pieces, piece);
}

typedef struct open_edge_count {
    loft_summary *summary;
    const bool *in_solid; /* for each surface of the piece's set, or NULL */
} open_edge_count;

static void count_open_edge(void *user, uint32_t surface)
{
    const open_edge_count *count = user;
    loft_summary *s = count->summary;
    s->closed = false;
    if (!count->in_solid || !count->in_solid[surface])
        return;
    s->open_edges++;
    for (size_t k = 0; k < LF_COUNT(s->open_faces) && s->open_faces[k] != surface; k++) {
        if (s->open_faces[k] == UINT32_MAX) {
            s->open_faces[k] = surface;
            break;
        }
    }
}

static void measure(lf_export *e)
{
    loft_summary *s = &e->summary;
    lf_box box = LF_EMPTY_BOX;
    s->closed = true;
    memset(s->open_faces, 0xFF, sizeof s->open_faces);
    for (size_t k = 0; k < e->pieces.count; k++) {
        const lf_welded *piece = &e->pieces.at[k];
        s->vertices += piece->positions.count;
        *(piece->size == 3 ? &s->triangles : &s->lines) += piece->primitives.count;
        for (size_t p = 0; p < piece->positions.count; p++)
            lf_box_add(&box, piece->positions.at[p]);
        for (size_t t = 0; piece->size == 3 && t < piece->primitives.count; t++) {
            lf_vec area = lf_area_vector(piece, &piece->primitives.at[t]);
            s->area += lf_length(area) / 2;
            s->volume += lf_dot(area, lf_sub(lf_corner_of(piece, &piece->primitives.at[t], 0),
                                             piece->positions.at[0])) /
                         6;
        }
        open_edge_count count = {s, piece->set == LOFT_SET_FACES ? e->desc->model->in_solid : NULL};
        if (piece->size == 3)
            lf_find_open_edges(&e->arena, piece, count_open_edge, &count);
    }
    s->closed = s->closed && s->triangles;
    s->volume = s->closed ? s->volume : 0;
    if (e->pieces.count) {
        lf_vec_store(box.low, s->low);
        lf_vec_store(box.high, s->high);
    }
}

static void run(void *data)
{
    static void (*const writers[])(lf_export *) = {NULL, lf_write_obj, lf_write_stl, lf_write_ply,
                                                   lf_write_glb};
    lf_export *e = data;
    const loft_model *model = e->desc->model;
    for (loft_set set = 0; set < LOFT_SET_COUNT; set++) {
        if (!e->desc->data[set])
            continue;
        uint32_t instances = set == LOFT_SET_FACES ? model->instance_count : 0;
        for (uint32_t i = 0; i < LF_MAX(instances, 1); i++)
            add_piece(e, set, instances ? &model->instances[i] : NULL);
    }
    measure(e);
    if (e->file && !e->pieces.count && e->summary.rounded_away)
        lf_raise(&e->arena, LOFT_ERROR_ARGUMENT,
                 "there is nothing to write: the model is too far from zero for this format's "
                 "floats; use OBJ or glTF");
    /* Faces with no area are no fault, and give a file with no triangles. */
    if (e->file && !e->pieces.count && !e->desc->data[LOFT_SET_FACES])
        lf_raise(&e->arena, LOFT_ERROR_ARGUMENT,
                 "there is nothing to write: the model has no area and no length");
    if (e->file)
        writers[e->desc->format](e);
}

static loft_status check_desc(const loft_export_desc *desc, loft_error *error)
{
    if (!desc || !desc->model)
        return LF_REFUSE(error, "the descriptor or its model is NULL");
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    if ((unsigned)desc->format > LOFT_FORMAT_GLB)
        return LF_REFUSE(error, "%d is no loft_format", (int)desc->format);
    const uint32_t counts[LOFT_SET_COUNT] = {desc->model->surfaces.count, desc->model->curves.count,
                                             desc->model->faces.count};
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        const loft_mesh_info *info = desc->info[set];
        if (desc->data[set] &&
            (!info || info->primitive < LOFT_LINES || !info->sizes[LOFT_POSITION] ||
             (info->primitive == LOFT_TRIANGLES && info->sizes[LOFT_NORMAL] != 12)))
            return LF_REFUSE(error,
                             "mesh %d needs its info, and lines or triangles with positions and "
                             "unpacked normals",
                             set);
        if (desc->data[set] && desc->data[set]->surface_count != counts[set])
            return LF_REFUSE(error, "mesh %d has %u surfaces, but the model's set has %u", set,
                             desc->data[set]->surface_count, counts[set]);
    }
    return LOFT_OK;
}

loft_status loft_export(const loft_export_desc *desc, loft_summary *summary, loft_error *error)
{
    LF_TRY(check_desc(desc, error));
    lf_replacement output = {0};
    if (desc->format != LOFT_FORMAT_NONE)
        LF_TRY(lf_output_open(&output, desc->path, error));
    lf_export e = {.arena.heap = &e.heap, .desc = desc, .file = output.file};
    loft_status status = lf_try_in_c_locale(&e.arena, run, &e);
    if (status != LOFT_OK && output.file)
        lf_error_prefix(&e.heap.error, "%s", desc->path);
    if (status != LOFT_OK && error)
        *error = e.heap.error;
    if (output.file)
        status = lf_output_close(&output, desc->path, status, error);
    lf_arena_free(&e.arena);
    if (summary)
        *summary = e.summary;
    return status;
}
