/* The bodies of a set of faces: their numbers, and the buffer that has their clusters.
 *
 * Bodies that are added together get consecutive numbers of each kind, and keep them. Their records
 * stay consecutive too, but are moved when the buffer is replaced by a larger or a smaller one. */
#ifndef LF_STORE_H
#define LF_STORE_H

#include "base/numbering.h"
#include "gpu/buffer.h"
#include "trim/prepared.h"

/* The kinds of numbers. Bodies can be looked up by the first three. */
typedef enum lf_space {
    LF_OF_FACES,
    LF_OF_EDGES,
    LF_OF_ENTRIES,
    LF_OF_NODES,
    LF_OF_SLOTS
} lf_space;
enum { LF_SORTED_SPACES = LF_OF_ENTRIES + 1, LF_SPACES = LF_OF_SLOTS + 1 };

/* Its arrays follow it, in the same block of memory. */
typedef struct lf_stored_body {
    lf_body body;
    uint32_t first[LF_SPACES];
    uint32_t first_cell; /* in the order of the entries; the set keeps it up to date */
    uint64_t added;      /* the set's revision then */
} lf_stored_body;

typedef lf_stored_body *lf_body_pointer;
typedef LF_ARRAY(lf_body_pointer) lf_body_list;

typedef struct lf_store {
    lf_buffer *records;
    lf_vec origin;
    lf_numbering numbers[LF_SPACES];
    lf_body_list by[LF_SORTED_SPACES]; /* those that have such numbers, ascending */
    uint64_t entries;                  /* in use */
} lf_store;

/* What an edit takes out and puts in. */
typedef struct lf_store_edit {
    uint32_t first, count;             /* whole bodies, or no faces */
    const lf_prepared_faces *prepared; /* or NULL */
    uint64_t revision;
    uint32_t first_added[LF_SPACES]; /* the result */
} lf_store_edit;

/* Does all of it, or on failure nothing. It waits for nothing. */
loft_status lf_edit_store(lf_device *device, lf_store *store, lf_store_edit *edit);
/* It leaves the buffer to its owner. */
void lf_free_store(lf_device *device, lf_store *store);

/* The place in `by` of the first body whose numbers end after this one. */
size_t lf_first_body_from(const lf_store *store, lf_space space, uint32_t number);
/* The body that has a number, or NULL. */
const lf_stored_body *lf_body_with(const lf_store *store, lf_space space, uint32_t number);

#endif
