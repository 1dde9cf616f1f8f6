#include "step/entities.h"

#include <stdio.h>

/* A sound file is read in under two steps for each of its values. */
enum { STEPS_A_VALUE = 64, SPARE_STEPS = 1 << 22 };

/* The types whose entities are found from what they refer to. */
static const lf_step_type relations[] = {STEP_PRODUCT_DEFINITION,
                                         STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE,
                                         STEP_PROPERTY_DEFINITION,
                                         STEP_SHAPE_ASPECT,
                                         STEP_SHAPE_DEFINITION_REPRESENTATION,
                                         STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION,
                                         STEP_REPRESENTATION_RELATIONSHIP,
                                         STEP_SHAPE_REPRESENTATION,
                                         STEP_APPLIED_DOCUMENT_REFERENCE,
                                         STEP_APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT,
                                         STEP_DOCUMENT_PRODUCT_EQUIVALENCE,
                                         STEP_STYLED_ITEM,
                                         STEP_PRESENTATION_STYLE_BY_CONTEXT,
                                         STEP_PRESENTATION_LAYER_ASSIGNMENT,
                                         STEP_INVISIBILITY};

/* ---- Users ---- */

static void add_user(lf_entities *all, const lf_entity *user, const lf_value *values,
                     uint32_t count)
{
    for (uint32_t k = 0; k < count; k++) {
        if (values[k].kind == LF_LIST || values[k].kind == LF_TYPED)
            add_user(all, user, values[k].items, values[k].count);
        if (values[k].kind != LF_REFERENCE)
            continue;
        const lf_user **first = &all->users[lf_entity_number(all, values[k].entity)];
        if (!*first || (*first)->entity != user)
            *first = lf_arena_copy(all->arena, &(lf_user){user, *first}, 1, sizeof(lf_user));
    }
}

void lf_index_entities(lf_entities *all)
{
    bool is_relation[STEP_TYPES] = {0};
    for (unsigned type = 0; type < STEP_TYPES; type++)
        for (size_t k = 0; k < LF_COUNT(relations); k++)
            is_relation[type] |= lf_is_subtype(&all->file.schema, type, relations[k]);
    all->steps_left = (uint64_t)STEPS_A_VALUE * all->file.values + SPARE_STEPS;
    all->users = lf_arena_alloc(all->arena, all->file.count, sizeof(void *));
    for (size_t k = all->file.count; k-- > 0;) {
        const lf_entity *e = &all->file.entities[k];
        bool is_listed = is_relation[e->type];
        for (uint32_t part = 0; e->form == LF_COMPLEX && part < e->count; part++)
            is_listed |= is_relation[e->values[part].type];
        if (is_listed)
            add_user(all, e, e->values, e->count);
    }
}

const lf_user *lf_next_user(lf_entities *all, const lf_user *user, lf_step_type type)
{
    for (; user; user = user->next) {
        lf_spend(all, user->entity, 1);
        if (lf_is(all, user->entity, type))
            break;
    }
    return user;
}

/* ---- Errors ---- */

lf_entity_title lf_title(const lf_entity *e)
{
    enum { MOST_SHOWN = 60 };
    lf_entity_title title;
    int length = 0;
    while (e->form == LF_SIMPLE && (uint32_t)length < LF_MIN(e->length, MOST_SHOWN) &&
           e->text[length] > ' ' && e->text[length] != '(' && e->text[length] != '/')
        length++;
    snprintf(title.text, sizeof title.text, "line %u: #%llu%s%.*s", e->line,
             (unsigned long long)e->id, length ? " " : "", length, e->text);
    return title;
}

static void set_error(lf_entities *all, const lf_entity *e, const char *format, va_list values)
{
    loft_error *error = &all->arena->heap->error;
    lf_set_error_v(error, LOFT_ERROR_FORMAT, format, values);
    lf_error_prefix(error, "%s", lf_title(e).text);
}

void lf_bad_entity(lf_entities *all, const lf_entity *e, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    set_error(all, e, format, values);
    va_end(values);
    all->is_unsupported = false;
    lf_raise_again(all->arena);
}

void lf_cannot_take(lf_entities *all, const lf_entity *e, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    set_error(all, e, format, values);
    va_end(values);
    all->is_unsupported = true;
    lf_raise_again(all->arena);
}

void lf_wrong_type(lf_entities *all, const lf_entity *e, const char *wanted)
{
    if (e->type != STEP_UNKNOWN)
        lf_bad_entity(all, e, "it stands where a %s must", wanted);
    lf_cannot_take(all, e, "it is no %s that Loft knows", wanted);
}

void lf_spend(lf_entities *all, const lf_entity *e, uint64_t steps)
{
    if (steps > all->steps_left)
        lf_raise(all->arena, LOFT_ERROR_LIMIT,
                 "%s: the file uses its entities over %d times each, on average", lf_title(e).text,
                 STEPS_A_VALUE);
    all->steps_left -= steps;
}

/* ---- Attributes ---- */

bool lf_is_complex_of(const lf_entities *all, const lf_entity *e, lf_step_type type)
{
    for (uint32_t k = 0; k < e->count; k++)
        if (lf_is_subtype(&all->file.schema, e->values[k].type, type))
            return true;
    return false;
}

const lf_value *lf_find_attribute(const lf_entities *all, const lf_entity *e, lf_step_type type,
                                  uint32_t index)
{
    const lf_value *values = e->values;
    uint32_t count = e->count;
    if (e->form == LF_COMPLEX) {
        const lf_value *part = values;
        while (part < values + e->count && part->type != type)
            part++;
        count = part < values + e->count ? part->count : 0;
        values = count ? part->items : NULL;
    } else {
        index += all->file.schema.first_attribute[type];
    }
    return index < count ? &values[index] : NULL;
}

lf_field lf_attribute(lf_entities *all, const lf_entity *e, lf_step_type type, uint32_t index)
{
    const lf_value *value = lf_find_attribute(all, e, type, index);
    if (!value)
        lf_bad_entity(all, e, "it has too few attributes for a %s", lf_type_name(type));
    return (lf_field){all, e, value};
}

static _Noreturn void wrong_value(lf_field f, const char *wanted)
{
    static const char *const kinds[] = {"nothing", "a number",      "a string",    "an enumeration",
                                        "a list",  "a typed value", "a reference", "a reference"};
    lf_bad_entity(f.all, f.owner, "it has %s where %s must be", kinds[f.value->kind], wanted);
}

uint32_t lf_item_count(lf_field list)
{
    if (list.value->kind != LF_LIST)
        wrong_value(list, "a list");
    lf_spend(list.all, list.owner, list.value->count);
    return list.value->count;
}

const lf_entity *lf_as_entity(lf_field f, lf_step_type type)
{
    if (f.value->kind == LF_DANGLING)
        lf_bad_entity(f.all, f.owner, "it refers to #%llu, which is missing",
                      (unsigned long long)f.value->id);
    if (f.value->kind != LF_REFERENCE)
        wrong_value(f, "a reference");
    const lf_entity *e = f.value->entity;
    lf_spend(f.all, e, e->form == LF_COMPLEX ? e->count : 1);
    if (e->form == LF_GARBLED || e->form == LF_REPEATED)
        lf_bad_entity(f.all, e,
                      e->form == LF_GARBLED ? "its text is not STEP"
                                            : "two entities have this number");
    if (type != STEP_UNKNOWN && !lf_is(f.all, e, type))
        lf_wrong_type(f.all, e, lf_type_name(type));
    return e;
}

double lf_as_number(lf_field f)
{
    if (f.value->kind == LF_TYPED && f.value->count == 1)
        f.value = f.value->items;
    if (f.value->kind != LF_NUMBER)
        wrong_value(f, "a number");
    if (!(fabs(f.value->number) <= LF_MAX_COORDINATE))
        lf_bad_entity(f.all, f.owner, "its number %g is beyond %g", f.value->number,
                      LF_MAX_COORDINATE);
    return f.value->number;
}

uint32_t lf_as_count(lf_field f, uint32_t least, uint32_t most)
{
    double number = lf_as_number(f);
    if (!(number >= least && number <= most && number == floor(number)))
        lf_bad_entity(f.all, f.owner, "it has %.10g where a whole number from %u to %u must be",
                      number, least, most);
    return (uint32_t)number;
}

bool lf_says(lf_field f, const char *word)
{
    bool is_same =
        (f.value->kind == LF_WORD || f.value->kind == LF_STRING) && f.value->count == strlen(word);
    for (size_t k = 0; is_same && word[k]; k++)
        is_same = (f.value->text[k] | 0x20) == (word[k] | 0x20);
    return is_same;
}

bool lf_as_flag(lf_field f)
{
    if (!lf_says(f, "T") && !lf_says(f, "F") && !lf_says(f, "U"))
        wrong_value(f, ".T. or .F.");
    return !lf_says(f, "F");
}
