/* Reads a model of any format. Open CASCADE is loaded only for a file that needs it. */
#include "print.h"
#include "scene.h"

#include <dlfcn.h>
#include <loft/occt.h>
#include <stdio.h>
#include <string.h>

#ifdef OCCT_LIBRARY
/* The library stands beside loft-io, wherever that was installed. */
static void *open_occt(void)
{
    Dl_info io;
    char path[4096];
    void *symbol = dlsym(RTLD_DEFAULT, "loft_model_read");
    const char *slash = symbol && dladdr(symbol, &io) ? strrchr(io.dli_fname, '/') : NULL;
    snprintf(path, sizeof path, "%.*s" OCCT_LIBRARY, slash ? (int)(slash + 1 - io.dli_fname) : 0,
             slash ? io.dli_fname : "");
    return dlopen(path, RTLD_LAZY);
}
#endif

static loft_status load_cad(const char *path, const char *format, const options *o,
                            loft_model **model, loft_error *error)
{
    const char *why =
        "this build has no Open CASCADE; install libocct-data-exchange-dev and build again";
#ifdef OCCT_LIBRARY
    void *library = open_occt(), *symbol = library ? dlsym(library, "loft_occt_read") : NULL;
    if (symbol) {
        loft_status (*read)(const char *, const loft_occt_desc *, loft_model **, loft_error *);
        memcpy(&read, &symbol, sizeof read);
        return read(path, &(loft_occt_desc){.no_sew = o->no_sew, .catch_crashes = true}, model,
                    error);
    }
    why = dlerror();
#else
    (void)o;
    (void)model;
#endif
    snprintf(error->message, sizeof error->message, "%s: cannot read %s: %s", path, format, why);
    return error->status = LOFT_ERROR_FORMAT;
}

/* A model that cannot be sewn is still worth meshing. A grid needs its surfaces as they are. */
static void sew_obj(const char *path, const options *o, loft_model *model)
{
    loft_error error;
    if (strcmp(model->format, "OBJ") == 0 && !o->no_sew && !o->grid &&
        loft_model_sew(model, &error) != LOFT_OK)
        complain("%s: warning: its surfaces are left apart: %s", path, error.message);
}

loft_status load_model(const char *path, const options *o, loft_model **model, loft_error *error)
{
    if (!path)
        return loft_model_builtin(model, error);
    const char *format = loft_cad_format(path);
    if (format)
        return load_cad(path, format, o, model, error);
    loft_status status = loft_model_read(path, model, error);
    if (status == LOFT_OK)
        sew_obj(path, o, *model);
    return status;
}
