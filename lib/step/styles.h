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

/* How one placement of a shape looks, whatever the shape itself says. */
typedef struct lf_look {
    lf_color color; /* or none */
    bool is_hidden;
} lf_look;

lf_look lf_occurrence_look(lf_reading *r, const lf_entity *occurrence);

/* A look for a placement only where it is within certain others: say, for one of a wheel's bolts,
 * on the front wheel alone. */
typedef struct lf_path_style {
    lf_look look;
    const uint64_t *placers; /* all of those, as lf_placer_key() names them */
    uint32_t count;
    const struct lf_path_style *next;
} lf_path_style;

/* A placer is the relationship or the mapped item that places one shape in another. */
static inline uint64_t lf_placer_key(const lf_reading *r, const lf_entity *placer)
{
    return (uint64_t)r->number << 32 | lf_entity_number(&r->all, placer);
}

/* Those that name the placer. They are in the job's scratch. */
const lf_path_style *lf_path_styles(lf_reading *r, const lf_entity *placer);

/* Whether an item is invisible: itself, by its styles or by its layers. */
bool lf_is_hidden(lf_reading *r, const lf_entity *item);

#endif
