/* Pictures of characters, from FreeType and whichever of the system's fonts has each. */
#ifndef GLYPHS_H
#define GLYPHS_H

#include <stdint.h>

typedef struct typeface typeface;

typedef struct glyph {
    int width, height, pitch;
    int left, top; /* from the pen, upwards */
    float advance;
    const unsigned char *pixels; /* coverage, until the next character */
} glyph;

/* Gives NULL, having said why, if there is no font. Every glyph is then empty. */
typeface *typeface_open(void);
void typeface_close(typeface *t);

/* A character that no font has is the first font's sign for that. */
glyph typeface_render(typeface *t, uint32_t code, unsigned pixels);

#endif
