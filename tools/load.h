/* The part of opening a file that needs no GL: reading it, and preparing its faces. */
#ifndef LOAD_H
#define LOAD_H

#include "options.h"
#include "platform/threads.h"

typedef struct load_desc {
    const char *path; /* of any format; NULL gives the built-in model */
    const options *options;
    uint32_t threads; /* 0 for all cores */
    loft_progress progress;
    bool is_second_try; /* Open CASCADE reads it, whatever the options say */
} load_desc;

/* Who has read a file. */
typedef struct reading {
    reader reader;      /* READER_LOFT or READER_OCCT */
    bool may_try_occt;  /* if the mesh has faults */
    bool has_used_occt; /* whether or not its result was kept */
    char note[200];     /* why this reader's result was kept, if both have tried */
} reading;

typedef struct loaded {
    const char *name;     /* the path, or words for the built-in model */
    loft_model *model;    /* NULL if there is an error */
    loft_prepared *faces; /* those that were prepared last */
    uint32_t prepared;    /* how many of the model's faces, with those before */
    reading reading;
    loft_error error;
} loaded;

/* Any thread may call these. The first does the other two, and prepares all the faces. */
loaded load_file(const load_desc *desc);
loaded read_file(const load_desc *desc);
/* Prepares the faces from `prepared` up to `end`, and sets `faces` to those alone. If it fails, it
 * sets the error and leaves the model. */
bool prepare_faces(const load_desc *desc, loaded *file, uint32_t end);
void unload(loaded *file);

/* Words to add to a message of the library's, about the option that bears on it; or "". */
const char *hint_for(const char *message);

/* load_file() on a thread of its own, while the caller opens GL and compiles kernels. */
typedef struct pending_load {
    load_desc desc;
    loaded file;
    lf_thread thread;
    bool is_running;
} pending_load;

/* It must stay in place until it is finished. */
void start_load(pending_load *pending, load_desc desc);
loaded finish_load(pending_load *pending);

/* What a reader has made of a file, by which the two are compared. */
typedef struct harvest {
    uint32_t faces, solid_faces; /* that are not left out */
    uint32_t left_out;
    uint64_t open_edges;
    bool has_missing;
} harvest;

/* Counts the faces that the reader has converted, and that a set, if there is one, has meshed. */
harvest harvest_of(const loft_model *model, const loft_patches *set);
/* Whether Open CASCADE's is the better. It notes the choice in the reading of the one to keep. */
bool prefer_occt(harvest by_loft, harvest by_occt, reading *of_loft, reading *of_occt);

#endif
