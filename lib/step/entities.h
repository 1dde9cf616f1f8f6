/* Entities by their types, and their attributes by what they must be.
 *
 * Whatever is not as it must be is raised as a FORMAT error, "line N: #ID TYPE: cause". Callers
 * that can go on without the entity catch that. */
#ifndef LF_STEP_ENTITIES_H
#define LF_STEP_ENTITIES_H

#include "base/maths.h"
#include "step/text.h"

/* One of the entities that refer to another. */
typedef struct lf_user {
    const lf_entity *entity;
    const struct lf_user *next;
} lf_user;

typedef struct lf_entities {
    lf_arena *arena;
    lf_step_file file;
    const lf_user **users; /* for each entity, in the file's order; only relations are listed */
    uint64_t steps_left;   /* references that may still be followed */
    bool is_unsupported;   /* the latest error is from lf_cannot_take() */
} lf_entities;

/* A value, with the entity that has it. */
typedef struct lf_field {
    lf_entities *all;
    const lf_entity *owner;
    const lf_value *value;
} lf_field;

/* Call it once the file is parsed. */
void lf_index_entities(lf_entities *all);

static inline size_t lf_entity_number(const lf_entities *all, const lf_entity *e)
{
    return (size_t)(e - all->file.entities);
}

bool lf_is_complex_of(const lf_entities *all, const lf_entity *e, lf_step_type type);

static inline bool lf_is(const lf_entities *all, const lf_entity *e, lf_step_type type)
{
    return e->form == LF_COMPLEX ? lf_is_complex_of(all, e, type)
                                 : lf_is_subtype(&all->file.schema, e->type, type);
}

/* The first user of a type from `user` on, or NULL. */
const lf_user *lf_next_user(lf_entities *all, const lf_user *user, lf_step_type type);

static inline const lf_user *lf_first_user(lf_entities *all, const lf_entity *e, lf_step_type type)
{
    return lf_next_user(all, all->users[lf_entity_number(all, e)], type);
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares `user`
#define LF_FOR_USERS(user, all, e, type)                                                           \
    for (const lf_user *user = lf_first_user(all, e, type); user;                                  \
         user = lf_next_user(all, user->next, type))
// NOLINTEND(bugprone-macro-parentheses)

/* Counts work against the file's size, and raises LIMIT if a small file asks for a great deal. */
void lf_spend(lf_entities *all, const lf_entity *e, uint64_t steps);

/* "line N: #ID TYPE" */
typedef struct lf_entity_title {
    char text[120];
} lf_entity_title;
lf_entity_title lf_title(const lf_entity *e);

_Noreturn void lf_bad_entity(lf_entities *all, const lf_entity *e, const char *format, ...)
    LF_PRINTF(3, 4);
/* The same for geometry that is whole, but that Loft does not know or finds no sense in. Another
 * reader might. */
_Noreturn void lf_cannot_take(lf_entities *all, const lf_entity *e, const char *format, ...)
    LF_PRINTF(3, 4);
/* For an entity that is no `wanted` that the reader knows. It is unsupported if its type is
 * unknown. */
_Noreturn void lf_wrong_type(lf_entities *all, const lf_entity *e, const char *wanted);

/* Attribute `index` among those that `type` itself declares. The first gives NULL if it is not
 * there. */
const lf_value *lf_find_attribute(const lf_entities *all, const lf_entity *e, lf_step_type type,
                                  uint32_t index);
lf_field lf_attribute(lf_entities *all, const lf_entity *e, lf_step_type type, uint32_t index);

/* The entity that such an attribute refers to. NULL if there is none, or `e` is NULL or no `type`.
 */
static inline const lf_entity *lf_find_target(const lf_entities *all, const lf_entity *e,
                                              lf_step_type type, uint32_t index)
{
    const lf_value *value =
        e && lf_is(all, e, type) ? lf_find_attribute(all, e, type, index) : NULL;
    return value && value->kind == LF_REFERENCE ? value->entity : NULL;
}

static inline bool lf_is_set(lf_field f)
{
    return f.value->kind != LF_UNSET;
}

/* A list's length, and then its items. */
uint32_t lf_item_count(lf_field list);

static inline lf_field lf_item(lf_field list, uint32_t index)
{
    return (lf_field){list.all, list.owner, &list.value->items[index]};
}

/* It must be a `type`, unless that is STEP_UNKNOWN. */
const lf_entity *lf_as_entity(lf_field f, lf_step_type type);
/* The entity that a field refers to, or NULL. It raises nothing. */
static inline const lf_entity *lf_target_of(lf_field f)
{
    return f.value->kind == LF_REFERENCE ? f.value->entity : NULL;
}

double lf_as_number(lf_field f);
uint32_t lf_as_count(lf_field f, uint32_t least, uint32_t most);
/* False only for .F. */
bool lf_as_flag(lf_field f);
/* Whether it is that enumeration or string, in either case. */
bool lf_says(lf_field f, const char *word);

#endif
