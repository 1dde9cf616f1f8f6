/* Turns over faces that are wound against their neighbours. */
#ifndef LF_ORIENT_H
#define LF_ORIENT_H

#include "trim/face.h"

/* Counts the users of each piece. Gives whether two faces run the same way along any. */
bool lf_any_faces_disagree(const lf_face *faces, uint32_t count);

/* Call it after that. In some shells no way of turning faces makes all agree. Sets `as_given` for
 * the faces of those, and has them triangulated again. Gives whether there are any. */
bool lf_trust_given_directions(lf_arena *arena, lf_face *faces, uint32_t count);

/* Sets `turned_over`, once the loose pieces of all the faces are joined. */
void lf_orient_faces(lf_arena *arena, lf_face *faces, uint32_t count);

/* Call it last. Turns the closed shells whose volume has another sign than their faces' flags say.
 */
void lf_orient_shells(lf_arena *arena, lf_face *faces, uint32_t count);

#endif
