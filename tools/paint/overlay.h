/* Text, lines and rectangles over the picture. Places are in pixels from the top left, and colours
 * are 0xRRGGBBAA. Characters are set one by one from the left, with no shaping. */
#ifndef OVERLAY_H
#define OVERLAY_H

#include <stdint.h>

#define INK 0x20242CFFU
#define PAPER 0xFFFFFFE8U
#define FAINT 0x9098A0FFU
#define ACCENT 0x3078C8FFU
#define ALARM 0xD04800FFU

typedef struct overlay overlay;

/* Gives NULL, having said why. */
overlay *overlay_create(void);
void overlay_destroy(overlay *o);

/* `density` is 1 on an ordinary screen. Gives the height of a line of text. */
float overlay_begin(overlay *o, const int size[2], float density);
void overlay_rectangle(overlay *o, float x, float y, float width, float height, uint32_t color);
void overlay_line(overlay *o, const float from[2], const float to[2], float width, uint32_t color);
float overlay_width(overlay *o, const char *text);
/* One line of UTF-8, with its top at y. It is cut off at `right`. */
void overlay_text(overlay *o, float x, float y, float right, const char *text, uint32_t color);
void overlay_end(overlay *o);

#endif
