/* What higher layers keep with an object of a lower one. The object has a list of them, and frees
 * them when it goes, without knowing what they are. */
#ifndef LF_ATTACHMENTS_H
#define LF_ATTACHMENTS_H

#include "base/heap.h"

/* A layer has one of these as a constant. Its address tells the attachments of an object apart. */
typedef struct lf_attachment_kind {
    size_t size;
    void (*release)(void *owner, void *attachment); /* frees what it points to; may be NULL */
} lf_attachment_kind;

/* The first member of each attachment. */
typedef struct lf_attachment {
    const lf_attachment_kind *kind;
    struct lf_attachment *next;
} lf_attachment;

/* The attachment of a kind, or NULL. */
static inline void *lf_attached(lf_attachment *list, const lf_attachment_kind *kind)
{
    while (list && list->kind != kind)
        list = list->next;
    return list;
}

/* The same, but it adds a zeroed one if there is none. NULL for want of memory. */
void *lf_attach(lf_heap *heap, lf_attachment **list, const lf_attachment_kind *kind);

/* Releases and frees them all. */
void lf_detach_all(lf_heap *heap, lf_attachment **list, void *owner);

#endif
