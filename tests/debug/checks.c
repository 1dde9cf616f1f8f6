#include "debug/checks.h"

#include "trim/schedule/invariants.h"

static void check(void *user, const lf_preparation *p, const lf_face *face, lf_stage stage)
{
    (void)user;
    const char *broken = lf_check_invariants(face, stage);
    if (broken)
        lf_raise(p->arena, LOFT_ERROR_ARGUMENT, "face %u, after %s: %s",
                 p->first_face + face->number, lf_stage_name(stage), broken);
}

bool invariants_hold(const loft_faces_desc *desc, loft_error *error)
{
    lf_heap heap = {0};
    lf_arena arena = {.heap = &heap};
    lf_prepared_faces prepared;
    loft_status status =
        lf_prepare_faces(&arena, desc, &(lf_prepare_options){.observer.after = check}, &prepared);
    lf_arena_free(&arena);
    *error = heap.error;
    return status == LOFT_OK;
}
