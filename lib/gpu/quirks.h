/* Which of the workarounds of shaders/shared/quirks.h a driver gets. */
#ifndef LF_QUIRKS_H
#define LF_QUIRKS_H

#include "shared/quirks.h"

#include <stdint.h>

/* Takes GL_RENDERER, GL_VENDOR and GL_VERSION, and gives LF_QUIRK_ bits. */
uint32_t lf_find_quirks(const char *renderer, const char *vendor, const char *version);

#endif
