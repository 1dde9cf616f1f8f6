/* Quirks: what a driver needs done in an unusual way. Each is a bit of the kernel constant QUIRKS.
 * lib/gpu/quirks.c says why and where each is on, and shaders/quirks.glsl puts them into effect. */
#ifndef LF_SHARED_QUIRKS_H
#define LF_SHARED_QUIRKS_H

#define LF_QUIRK_MASK_LOOPS 1
#define LF_QUIRK_CAP_LOOPS 2
#define LF_QUIRK_FETCH_TABLES 4
#define LF_QUIRK_STORE_DOUBLES 8
#define LF_QUIRK_HIDE_ARGUMENTS 16
/* These are for the library alone. */
#define LF_QUIRK_FINISH_BEFORE_FIXED 32
#define LF_QUIRK_UNBOUND_SEEMS_IDLE 64
#define LF_QUIRK_MESHES_OF_QUADS 128

#endif
