/* Colours and visibility. A fault in a style loses no geometry, so it is passed over. */
#ifndef LF_STEP_STYLES_H
#define LF_STEP_STYLES_H

#include "step/reading.h"

/* As in loft_label. */
typedef struct lf_color {
    float rgba[4];
} lf_color;

static inline bool lf_has_color(lf_color color)
{
    return color.rgba[3] > 0;
}

/* That of an item's surfaces or curves; or `inherited`, if it has none of its own. */
lf_color lf_item_color(lf_reading *r, const lf_entity *item, lf_color inherited);
/* That of one occurrence of a product, or none. */
lf_color lf_occurrence_color(lf_reading *r, const lf_entity *occurrence);

/* Whether an item is invisible: itself, by its styles or by its layers. */
bool lf_is_hidden(lf_reading *r, const lf_entity *item);

#endif
