/* Text on screen, in capitals made of strokes. */
#ifndef LETTERING_H
#define LETTERING_H

#include "painter.h"

/* Writes lines of text from the top left. `unit` is a third of a letter's advance, in pixels. */
void draw_lettering(const painter *p, const char *text, float unit);

#endif
