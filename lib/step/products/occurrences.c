/* Where one product or representation stands in another. */
#include "step/products.h"

const lf_entity *lf_placing_of(lf_entities *all, const lf_entity *occurrence)
{
    const lf_step_type type = STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION;
    LF_FOR_USERS (shape, all, occurrence, STEP_PRODUCT_DEFINITION_SHAPE)
        LF_FOR_USERS (link, all, shape->entity, type)
            return lf_as_entity(lf_attribute(all, link->entity, type, 0),
                                STEP_REPRESENTATION_RELATIONSHIP);
    return NULL;
}

bool lf_places_occurrence(lf_entities *all, const lf_entity *relationship)
{
    return lf_first_user(all, relationship, STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION) != NULL;
}

const lf_entity *lf_product_of(lf_reading *r, const lf_entity *representation)
{
    return r->products[lf_entity_number(&r->all, representation)];
}

void lf_find_products(lf_reading *r)
{
    lf_entities *all = &r->all;
    r->products = lf_arena_alloc(&r->arena, all->file.count, sizeof(void *));
    for (size_t k = all->file.count; k-- > 0;) {
        const lf_entity *e = &all->file.entities[k];
        if (!lf_is(all, e, STEP_SHAPE_DEFINITION_REPRESENTATION))
            continue;
        const lf_entity *shape = lf_find_target(all, e, STEP_PROPERTY_DEFINITION_REPRESENTATION, 0);
        const lf_entity *representation =
            lf_find_target(all, e, STEP_PROPERTY_DEFINITION_REPRESENTATION, 1);
        const lf_entity *product = lf_find_target(all, shape, STEP_PROPERTY_DEFINITION, 2);
        if (representation && product && lf_is(all, product, STEP_PRODUCT_DEFINITION))
            r->products[lf_entity_number(all, representation)] = product;
    }
}

static lf_matrix frame_in(lf_reading *r, lf_field item, lf_units units)
{
    return lf_read_frame(&(lf_geometry){.all = &r->all, .units = units}, item);
}

/* Some writers share one item among many representations, so only a few of its users are looked at.
 */
static bool has_item(lf_entities *all, const lf_entity *representation, const lf_entity *item,
                     bool *is_known)
{
    enum { MOST_LOOKED_AT = 16 };
    const lf_user *user = all->users[lf_entity_number(all, item)];
    for (int k = 0; user && k < MOST_LOOKED_AT; user = user->next, k++)
        if (user->entity == representation)
            return true;
    *is_known &= !user;
    return false;
}

static const lf_entity *side_of(lf_entities *all, const lf_entity *relationship, uint32_t side)
{
    return lf_as_entity(lf_attribute(all, relationship, STEP_REPRESENTATION_RELATIONSHIP, 2 + side),
                        STEP_REPRESENTATION);
}

/* The first item should be of the first representation, but some writers list them the other way.
 */
static bool are_swapped(lf_entities *all, const lf_entity *const sides[2], const lf_field items[2])
{
    const lf_entity *first = lf_as_entity(items[0], STEP_UNKNOWN),
                    *second = lf_as_entity(items[1], STEP_UNKNOWN);
    bool is_known = true;
    bool is_in_order =
        has_item(all, sides[0], first, &is_known) && has_item(all, sides[1], second, &is_known);
    return is_known && !is_in_order && has_item(all, sides[1], first, &is_known) &&
           has_item(all, sides[0], second, &is_known);
}

lf_matrix lf_relationship_matrix(lf_reading *r, const lf_entity *relationship)
{
    lf_entities *all = &r->all;
    const lf_step_type with_transformation = STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION;
    const lf_entity *const sides[2] = {side_of(all, relationship, 0),
                                       side_of(all, relationship, 1)};
    if (!lf_is(all, relationship, with_transformation))
        return LF_IDENTITY;
    const lf_field field = lf_attribute(all, relationship, with_transformation, 0);
    const lf_entity *e = lf_as_entity(field, STEP_UNKNOWN);
    if (!lf_is(all, e, STEP_ITEM_DEFINED_TRANSFORMATION))
        return frame_in(r, field, lf_read_units(all, sides[1]));
    const lf_field items[2] = {lf_attribute(all, e, STEP_ITEM_DEFINED_TRANSFORMATION, 2),
                               lf_attribute(all, e, STEP_ITEM_DEFINED_TRANSFORMATION, 3)};
    const bool swap = are_swapped(all, sides, items);
    const lf_matrix from = frame_in(r, items[swap], lf_read_units(all, sides[0]));
    const lf_matrix to = frame_in(r, items[!swap], lf_read_units(all, sides[1]));
    const lf_matrix back = lf_invert(&from);
    return lf_compose(&to, &back);
}

/* The child's representation should be the first, but the products say which it is. */
lf_matrix lf_occurrence_matrix(lf_reading *r, const lf_entity *occurrence,
                               const lf_entity *relationship)
{
    lf_entities *all = &r->all;
    const lf_entity *parent =
        lf_find_target(all, occurrence, STEP_PRODUCT_DEFINITION_RELATIONSHIP, 3);
    const lf_entity *child =
        lf_find_target(all, occurrence, STEP_PRODUCT_DEFINITION_RELATIONSHIP, 4);
    const lf_entity *first = lf_product_of(r, side_of(all, relationship, 0));
    const lf_entity *second = lf_product_of(r, side_of(all, relationship, 1));
    const lf_matrix matrix = lf_relationship_matrix(r, relationship);
    bool is_reversed = (first == parent || second == child) && first != child && second != parent;
    return is_reversed ? lf_invert(&matrix) : matrix;
}

const lf_entity *lf_read_mapped_item(lf_reading *r, const lf_entity *item, lf_units units,
                                     lf_matrix *matrix)
{
    lf_entities *all = &r->all;
    const lf_entity *map =
        lf_as_entity(lf_attribute(all, item, STEP_MAPPED_ITEM, 0), STEP_REPRESENTATION_MAP);
    const lf_entity *placed =
        lf_as_entity(lf_attribute(all, map, STEP_REPRESENTATION_MAP, 1), STEP_REPRESENTATION);
    const lf_matrix from =
        frame_in(r, lf_attribute(all, map, STEP_REPRESENTATION_MAP, 0), lf_read_units(all, placed));
    const lf_matrix to = frame_in(r, lf_attribute(all, item, STEP_MAPPED_ITEM, 1), units);
    const lf_matrix back = lf_invert(&from);
    *matrix = lf_compose(&to, &back);
    return placed;
}
