#include "base/attachments.h"

void *lf_attach(lf_heap *heap, lf_attachment **list, const lf_attachment_kind *kind)
{
    lf_attachment *attachment = lf_attached(*list, kind);
    if (attachment)
        return attachment;
    attachment = lf_alloc(heap, 1, kind->size);
    if (attachment) {
        *attachment = (lf_attachment){kind, *list};
        *list = attachment;
    }
    return attachment;
}

void lf_detach_all(lf_heap *heap, lf_attachment **list, void *owner)
{
    while (*list) {
        lf_attachment *first = *list;
        if (first->kind->release)
            first->kind->release(owner, first);
        *list = first->next;
        lf_free(heap, first);
    }
}
