/* Checks an export, has it measured, and hands it to a writer. */
#include "io/model.h"
#include "io/write/output.h"
#include "io/write/writers.h"

#include <errno.h>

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

static void run(void *data)
{
    static void (*const writers[])(lf_export *) = {NULL, lf_write_obj, lf_write_stl, lf_write_ply,
                                                   lf_write_glb};
    lf_export *e = data;
    lf_list_pieces(e);
    lf_measure_pieces(e);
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
    LF_TRY(lf_check_flags(error, desc->flags, LOFT_TO_STANDARD_OUTPUT));
    if (desc->format != LOFT_FORMAT_NONE && !desc->path)
        return LF_REFUSE(error, "the path to write to is NULL");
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
    const loft_mesh_info *edges = desc->edge_info;
    if (desc->edge_data &&
        (!edges || edges->primitive != LOFT_LINES || !edges->sizes[LOFT_POSITION] ||
         !desc->data[LOFT_SET_FACES] || desc->edge_data->surface_count != counts[LOFT_SET_FACES]))
        return LF_REFUSE(error,
                         "the edges need their info, and must be lines of the model's faces");
    if (desc->edge_data && desc->format != LOFT_FORMAT_GLB && desc->format != LOFT_FORMAT_NONE)
        return LF_REFUSE(error, "only a .glb file can carry the edges");
    return LOFT_OK;
}

loft_status loft_export(const loft_export_desc *desc, loft_summary *summary, loft_error *error)
{
    LF_TRY(check_desc(desc, error));
    lf_replacement output = {0};
    const bool is_standard =
        desc->format != LOFT_FORMAT_NONE && (desc->flags & LOFT_TO_STANDARD_OUTPUT);
    if (desc->format != LOFT_FORMAT_NONE && !is_standard)
        LF_TRY(lf_output_open(&output, desc->path, error));
    lf_export e = {.arena.heap = &e.heap,
                   .scratch.heap = &e.heap,
                   .desc = desc,
                   .file = is_standard ? stdout : output.file};
    loft_status status = lf_try_in_c_locale(&e.arena, run, &e);
    if (status == LOFT_OK && is_standard && (fflush(stdout) != 0 || ferror(stdout)))
        status = LF_FAIL(&e.heap.error, LOFT_ERROR_FILE, "cannot write: %s", strerror(errno));
    if (status != LOFT_OK && e.file)
        lf_error_prefix(&e.heap.error, "%s", desc->path);
    if (status != LOFT_OK && error)
        *error = e.heap.error;
    if (output.file)
        status = lf_output_close(&output, desc->path, status, error);
    lf_arena_free(&e.scratch);
    lf_arena_free(&e.arena);
    if (summary)
        *summary = e.summary;
    return status;
}
