#include "outline.h"

#include "print.h"
#include "scene.h"

#include <string.h>

enum { MOST_NAMES = 6, MOST_LINES = 40, MOST_BODIES = 4 }; /* the last for one part */
enum { VALUE_COLUMN = 15, MOST_LEVELS = 256 };

void print_names(const loft_model *model, const options *o)
{
    const bool is_whole = o->json || o->all;
    const char *shown[MOST_NAMES];
    uint32_t count = 0;
    putchar('[');
    for (uint32_t i = 0; i < model->instance_count; i++) {
        const char *name = model->instances[i].label.name;
        bool is_new = *name;
        for (uint32_t k = 0; !is_whole && k < count; k++)
            is_new &= strcmp(shown[k], name) != 0;
        if (!is_new)
            continue;
        fputs(count ? ", " : "", stdout);
        if (!is_whole && count == MOST_NAMES) {
            fputs("...", stdout);
            break;
        }
        shown[count++ % MOST_NAMES] = name;
        if (o->json)
            print_json_text(name);
        else
            print_text(stdout, name);
    }
    putchar(']');
}

static uint32_t depth_of(const loft_tree *tree, uint32_t node)
{
    uint32_t depth = 0;
    while ((node = tree->nodes[node].parent) != LOFT_NO_NODE)
        depth++;
    return depth;
}

static body_list bodies_at(const loft_model *model, const loft_node *node)
{
    return node->instance == LOFT_NO_NODE ? (body_list){NULL, 0}
                                          : bodies_of(model, &model->instances[node->instance]);
}

static bool is_hidden(const loft_model *model, const loft_node *node)
{
    const bool *hidden = model->details ? model->details->hidden_instances : NULL;
    return hidden && node->instance != LOFT_NO_NODE && hidden[node->instance];
}

/* ---- As JSON ---- */

static void instance_as_json(const loft_model *model, const loft_node *node)
{
    const body_list bodies = bodies_at(model, node);
    printf(", \"instance\": %u%s", node->instance,
           is_hidden(model, node) ? ", \"hidden\": true" : "");
    for (uint32_t k = 0; k < bodies.count; k++) {
        fputs(k ? ", {\"name\": " : ", \"bodies\": [{\"name\": ", stdout);
        print_json_text(bodies.at[k].name);
        fputs(bodies.at[k].hidden ? ", \"hidden\": true}" : "}", stdout);
    }
    fputs(bodies.count ? "]}" : "}", stdout);
}

static void tree_as_json(const loft_model *model)
{
    const loft_tree *tree = model->tree;
    const char *const *occurrences = model->details ? model->details->occurrences : NULL;
    putchar('[');
    for (uint32_t n = 0; n < tree->count; n++) {
        const loft_node *node = &tree->nodes[n];
        bool is_first_child = n == node->parent + 1; /* as is node 0, whose parent is all ones */
        printf("%s{\"name\": ", is_first_child ? "" : ", ");
        print_json_text(node->name);
        if (occurrences && *occurrences[n]) {
            fputs(", \"occurrence\": ", stdout);
            print_json_text(occurrences[n]);
        }
        if (node->instance == LOFT_NO_NODE) {
            fputs(", \"children\": [", stdout);
            continue;
        }
        instance_as_json(model, node);
        uint32_t next_depth = n + 1 < tree->count ? depth_of(tree, n + 1) : 0;
        for (uint32_t depth = depth_of(tree, n); depth > next_depth; depth--)
            fputs("]}", stdout);
    }
    putchar(']');
}

/* ---- As lines ---- */

static void node_as_line(const loft_model *model, uint32_t n, uint32_t most_bodies)
{
    const loft_node *node = &model->tree->nodes[n];
    const body_list bodies = bodies_at(model, node);
    const char *occurrence = occurrence_of(model, n);
    printf("%s%*s", n ? "\n" : "", (n ? VALUE_COLUMN : 0) + 2 * (int)depth_of(model->tree, n), "");
    print_text(stdout, *node->name                      ? node->name
                       : node->instance == LOFT_NO_NODE ? "(group)"
                                                        : "(part)");
    fputs(*occurrence ? " <" : "", stdout);
    print_text(stdout, occurrence);
    fputs(*occurrence ? ">" : "", stdout);
    fputs(is_hidden(model, node) ? " (hidden)" : "", stdout);
    for (uint32_t k = 0; k < bodies.count && k < most_bodies; k++) {
        fputs(k ? ", " : ": ", stdout);
        print_text(stdout, *bodies.at[k].name ? bodies.at[k].name : "(body)");
        fputs(bodies.at[k].hidden ? " (hidden)" : "", stdout);
    }
    if (bodies.count > most_bodies)
        printf(" and %u more", bodies.count - most_bodies);
}

/* How many levels fit. The first two are always begun, since the top is often one node. */
static uint32_t levels_that_fit(const loft_tree *tree)
{
    uint32_t counts[MOST_LEVELS] = {0}, levels = 2;
    for (uint32_t n = 0; n < tree->count; n++)
        counts[depth_of(tree, n) % MOST_LEVELS]++;
    for (uint32_t lines = counts[0] + counts[1];
         levels < MOST_LEVELS && lines + counts[levels] <= MOST_LINES;)
        lines += counts[levels++];
    return levels;
}

static void tree_as_lines(const loft_model *model, bool is_whole)
{
    const loft_tree *tree = model->tree;
    const uint32_t levels = levels_that_fit(tree);
    uint32_t shown = 0;
    for (uint32_t n = 0; n < tree->count; n++) {
        if (!is_whole && (shown == MOST_LINES || depth_of(tree, n) >= levels))
            continue;
        node_as_line(model, n, is_whole ? UINT32_MAX : MOST_BODIES);
        shown++;
    }
    if (shown < tree->count)
        printf("\n%*sand %u more groups and parts; --all lists them", VALUE_COLUMN, "",
               tree->count - shown);
}

void print_tree(const loft_model *model, const options *o)
{
    if (o->json)
        tree_as_json(model);
    else
        tree_as_lines(model, o->all);
}
