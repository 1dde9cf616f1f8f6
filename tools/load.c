#include "load.h"

#include "platform/system.h"
#include "print.h"

#include <loft/occt.h>
#include <string.h>

#define READING_SHARE 0.95 /* of the time for a CAD file; preparing takes the rest */

/* One step's part of the whole progress. */
typedef struct step {
    loft_progress whole;
    double start, end;
} step;

static bool report_step(void *user, double done)
{
    const step *s = user;
    return s->whole.report(s->whole.user, s->start + done * (s->end - s->start));
}

static loft_progress progress_of(step *s)
{
    return (loft_progress){s->whole.report ? report_step : NULL, s};
}

/* Open CASCADE is loaded only for a file that needs it. */
static loft_status read_cad(const load_desc *desc, const char *format, loaded *file)
{
    const char *why =
        "this build has no Open CASCADE; install libocct-data-exchange-dev and build again";
#ifdef OCCT_LIBRARY
    typedef loft_status reader(const char *, const loft_occt_desc *, loft_model **, loft_error *);
    reader *read = (reader *)find_in_library(OCCT_LIBRARY, "loft_occt_read", &why);
    step reading = {desc->progress, 0, READING_SHARE};
    const loft_occt_desc wanted = {
        .no_sew = desc->options->no_sew,
        .catch_crashes = true,
        .progress = progress_of(&reading),
        .flags = desc->options->format == LOFT_FORMAT_STL ? LOFT_NO_LABELS : 0};
    if (read)
        return read(desc->path, &wanted, &file->model, &file->error);
#endif
    snprintf(file->error.message, sizeof file->error.message, "%s: cannot read %s: %s", desc->path,
             format, why);
    return file->error.status = LOFT_ERROR_FORMAT;
}

/* A model that cannot be sewn is still worth meshing. A grid needs its surfaces as they are. */
static void sew_obj(const char *path, const options *o, loft_model *model)
{
    loft_error error;
    if (strcmp(model->format, "OBJ") == 0 && !o->no_sew && !o->grid &&
        loft_model_sew(model, &error) != LOFT_OK)
        complain("%s: warning: its surfaces are left apart: %s", path, error.message);
}

static loft_status read_model(const load_desc *desc, loaded *file)
{
    if (!desc->path)
        return loft_model_builtin(&file->model, &file->error);
    const char *format = loft_cad_format(desc->path);
    if (format)
        return read_cad(desc, format, file);
    loft_status status = loft_model_read(desc->path, &file->model, &file->error);
    if (status == LOFT_OK)
        sew_obj(desc->path, desc->options, file->model);
    return status;
}

loaded read_file(const load_desc *desc)
{
    loaded file = {.name = desc->path ? desc->path : "built-in model"};
    read_model(desc, &file);
    return file;
}

bool prepare_faces(const load_desc *desc, loaded *file, uint32_t end)
{
    loft_faces_desc faces = file->model->faces;
    const double share_a_face = (1 - READING_SHARE) / faces.count;
    step preparing = {desc->progress, READING_SHARE + share_a_face * file->prepared,
                      READING_SHARE + share_a_face * end};
    const loft_prepare_desc how = {.tasks.threads = desc->threads,
                                   .progress = progress_of(&preparing)};
    faces.faces += file->prepared;
    faces.count = end - file->prepared;
    loft_error error;
    file->error.status = loft_prepare_faces(&faces, &how, &file->faces, &error);
    if (file->error.status == LOFT_OK)
        file->prepared = end;
    else
        snprintf(file->error.message, sizeof file->error.message, "%.200s: %.300s", file->name,
                 error.message);
    return file->error.status == LOFT_OK;
}

loaded load_file(const load_desc *desc)
{
    loaded file = read_file(desc);
    uint32_t faces = file.model ? file.model->faces.count : 0;
    if (faces && !prepare_faces(desc, &file, faces))
        unload(&file);
    return file;
}

void unload(loaded *file)
{
    loft_prepared_destroy(file->faces);
    loft_model_destroy(file->model);
    file->faces = NULL;
    file->model = NULL;
}
