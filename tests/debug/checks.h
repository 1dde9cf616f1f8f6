/* Prepares faces with their invariants checked after every stage. */
#ifndef CHECKS_H
#define CHECKS_H

#include <loft/faces.h>

#ifdef __cplusplus
extern "C" {
#endif

/* True if all hold. Otherwise `error` names the face, the stage and the first that does not. */
bool invariants_hold(const loft_faces_desc *desc, loft_error *error);

#ifdef __cplusplus
}
#endif

#endif
