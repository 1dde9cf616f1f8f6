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
    size_t facets, hidden_left_out;
    bool has_annotations;
    LF_ARRAY(char) outside; /* the names of parts' files that are outside the assembly's folder */
    double done;            /* as the host was last told */
    LF_ARRAY(struct lf_part_file *) files;
    lf_hash_table files_by_path;
} lf_step_job;

/* What an entity has been made into. It holds only for the body or shape with that stamp. */
typedef struct lf_made {
    void *thing; /* of an occurrence or a document, the name that it has in the plain file */
    uint32_t stamp;
    bool is_reached; /* by some product */
} lf_made;

/* One file's. */
typedef struct lf_reading {
    lf_step_job *job;
    const char *path;    /* or NULL */
    const char *prefix;  /* of its remarks: "", or the name of a part's file */
    int depth;           /* of files */
    size_t number;       /* among the job's files */
    bool is_legacy;      /* an encoding is chosen, and the file is not UTF-8 */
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
/* Adds to the model's `missing`, and to its `damage` if `is_damage`. */
void lf_remark_missing(lf_reading *r, bool is_damage, const char *what, const char *cause);
/* Adds to the model's `missing`: what is lost, and then the latest error as the cause. */
void lf_remark_loss(lf_reading *r, const char *format, ...) LF_PRINTF(2, 3);

/* Runs work, and gives false if it raises a FORMAT error. Others are raised again. */
bool lf_attempt(lf_reading *r, void (*work)(void *), void *data);

/* Tells the host of the share that is done, and raises CANCELLED if it says so. */
void lf_tell_progress(lf_reading *r, double done);
#define LF_PARSING_SHARE 0.45

static inline bool lf_is_asked(const lf_step_job *job, uint64_t flag)
{
    return job->source->flags & flag;
}

/* Counts something that is hidden, and gives whether the host wants it left out. */
bool lf_leaves_out_hidden(lf_step_job *job);

/* It lasts as long as the reading. */
const char *lf_read_string(lf_reading *r, const lf_value *string);
/* A name that the model keeps; "" for none, and if names are not wanted. */
const char *lf_read_name(lf_reading *r, lf_field f);

/* plain.c. Adds the file to the model's plain files. */
void lf_write_plain_file(lf_reading *r);

#endif
