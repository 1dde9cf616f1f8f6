/* The system's fonts. */
#ifndef FONTS_H
#define FONTS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct font_file {
    char path[1024];
    int index; /* of the face in the file */
} font_file;

/* Names a font that may have a character. Attempts count from 0, and false ends them. */
bool suggest_font(uint32_t character, int attempt, font_file *font);

#endif
