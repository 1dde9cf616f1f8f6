#include "load.h"

#include "platform/system.h"
#include "print.h"

#include <inttypes.h>
#include <loft/occt.h>
#include <string.h>

/* Of the time for a CAD file; preparing takes the rest. */
static double reading_share(reader who)
{
    return who == READER_OCCT ? 0.95 : 0.35;
}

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

/* ---- Reading ---- */

#ifdef OCCT_LIBRARY
enum { HAS_OCCT = true };
#else
enum { HAS_OCCT = false };
#endif

static uint64_t flags_of(const options *o)
{
    const bool keeps_hidden = o->hidden || o->command == VIEW;     /* whose tree can show them */
    const bool needs_faces = o->has_section && o->command == MESH; /* only those have contours */
    return (needs_faces ? 0 : LOFT_KEEP_TRIANGLES) |
           (o->format == LOFT_FORMAT_STL ? LOFT_NO_LABELS : 0) |
           (keeps_hidden ? 0 : LOFT_NO_HIDDEN) | (o->stay_in_folder ? LOFT_STAY_IN_FOLDER : 0);
}

static void refuse(loaded *file, const char *format, const char *why)
{
    snprintf(file->error.message, sizeof file->error.message, "%s: cannot read %s: %s", file->name,
             format, why);
    file->error.status = LOFT_ERROR_FORMAT;
}

/* Open CASCADE is loaded only for a file that needs it. */
static loaded read_with_occt(const load_desc *desc, const char *format)
{
    loaded file = {desc->path, .reading = {READER_OCCT, .has_used_occt = true}};
    const char *why =
        "this build has no Open CASCADE; install libocct-data-exchange-dev and build again";
#ifdef OCCT_LIBRARY
    typedef loft_status function(const char *, const loft_occt_desc *, loft_model **, loft_error *);
    function *read = (function *)find_in_library(OCCT_LIBRARY, "loft_occt_read", &why);
    step reading = {desc->progress, 0, reading_share(READER_OCCT)};
    const loft_occt_desc wanted = {.no_sew = desc->options->no_sew,
                                   .catch_crashes = true,
                                   .progress = progress_of(&reading),
                                   .flags = flags_of(desc->options),
                                   .encoding = desc->options->encoding};
    if (read) {
        read(desc->path, &wanted, &file.model, &file.error);
        return file;
    }
#endif
    refuse(&file, format, why);
    return file;
}

/* A model that cannot be sewn is still worth meshing. A grid needs its surfaces as they are. */
static void sew_obj(const char *path, const options *o, loft_model *model)
{
    loft_error error;
    if (strcmp(model->format, "OBJ") == 0 && !o->no_sew && !o->grid &&
        loft_model_sew(model, &error) != LOFT_OK)
        complain("%s: warning: its surfaces are left apart: %s", path, error.message);
}

static loaded read_with_loft(const load_desc *desc)
{
    loaded file = {desc->path, .reading.reader = READER_LOFT};
    step reading = {desc->progress, 0, reading_share(READER_LOFT)};
    const loft_load_desc wanted = {desc->path, .progress = progress_of(&reading),
                                   .flags = flags_of(desc->options),
                                   .encoding = desc->options->encoding};
    if (loft_model_load(&wanted, &file.model, &file.error) == LOFT_OK)
        sew_obj(desc->path, desc->options, file.model);
    return file;
}

/* No reader can make good a damaged file. */
static loaded read_with_either(const load_desc *desc)
{
    loaded first = read_with_loft(desc);
    if (!HAS_OCCT || !first.model || first.model->details->is_damaged)
        return first;
    const harvest by_loft = harvest_of(first.model, NULL);
    first.reading.may_try_occt = !by_loft.left_out;
    if (!by_loft.left_out)
        return first;
    loaded second = read_with_occt(desc, "STEP");
    first.reading.has_used_occt = true;
    const bool is_better = second.model && prefer_occt(by_loft, harvest_of(second.model, NULL),
                                                       &first.reading, &second.reading);
    unload(is_better ? &first : &second);
    return is_better ? second : first;
}

static loaded read_any(const load_desc *desc)
{
    loaded file = {desc->path ? desc->path : "built-in model", .reading.reader = READER_LOFT};
    if (!desc->path) {
        loft_model_builtin(&file.model, &file.error);
        return file;
    }
    const char *format = loft_cad_format(desc->path);
    const bool is_step = format && !strcmp(format, "STEP");
    const reader wanted = desc->is_second_try ? READER_OCCT : desc->options->reader;
    if (!format || (is_step && wanted == READER_LOFT))
        return read_with_loft(desc);
    if (is_step && wanted == READER_AUTO)
        return read_with_either(desc);
    if (wanted != READER_LOFT)
        return read_with_occt(desc, format);
    refuse(&file, format, "that takes Open CASCADE, which --reader loft rules out");
    return file;
}

const char *hint_for(const char *message)
{
    return strstr(message, "hidden shapes")  ? "; --hidden keeps hidden shapes"
           : strstr(message, "Windows-1252") ? "; --encoding names the encoding"
                                             : "";
}

loaded read_file(const load_desc *desc)
{
    loaded file = read_any(desc);
    char *message = file.error.message;
    if (!file.model)
        snprintf(message + strlen(message), sizeof file.error.message - strlen(message), "%s",
                 hint_for(message));
    return file;
}

/* ---- Choosing between the readers ---- */

harvest harvest_of(const loft_model *model, const loft_patches *set)
{
    harvest h = {.has_missing = model->missing != NULL};
    for (uint32_t f = 0; f < model->faces.count; f++) {
        const bool is_lost =
            model->labels[LOFT_SET_FACES][f].problem || (set && loft_patches_face_error(set, f));
        h.left_out += is_lost;
        h.faces += !is_lost;
        h.solid_faces += !is_lost && model->in_solid && model->in_solid[f];
    }
    return h;
}

/* Open CASCADE may drop a face without a word, or stop calling a shell closed. That is no gain. */
bool prefer_occt(harvest by_loft, harvest by_occt, reading *of_loft, reading *of_occt)
{
    const bool has_more_faces =
        by_occt.faces > by_loft.faces && by_occt.left_out < by_loft.left_out;
    const bool is_less_open = by_occt.open_edges < by_loft.open_edges && !by_occt.left_out &&
                              by_occt.solid_faces >= by_loft.solid_faces;
    const bool is_better = by_occt.has_missing <= by_loft.has_missing &&
                           (by_loft.left_out ? has_more_faces : is_less_open);
    if (is_better)
        snprintf(of_occt->note, sizeof of_occt->note,
                 "Open CASCADE has read it, since Loft's own reader gave %" PRIu64 " %s",
                 by_loft.left_out ? by_loft.left_out : by_loft.open_edges,
                 by_loft.left_out ? "faces that are left out" : "open edges");
    else
        snprintf(of_loft->note, sizeof of_loft->note,
                 "Open CASCADE has tried it too, and does no better");
    return is_better;
}

/* ---- Preparing ---- */

bool prepare_faces(const load_desc *desc, loaded *file, uint32_t end)
{
    loft_faces_desc faces = file->model->faces;
    const double start = reading_share(file->reading.reader);
    const double share_a_face = (1 - start) / faces.count;
    step preparing = {desc->progress, start + share_a_face * file->prepared,
                      start + share_a_face * end};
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

static void load_pending(void *data)
{
    pending_load *pending = data;
    pending->file = load_file(&pending->desc);
}

void start_load(pending_load *pending, load_desc desc)
{
    pending->desc = desc;
    pending->is_running = lf_thread_start(&pending->thread, load_pending, pending);
}

loaded finish_load(pending_load *pending)
{
    if (pending->is_running)
        lf_thread_join(&pending->thread);
    else
        load_pending(pending);
    return pending->file;
}

void unload(loaded *file)
{
    loft_prepared_destroy(file->faces);
    loft_model_destroy(file->model);
    file->faces = NULL;
    file->model = NULL;
}
