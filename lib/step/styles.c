#include "step/styles.h"

enum { MOST_DEPTH = 8 };  /* from a styled item to a colour, it is 6 */
#define LEAST_ALPHA 0.01F /* 0 would mean that there is no colour */

/* Where a colour comes from, from the least trusted on. */
typedef enum source { NOWHERE, OF_CURVES, OF_RENDERING, OF_FILL } source;

typedef struct search {
    lf_entities *all;
    lf_color color;
    source source;
    float alpha;
} search;

/* A field that raises nothing: it is unset if the entity lacks it. */
static lf_field field_of(lf_entities *all, const lf_entity *e, lf_step_type type, uint32_t index)
{
    static const lf_value unset = {.kind = LF_UNSET};
    const lf_value *value = lf_find_attribute(all, e, type, index);
    return (lf_field){all, e, value ? value : &unset};
}

static float share_of(lf_field f)
{
    return f.value->kind == LF_NUMBER ? (float)lf_clamp(f.value->number, 0, 1) : 0;
}

static void take_color(search *s, const lf_entity *e, source from)
{
    static const char *const names[] = {"black", "red",     "green", "yellow",
                                        "blue",  "magenta", "cyan",  "white"};
    lf_color color = {{0, 0, 0, lf_is(s->all, e, STEP_COLOUR_RGB)}};
    for (uint32_t k = 0; k < 3 && lf_has_color(color); k++)
        color.rgba[k] = share_of(field_of(s->all, e, STEP_COLOUR_RGB, k));
    for (unsigned k = 0; k < LF_COUNT(names) && lf_is(s->all, e, STEP_PRE_DEFINED_ITEM); k++)
        if (lf_says(field_of(s->all, e, STEP_PRE_DEFINED_ITEM, 0), names[k]))
            color = (lf_color){{(float)(k & 1), (float)(k >> 1 & 1), (float)(k >> 2), 1}};
    if (lf_has_color(color) && from > s->source) {
        s->color = color;
        s->source = from;
    }
}

static void search_values(search *s, const lf_value *values, uint32_t count, source from,
                          int depth);

static void search_style(search *s, const lf_entity *e, source from, int depth)
{
    static const struct {
        lf_step_type type;
        source source;
    } ways[] = {{STEP_PRESENTATION_STYLE_ASSIGNMENT, NOWHERE},
                {STEP_SURFACE_STYLE_USAGE, NOWHERE},
                {STEP_SURFACE_SIDE_STYLE, NOWHERE},
                {STEP_SURFACE_STYLE_FILL_AREA, OF_FILL},
                {STEP_FILL_AREA_STYLE, OF_FILL},
                {STEP_FILL_AREA_STYLE_COLOUR, OF_FILL},
                {STEP_SURFACE_STYLE_RENDERING, OF_RENDERING},
                {STEP_CURVE_STYLE, OF_CURVES},
                {STEP_POINT_STYLE, OF_CURVES}};
    lf_spend(s->all, e, 1 + (uint64_t)e->count);
    take_color(s, e, from);
    if (lf_is(s->all, e, STEP_SURFACE_STYLE_TRANSPARENT))
        s->alpha = LF_MAX(1 - share_of(field_of(s->all, e, STEP_SURFACE_STYLE_TRANSPARENT, 0)),
                          LEAST_ALPHA);
    for (size_t k = 0; k < LF_COUNT(ways) && depth < MOST_DEPTH; k++)
        if (lf_is(s->all, e, ways[k].type))
            search_values(s, e->values, e->count, ways[k].source, depth + 1);
}

static void search_values(search *s, const lf_value *values, uint32_t count, source from, int depth)
{
    for (uint32_t k = 0; k < count; k++) {
        if (values[k].kind == LF_REFERENCE)
            search_style(s, values[k].entity, from, depth);
        else if (values[k].kind == LF_LIST || values[k].kind == LF_TYPED)
            search_values(s, values[k].items, values[k].count, from, depth);
    }
}

static lf_color result_of(const search *s, source least)
{
    lf_color color = s->color;
    color.rgba[3] = s->source >= least ? s->alpha : 0;
    return color;
}

/* Styles for one occurrence are left to lf_occurrence_look(). */
static lf_color color_of_styled(lf_entities *all, const lf_entity *styled, source least)
{
    const lf_value *styles = field_of(all, styled, STEP_STYLED_ITEM, 0).value;
    search s = {.all = all, .alpha = 1};
    for (uint32_t k = 0; styles->kind == LF_LIST && k < styles->count; k++) {
        const lf_value *style = &styles->items[k];
        if (style->kind == LF_REFERENCE &&
            !lf_is(all, style->entity, STEP_PRESENTATION_STYLE_BY_CONTEXT))
            search_style(&s, style->entity, NOWHERE, 0);
    }
    return result_of(&s, least);
}

static bool styles_item(lf_entities *all, const lf_entity *styled, const lf_entity *item)
{
    return lf_target_of(field_of(all, styled, STEP_STYLED_ITEM, 1)) == item &&
           !lf_is(all, styled, STEP_CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM);
}

lf_color lf_item_color(lf_reading *r, const lf_entity *item, lf_color inherited)
{
    lf_entities *all = &r->all;
    if (lf_is_asked(r->job, LOFT_NO_LABELS))
        return inherited;
    const bool has_curves =
        lf_is(all, item, STEP_CURVE) || lf_is(all, item, STEP_GEOMETRIC_CURVE_SET) ||
        lf_is(all, item, STEP_EDGE) || lf_is(all, item, STEP_EDGE_BASED_WIREFRAME_MODEL) ||
        lf_is(all, item, STEP_CARTESIAN_POINT);
    bool is_overridden = false;
    LF_FOR_USERS (user, all, item, STEP_STYLED_ITEM) {
        bool overrides = lf_is(all, user->entity, STEP_OVER_RIDING_STYLED_ITEM);
        if (!styles_item(all, user->entity, item) || (is_overridden && !overrides))
            continue;
        const lf_color color =
            color_of_styled(all, user->entity, has_curves ? OF_CURVES : OF_RENDERING);
        inherited = lf_has_color(color) ? color : inherited;
        is_overridden |= overrides && lf_has_color(color);
    }
    return inherited;
}

/* ---- Visibility ---- */

static bool is_listed_as_invisible(lf_entities *all, const lf_entity *e)
{
    return lf_first_user(all, e, STEP_INVISIBILITY) != NULL;
}

static bool is_invisible(lf_entities *all, const lf_entity *e)
{
    LF_FOR_USERS (layer, all, e, STEP_PRESENTATION_LAYER_ASSIGNMENT)
        if (is_listed_as_invisible(all, layer->entity))
            return true;
    return is_listed_as_invisible(all, e);
}

static bool is_for_an_occurrence(lf_entities *all, const lf_entity *styled)
{
    const lf_value *styles = field_of(all, styled, STEP_STYLED_ITEM, 0).value;
    return styles->kind == LF_LIST && styles->count && styles->items->kind == LF_REFERENCE &&
           lf_is(all, styles->items->entity, STEP_PRESENTATION_STYLE_BY_CONTEXT);
}

bool lf_is_hidden(lf_reading *r, const lf_entity *item)
{
    lf_entities *all = &r->all;
    LF_FOR_USERS (styled, all, item, STEP_STYLED_ITEM)
        if (styles_item(all, styled->entity, item) && !is_for_an_occurrence(all, styled->entity) &&
            is_invisible(all, styled->entity))
            return true;
    return is_invisible(all, item);
}

/* ---- Placements ---- */

static void search_context(search *s, const lf_entity *context, bool *is_hidden)
{
    LF_FOR_USERS (style, s->all, context, STEP_PRESENTATION_STYLE_BY_CONTEXT) {
        search_style(s, style->entity, NOWHERE, 0);
        LF_FOR_USERS (styled, s->all, style->entity, STEP_STYLED_ITEM)
            *is_hidden |= is_invisible(s->all, styled->entity);
    }
}

/* The style's context is a representation of the occurrence's shape. */
lf_look lf_occurrence_look(lf_reading *r, const lf_entity *occurrence)
{
    lf_entities *all = &r->all;
    search s = {.all = all, .alpha = 1};
    lf_look look = {.is_hidden = is_invisible(all, occurrence)};
    LF_FOR_USERS (shape, all, occurrence, STEP_PRODUCT_DEFINITION_SHAPE) {
        LF_FOR_USERS (link, all, shape->entity, STEP_SHAPE_DEFINITION_REPRESENTATION) {
            const lf_entity *context = lf_target_of(
                field_of(all, link->entity, STEP_PROPERTY_DEFINITION_REPRESENTATION, 1));
            if (context)
                search_context(&s, context, &look.is_hidden);
        }
    }
    if (!lf_is_asked(r->job, LOFT_NO_LABELS))
        look.color = result_of(&s, OF_RENDERING);
    return look;
}

/* The context may also list representations, which say nothing of the path. */
static lf_path_style read_path_style(lf_reading *r, const lf_entity *styled)
{
    lf_entities *all = &r->all;
    const lf_value *context =
        field_of(all, styled, STEP_CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM, 0).value;
    const uint32_t listed = context->kind == LF_LIST ? context->count : 0;
    lf_spend(all, styled, listed);
    uint64_t *placers = lf_arena_alloc(r->job->scratch, listed, sizeof *placers);
    lf_path_style style = {.look.is_hidden = is_invisible(all, styled), .placers = placers};
    if (!lf_is_asked(r->job, LOFT_NO_LABELS))
        style.look.color = color_of_styled(all, styled, OF_RENDERING);
    for (uint32_t k = 0; k < listed; k++) {
        const lf_entity *e = lf_target_of((lf_field){all, styled, &context->items[k]});
        if (e && (lf_is(all, e, STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION) ||
                  lf_is(all, e, STEP_MAPPED_ITEM)))
            placers[style.count++] = lf_placer_key(r, e);
    }
    return style;
}

/* A model has no colour for a face in one instance alone, so such a style is passed over. */
const lf_path_style *lf_path_styles(lf_reading *r, const lf_entity *placer)
{
    lf_entities *all = &r->all;
    const lf_path_style *styles = NULL;
    LF_FOR_USERS (user, all, placer, STEP_CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM) {
        const lf_entity *item = lf_target_of(field_of(all, user->entity, STEP_STYLED_ITEM, 1));
        if (!item || lf_is(all, item, STEP_FACE) || lf_is(all, item, STEP_EDGE))
            continue;
        lf_path_style style = read_path_style(r, user->entity);
        style.next = styles;
        if (style.count)
            styles = lf_arena_copy(r->job->scratch, &style, 1, sizeof style);
    }
    return styles;
}
