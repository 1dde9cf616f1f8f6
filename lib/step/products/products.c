/* A product's shape is in its representations, and in those that are related to them. It uses other
 * shapes by occurrences, by mapped items, and by relationships with a transformation. */
#include "step/products.h"

typedef LF_ARRAY(const lf_entity *) entity_list;

/* A mapped item or a relationship, and the representation at which it was found. */
typedef struct placer {
    const lf_entity *entity, *representation;
} placer;

typedef struct shape_reader {
    lf_reading *r;
    const lf_entity *entity; /* a product's definition, or a representation */
    lf_step_shape *shape;
    int depth;
    uint32_t stamp;
    entity_list representations;
    entity_list unplaced; /* occurrences that no relationship places */
    bool has_exact_body;
    lf_body_colors colors;
    LF_ARRAY(placer) placers;
    const lf_entity *current; /* the entity of the step that is being attempted */
    placer placer;
} shape_reader;

static lf_step_shape *shape_of(lf_reading *r, const lf_entity *e, int depth);

/* Runs one step for an entity. If that fails, what it would have added is named as lost. */
static void attempt(shape_reader *s, void (*step)(void *), const lf_entity *e, const char *lost)
{
    s->current = e;
    if (!lf_attempt(s->r, step, s))
        lf_remark_loss(s->r, "%s #%llu is lost", lost, (unsigned long long)e->id);
}

/* ---- Representations ---- */

static void add_representation(shape_reader *s, const lf_entity *e)
{
    lf_made *made = lf_made_of(s->r, e);
    if (made->stamp == s->stamp)
        return;
    made->stamp = s->stamp;
    LF_PUSH(&s->r->arena, s->representations, e); // NOLINT(bugprone-sizeof-expression)
}

static void read_definition(void *data)
{
    shape_reader *s = data;
    const lf_field used =
        lf_attribute(&s->r->all, s->current, STEP_PROPERTY_DEFINITION_REPRESENTATION, 1);
    add_representation(s, lf_as_entity(used, STEP_REPRESENTATION));
}

static void add_definitions(shape_reader *s, const lf_entity *property)
{
    LF_FOR_USERS (link, &s->r->all, property, STEP_SHAPE_DEFINITION_REPRESENTATION)
        attempt(s, read_definition, link->entity, "the shape that is linked by");
}

/* A representation of another product is that product's to read. */
static void read_relationship(void *data)
{
    shape_reader *s = data;
    lf_entities *all = &s->r->all;
    const lf_entity *e = s->current, *own = s->placer.representation, *sides[2];
    for (uint32_t k = 0; k < 2; k++)
        sides[k] = lf_as_entity(lf_attribute(all, e, STEP_REPRESENTATION_RELATIONSHIP, 2 + k),
                                STEP_REPRESENTATION);
    const lf_entity *other = sides[sides[0] == own], *product = lf_product_of(s->r, other);
    if (product && product != s->entity)
        return;
    if (!lf_is(all, e, STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION))
        add_representation(s, other);
    else if (!product && (own == sides[1] || lf_product_of(s->r, own)))
        LF_PUSH(&s->r->arena, s->placers, (placer){e, own});
}

static void find_representations(shape_reader *s)
{
    lf_entities *all = &s->r->all;
    s->stamp = ++s->r->stamp;
    if (lf_is(all, s->entity, STEP_REPRESENTATION))
        add_representation(s, s->entity);
    LF_FOR_USERS (property, all, s->entity, STEP_PRODUCT_DEFINITION_SHAPE)
        add_definitions(s, property->entity);
    for (size_t k = 0; k < s->representations.count; k++) {
        s->placer.representation = s->representations.at[k];
        LF_FOR_USERS (user, all, s->placer.representation, STEP_SHAPE_REPRESENTATION_RELATIONSHIP)
            if (!lf_places_occurrence(all, user->entity))
                attempt(s, read_relationship, user->entity, "the shape that is linked by");
    }
}

/* ---- Bodies ---- */

static bool holds(lf_entities *all, const lf_entity *representation,
                  bool (*is_wanted)(const lf_entities *, const lf_entity *))
{
    const lf_value *items = lf_find_attribute(all, representation, STEP_REPRESENTATION, 1);
    for (uint32_t k = 0; items && items->kind == LF_LIST && k < items->count; k++)
        if (items->items[k].kind == LF_REFERENCE && is_wanted(all, items->items[k].entity))
            return true;
    return false;
}

static bool is_exact_body(const lf_entities *all, const lf_entity *e)
{
    return lf_is_body(all, e) && !lf_is_tessellated(all, e);
}

static lf_look item_look(lf_reading *r, const lf_entity *item)
{
    return (lf_look){lf_item_color(r, item, (lf_color){{0}}), lf_is_hidden(r, item)};
}

/* A solid shares nothing. The other items of a representation may share edges. Triangles beside
 * exact bodies only repeat them. */
static void read_items(void *data)
{
    shape_reader *s = data;
    lf_reading *r = s->r;
    lf_entities *all = &r->all;
    const lf_units units = lf_read_units(all, s->current);
    const lf_field items = lf_attribute(all, s->current, STEP_REPRESENTATION, 1);
    const uint32_t count = lf_item_count(items);
    const lf_look look = item_look(r, s->current);
    lf_step_body body = lf_begin_body(r, units, &s->shape->wires, &s->colors);
    for (uint32_t k = 0; k < count; k++) {
        const lf_entity *item = lf_target_of(lf_item(items, k));
        lf_made *made = item ? lf_made_of(r, item) : NULL;
        bool is_body = item && lf_is_body(all, item);
        bool is_repeat = is_body && (made->stamp == s->stamp ||
                                     (s->has_exact_body && lf_is_tessellated(all, item)));
        if (is_body)
            *made = (lf_made){.stamp = s->stamp, .is_reached = true};
        if (item && lf_is(all, item, STEP_MAPPED_ITEM))
            LF_PUSH(&r->arena, s->placers, (placer){item, s->current});
        else if (!is_repeat)
            lf_add_item(&body, lf_item(items, k), look);
        if (item && lf_is(all, item, STEP_MANIFOLD_SOLID_BREP)) {
            lf_end_body(&body);
            body = lf_begin_body(r, units, &s->shape->wires, &s->colors);
        }
    }
    lf_end_body(&body);
}

/* A colour that all the bodies have becomes the shape's, which an occurrence can replace. */
static void lift_color(shape_reader *s)
{
    loft_label *labels = s->r->job->model->face_labels.at;
    lf_step_shape *shape = s->shape;
    shape->color = s->colors.are_mixed ? (lf_color){{0}} : s->colors.common;
    for (size_t f = shape->first_face; f < shape->first_face + shape->face_count; f++)
        if (lf_same_bits(labels[f].color, &shape->color, sizeof shape->color))
            memset(labels[f].color, 0, sizeof labels[f].color);
}

static void read_bodies(shape_reader *s)
{
    const lf_step_model *model = s->r->job->model;
    const size_t hidden_before = s->r->job->hidden_left_out;
    for (size_t k = 0; k < s->representations.count; k++)
        s->has_exact_body |= holds(&s->r->all, s->representations.at[k], is_exact_body);
    s->shape->first_face = (uint32_t)model->faces.count;
    for (size_t k = 0; k < s->representations.count; k++)
        attempt(s, read_items, s->representations.at[k], "the representation");
    s->shape->face_count = (uint32_t)model->faces.count - s->shape->first_face;
    s->shape->has_hidden_item = s->r->job->hidden_left_out > hidden_before;
    lift_color(s);
}

/* ---- Uses ---- */

static void add_use(shape_reader *s, lf_step_shape *used, const lf_entity *placer, lf_shape_use use)
{
    used->is_used = true;
    use.shape = used;
    use.placer = lf_placer_key(s->r, placer);
    use.path_styles = lf_path_styles(s->r, placer);
    if (used->nodes > 0 || used->wire_points > 0)
        LF_PUSH(s->r->job->scratch, s->shape->uses, use);
}

/* Writers put it in any of three places. The id, a fourth, is mostly just a count. */
static const char *name_of_occurrence(lf_reading *r, const lf_entity *occurrence)
{
    static const struct {
        lf_step_type type;
        uint32_t index;
    } places[] = {{STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE, 0},
                  {STEP_PRODUCT_DEFINITION_RELATIONSHIP, 2},
                  {STEP_PRODUCT_DEFINITION_RELATIONSHIP, 1}};
    const char *name = "";
    for (size_t k = 0; k < LF_COUNT(places) && !*name; k++) {
        const lf_value *value =
            lf_find_attribute(&r->all, occurrence, places[k].type, places[k].index);
        name = value ? lf_read_name(r, (lf_field){&r->all, occurrence, value}) : "";
        name = strncmp(name, "=>[", 3) != 0 ? name : ""; /* as Open CASCADE makes one up */
    }
    lf_made_of(r, occurrence)->thing = (void *)name;
    return name;
}

static const lf_entity *child_of(lf_entities *all, const lf_entity *occurrence)
{
    return lf_as_entity(lf_attribute(all, occurrence, STEP_PRODUCT_DEFINITION_RELATIONSHIP, 4),
                        STEP_PRODUCT_DEFINITION);
}

static void read_placed_occurrence(void *data)
{
    shape_reader *s = data;
    lf_entities *all = &s->r->all;
    const lf_entity *occurrence = s->current, *relationship = lf_placing_of(all, occurrence);
    lf_step_shape *child = shape_of(s->r, child_of(all, occurrence), s->depth + 1);
    child->is_used = true;
    if (relationship)
        add_use(s, child, relationship,
                (lf_shape_use){.matrix = lf_occurrence_matrix(s->r, occurrence, relationship),
                               .name = name_of_occurrence(s->r, occurrence),
                               .look = lf_occurrence_look(s->r, occurrence)});
    else
        LF_PUSH(&s->r->arena, s->unplaced, occurrence); // NOLINT(bugprone-sizeof-expression)
}

static void read_placer(void *data)
{
    shape_reader *s = data;
    lf_reading *r = s->r;
    const lf_entity *e = s->placer.entity, *own = s->placer.representation, *placed;
    lf_matrix matrix;
    if (lf_is(&r->all, e, STEP_MAPPED_ITEM)) {
        placed = lf_read_mapped_item(r, e, lf_read_units(&r->all, own), &matrix);
    } else {
        matrix = lf_relationship_matrix(r, e);
        placed = lf_target_of(lf_attribute(&r->all, e, STEP_REPRESENTATION_RELATIONSHIP, 2));
        if (placed == own) {
            placed = lf_target_of(lf_attribute(&r->all, e, STEP_REPRESENTATION_RELATIONSHIP, 3));
            matrix = lf_invert(&matrix);
        }
    }
    const lf_entity *product = lf_product_of(r, placed);
    lf_step_shape *child =
        shape_of(r, product && product != s->entity ? product : placed, s->depth + 1);
    add_use(s, child, e, (lf_shape_use){.matrix = matrix, .look = item_look(r, e)});
}

/* Older files place an occurrence by a mapped item, in the parent's representation or in one of the
 * occurrence's own. A few place it in both ways. So the uses by mapped items count only for
 * children that no occurrence has placed. */
static void drop_repeated_uses(shape_reader *s, size_t by_occurrences)
{
    lf_shape_use *uses = s->shape->uses.at;
    size_t kept = by_occurrences;
    for (size_t k = 0; k < s->shape->uses.count; k++) {
        lf_step_shape *child = (lf_step_shape *)uses[k].shape;
        if (k < by_occurrences)
            child->placed_by_occurrence = s->shape;
        else if (child->placed_by_occurrence != s->shape)
            uses[kept++] = uses[k];
        if (k >= by_occurrences)
            child->placed_by_item = s->shape;
    }
    s->shape->uses.count = kept;
}

static void read_unplaced_occurrence(void *data)
{
    shape_reader *s = data;
    lf_entities *all = &s->r->all;
    const lf_entity *occurrence = s->current;
    lf_step_shape *child = shape_of(s->r, child_of(all, occurrence), s->depth + 1);
    if (child->placed_by_item == s->shape || (child->nodes == 0 && child->wire_points == 0))
        return;
    const size_t before = s->shape->uses.count;
    LF_FOR_USERS (shape, all, occurrence, STEP_PRODUCT_DEFINITION_SHAPE) {
        LF_FOR_USERS (link, all, shape->entity, STEP_SHAPE_DEFINITION_REPRESENTATION) {
            const lf_entity *own = lf_as_entity(
                lf_attribute(all, link->entity, STEP_PROPERTY_DEFINITION_REPRESENTATION, 1),
                STEP_REPRESENTATION);
            const lf_field items = lf_attribute(all, own, STEP_REPRESENTATION, 1);
            for (uint32_t k = 0, count = lf_item_count(items); k < count; k++) {
                s->placer = (placer){lf_as_entity(lf_item(items, k), STEP_UNKNOWN), own};
                if (lf_is(all, s->placer.entity, STEP_MAPPED_ITEM))
                    read_placer(s);
            }
        }
    }
    if (s->shape->uses.count == before)
        lf_bad_entity(all, occurrence, "nothing says where it is");
    s->shape->uses.at[before].name = name_of_occurrence(s->r, occurrence);
}

static void read_uses(shape_reader *s)
{
    lf_entities *all = &s->r->all;
    LF_FOR_USERS (user, all, s->entity, STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE) {
        if (lf_find_target(all, user->entity, STEP_PRODUCT_DEFINITION_RELATIONSHIP, 3) != s->entity)
            continue;
        lf_made_of(s->r, user->entity)->is_reached = true;
        attempt(s, read_placed_occurrence, user->entity, "the occurrence");
    }
    const size_t by_occurrences = s->shape->uses.count;
    for (size_t k = 0; k < s->placers.count; k++) {
        s->placer = s->placers.at[k];
        attempt(s, read_placer, s->placer.entity, "what is placed by");
    }
    drop_repeated_uses(s, by_occurrences);
    for (size_t k = 0; k < s->unplaced.count; k++)
        attempt(s, read_unplaced_occurrence, s->unplaced.at[k], "the occurrence");
}

/* ---- Shapes ---- */

static void read_name(void *data)
{
    shape_reader *s = data;
    lf_entities *all = &s->r->all;
    if (lf_is(all, s->entity, STEP_REPRESENTATION)) {
        s->shape->name = lf_read_name(s->r, lf_attribute(all, s->entity, STEP_REPRESENTATION, 0));
        return;
    }
    const lf_entity *version =
        lf_as_entity(lf_attribute(all, s->entity, STEP_PRODUCT_DEFINITION, 2),
                     STEP_PRODUCT_DEFINITION_FORMATION);
    const lf_entity *product = lf_as_entity(
        lf_attribute(all, version, STEP_PRODUCT_DEFINITION_FORMATION, 2), STEP_PRODUCT);
    s->shape->name = lf_read_name(s->r, lf_attribute(all, product, STEP_PRODUCT, 1));
    if (!*s->shape->name)
        s->shape->name = lf_read_name(s->r, lf_attribute(all, product, STEP_PRODUCT, 0));
}

/* A product with nothing of its own may be in another file. One top product there is this one. */
static void take_from_file(shape_reader *s)
{
    const lf_step_shape *top = lf_read_part_file(s->r, s->entity);
    if (!top)
        return;
    const char *name = s->shape->name;
    *s->shape = top->uses.count == 1 ? *top->uses.at->shape : *top;
    s->shape->name = *name ? name : s->shape->name;
    s->shape->is_used = false;
}

void lf_complete_shape(lf_step_shape *shape)
{
    shape->instances = shape->face_count > 0;
    shape->nodes = shape->instances;
    shape->wire_points = 0;
    shape->height = 1;
    for (size_t k = 0; k < shape->wires.count; k++)
        shape->wire_points += shape->wires.at[k].curve.count[0];
    for (const lf_shape_use *use = shape->uses.at; use != LF_END(shape->uses); use++) {
        shape->instances += use->shape->instances;
        shape->nodes += use->shape->nodes;
        shape->wire_points += use->shape->wire_points;
        shape->height = LF_MAX(shape->height, 1 + use->shape->height);
    }
    shape->nodes += lf_is_group(shape);
    shape->is_complete = true;
}

static lf_step_shape *shape_of(lf_reading *r, const lf_entity *e, int depth)
{
    lf_step_shape *known = lf_made_of(r, e)->thing;
    if (known && !known->is_complete)
        lf_bad_entity(&r->all, e, "it contains itself");
    if (known)
        return known;
    if (depth > LF_MOST_NESTING)
        lf_raise(&r->arena, LOFT_ERROR_LIMIT, "%s: its assemblies are nested over %d deep",
                 lf_title(e).text, LF_MOST_NESTING);
    shape_reader s = {r, e, lf_arena_alloc(r->job->scratch, 1, sizeof *s.shape), .depth = depth};
    lf_made_of(r, e)->thing = s.shape;
    s.shape->name = "";
    lf_attempt(r, read_name, &s);
    find_representations(&s);
    read_bodies(&s);
    read_uses(&s);
    const bool is_empty = !s.shape->face_count && !s.shape->uses.count && !s.shape->has_hidden_item;
    if (is_empty && lf_is(&r->all, e, STEP_PRODUCT_DEFINITION))
        take_from_file(&s);
    lf_complete_shape(s.shape);
    return s.shape;
}

static bool is_child(lf_entities *all, const lf_entity *product)
{
    LF_FOR_USERS (user, all, product, STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE) {
        if (lf_find_target(all, user->entity, STEP_PRODUCT_DEFINITION_RELATIONSHIP, 4) == product)
            return true;
    }
    return false;
}

static bool is_top_product(lf_reading *r, const lf_entity *e)
{
    return lf_is(&r->all, e, STEP_PRODUCT_DEFINITION) && !is_child(&r->all, e);
}

/* Some files have no products at all. */
static bool is_lone_representation(lf_reading *r, const lf_entity *e)
{
    return lf_is(&r->all, e, STEP_SHAPE_REPRESENTATION) && !lf_made_of(r, e)->stamp;
}

/* A shape that a later one places by a mapped item is at the top no longer. */
static void add_tops(lf_reading *r, lf_step_shape *top,
                     bool (*is_top)(lf_reading *, const lf_entity *))
{
    const lf_step_file *file = &r->all.file;
    for (const lf_entity *e = file->entities; e < file->entities + file->count; e++)
        if (is_top(r, e))
            LF_PUSH(r->job->scratch, top->uses,
                    (lf_shape_use){shape_of(r, e, 0), .matrix = LF_IDENTITY});
    size_t kept = 0;
    for (size_t k = 0; k < top->uses.count; k++) {
        const lf_step_shape *shape = top->uses.at[k].shape;
        if (!shape->is_used && (shape->nodes > 0 || shape->wire_points > 0))
            top->uses.at[kept++] = top->uses.at[k];
    }
    top->uses.count = kept;
}

lf_step_shape *lf_read_products(lf_reading *r)
{
    lf_step_shape *top = lf_arena_alloc(r->job->scratch, 1, sizeof *top);
    top->name = "";
    lf_find_products(r);
    add_tops(r, top, is_top_product);
    bool has_products = false;
    for (size_t k = 0; k < r->all.file.count && !has_products; k++)
        has_products = lf_is(&r->all, &r->all.file.entities[k], STEP_PRODUCT_DEFINITION);
    if (!has_products)
        add_tops(r, top, is_lone_representation);
    lf_complete_shape(top);
    return top;
}
