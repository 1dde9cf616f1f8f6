/* The text of a STEP file (ISO 10303-21), as entities with values. It gives them no meaning. */
#ifndef LF_STEP_TEXT_H
#define LF_STEP_TEXT_H

#include "base/arena.h"
#include "step/types.h"
#include "unpack/names.h"

typedef enum lf_value_kind {
    LF_UNSET, /* $ or * */
    LF_NUMBER,
    LF_STRING, /* as it is written, without its quotes */
    LF_WORD,   /* an enumeration or a boolean, without its dots */
    LF_LIST,
    LF_TYPED,     /* a name and a list: a measure, or a part of a complex entity */
    LF_REFERENCE, /* to `entity` */
    LF_DANGLING   /* to an `id` that no entity has. All references start so. */
} lf_value_kind;

typedef struct lf_value {
    uint16_t kind, type; /* the second only of LF_TYPED */
    uint32_t count;      /* of items or characters */
    union {
        double number;
        uint64_t id;
        struct lf_entity *entity;
        struct lf_value *items;
        const char *text;
    };
} lf_value;

typedef enum lf_entity_form {
    LF_SIMPLE,
    LF_COMPLEX, /* its values are LF_TYPED, one for each of its types */
    LF_GARBLED, /* its text is not STEP, and it has no values */
    LF_REPEATED /* another has its id, with other text. It has no values either. */
} lf_entity_form;

typedef struct lf_entity {
    uint64_t id;
    uint32_t line;
    uint16_t type, form;
    uint32_t count, length; /* of its values, and of its text */
    lf_value *values;
    const char *text; /* from its type's name, or its bracket, on */
} lf_entity;

typedef struct lf_step_file {
    lf_step_schema schema;
    lf_entity *entities; /* in the file's order */
    size_t count;
    size_t values;                   /* of them all */
    const lf_entity *first_dangling; /* that has such a reference, or NULL */
    uint64_t dangling_id;            /* the one that it lacks */
} lf_step_file;

/* Called now and then with the share that is done. It may raise an error. */
typedef struct lf_ticker {
    void (*tick)(void *user, double done);
    void *user;
} lf_ticker;

/* The file points into the bytes. Errors are raised as "line N: cause". */
void lf_parse_step(lf_arena *arena, const char *bytes, size_t size, lf_ticker ticker,
                   lf_step_file *file);

/* references.c: turns ids into references, and marks repeated entities. */
void lf_resolve_references(lf_arena *arena, lf_step_file *file);

/* strings.c: a string as UTF-8. The decoder and the flag are lf_decode_name()'s. */
const char *lf_decode_string(lf_arena *arena, const lf_value *string, lf_name_decoder *names,
                             bool file_is_legacy);

#endif
