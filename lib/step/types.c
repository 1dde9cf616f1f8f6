#include "step/types.h"

#include <string.h>

#define ROW(type, supertype, attributes) {#type, sizeof #type - 1, STEP_##supertype, attributes},
static const struct {
    const char *name;
    uint16_t length, supertype, attributes;
} rows[STEP_TYPES] = {{"entity", 0, STEP_UNKNOWN, 0}, LF_STEP_TYPES(ROW)};

enum { CASE_BIT = 0x20 }; /* among letters, digits and "_", only a letter's case differs by it */

static size_t slot_of(const char *name, size_t length)
{
    size_t hash = length;
    const size_t places[] = {0, length / 2, length / 4, length - 1};
    for (size_t k = 0; k < sizeof places / sizeof *places; k++)
        hash = hash * 37 + (size_t)(name[places[k]] | CASE_BIT);
    return hash % LF_TYPE_SLOTS;
}

void lf_open_schema(lf_step_schema *schema)
{
    memset(schema, 0, sizeof *schema);
    for (unsigned type = 1; type < STEP_TYPES; type++) {
        size_t slot = slot_of(rows[type].name, rows[type].length);
        while (schema->by_name[slot])
            slot = (slot + 1) % LF_TYPE_SLOTS;
        schema->by_name[slot] = (uint16_t)type;
        unsigned above = rows[type].supertype;
        schema->first_attribute[type] =
            (uint8_t)(schema->first_attribute[above] + rows[above].attributes);
        memcpy(schema->is_a[type], schema->is_a[above], sizeof schema->is_a[type]);
        schema->is_a[type][type / 8] |= (uint8_t)(1U << type % 8);
    }
}

static bool is_same_name(const char *known, const char *name, size_t length)
{
    if (!memcmp(known, name, length))
        return true;
    for (size_t k = 0; k < length; k++)
        if ((known[k] | CASE_BIT) != (name[k] | CASE_BIT))
            return false;
    return true;
}

/* The schemas have hundreds of these, whose own attributes do not matter here. */
static lf_step_type type_by_ending(const char *name, size_t length)
{
#define ENDING(text, type)                                                                         \
    {                                                                                              \
        text, sizeof(text) - 1, STEP_##type                                                        \
    }
    static const struct {
        const char *text;
        size_t length;
        lf_step_type type;
    } endings[] = {ENDING("_SHAPE_REPRESENTATION", SHAPE_REPRESENTATION),
                   ENDING("_REPRESENTATION_ITEM", VALUE_REPRESENTATION_ITEM),
                   ENDING("_CALLOUT", ANNOTATION),
                   ENDING("_DIMENSION", ANNOTATION),
                   ENDING("_CURVE_OCCURRENCE", ANNOTATION),
                   ENDING("_TEXT_OCCURRENCE", ANNOTATION),
                   ENDING("_SYMBOL_OCCURRENCE", ANNOTATION),
                   ENDING("_AREA_OCCURRENCE", ANNOTATION),
                   ENDING("ANNOTATION_OCCURRENCE", ANNOTATION),
                   ENDING("ANNOTATION_PLANE", ANNOTATION),
                   ENDING("TEXT_LITERAL", ANNOTATION),
                   ENDING("COMPOSITE_TEXT", ANNOTATION),
                   ENDING("CAMERA_MODEL_D3", VALUE_REPRESENTATION_ITEM),
                   ENDING("TESSELLATED_GEOMETRIC_SET", ANNOTATION)};
    for (size_t k = 0; k < sizeof endings / sizeof *endings; k++)
        if (length >= endings[k].length &&
            is_same_name(endings[k].text, name + length - endings[k].length, endings[k].length))
            return endings[k].type;
    return STEP_UNKNOWN;
}

lf_step_type lf_find_type(const lf_step_schema *schema, const char *name, size_t length)
{
    for (size_t slot = slot_of(name, length); schema->by_name[slot];
         slot = (slot + 1) % LF_TYPE_SLOTS) {
        unsigned type = schema->by_name[slot];
        if (rows[type].length == length && is_same_name(rows[type].name, name, length))
            return (lf_step_type)type;
    }
    return type_by_ending(name, length);
}

const char *lf_type_name(lf_step_type type)
{
    return rows[type].name;
}
