/* What the upper layers of the STEP reader share while they read. */
#ifndef LF_STEP_READING_H
#define LF_STEP_READING_H

#include "base/hash_table.h"
#include "step/geometry.h"
#include "step/step.h"

/* One call's, for all the files of an assembly. */
typedef struct lf_step_job {
    lf_arena *arena, *scratch;
    const lf_step_source *source;
    lf_step_model *model;
    size_t facets, points_left_out;
    bool has_legacy_text;
    double done; /* as the host was last told */
    LF_ARRAY(struct lf_part_file *) files;
    lf_hash_table files_by_path;
} lf_step_job;

/* What an entity has been made into. It holds only for the body or shape with that stamp. */
typedef struct lf_made {
    void *thing;
    uint32_t stamp;
    bool is_reached; /* by some product */
} lf_made;

/* One file's. */
typedef struct lf_reading {
    lf_step_job *job;
    const char *path;    /* or NULL */
    const char *prefix;  /* of its remarks: "", or the name of a part's file */
    int depth;           /* of files */
    lf_arena arena;      /* freed when the file is read */
    lf_arena body_arena; /* and after each body */
    lf_arena face_arena; /* and after each face */
    lf_entities all;
    const lf_entity **products; /* for each entity: see lf_product_of() */
    lf_made *made;              /* for each entity */
    uint32_t stamp;
    size_t faces_read, face_count;
} lf_reading;

static inline lf_made *lf_made_of(const lf_reading *r, const lf_entity *e)
{
    return &r->made[lf_entity_number(&r->all, e)];
}

void lf_remark(lf_step_job *job, lf_remarks *remarks, const char *format, ...) LF_PRINTF(3, 4);
/* Adds to the model's `missing`: what is lost, and then the latest error as the cause. */
void lf_remark_loss(lf_reading *r, const char *format, ...) LF_PRINTF(2, 3);

/* Runs work, and gives false if it raises a FORMAT error. Others are raised again. */
bool lf_attempt(lf_reading *r, void (*work)(void *), void *data);

/* Tells the host of the share that is done, and raises CANCELLED if it says so. */
void lf_tell_progress(lf_reading *r, double done);
#define LF_PARSING_SHARE 0.45

/* A name that the model keeps; "" for none, and if names are not wanted. */
const char *lf_read_name(lf_reading *r, lf_field f);

#endif
