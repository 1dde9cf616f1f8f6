/* list-model loft|occt FILE: prints what a reader finds in a CAD file, so that the two can be
 * compared. Each instance gets a line: its path in the tree, its matrix, the colours of its faces,
 * and its bodies. */
#include <loft/occt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_path(const loft_model *model, uint32_t n)
{
    const loft_node *node = &model->tree->nodes[n];
    const char *occurrence = model->details->occurrences ? model->details->occurrences[n] : "";
    if (node->parent != LOFT_NO_NODE)
        print_path(model, node->parent);
    printf(*occurrence ? "/%s<%s>" : "/%s%s", node->name, occurrence);
}

static unsigned long pack(const float color[4])
{
    unsigned long packed = 0;
    for (int k = 0; k < 4; k++)
        packed = packed << 8 | (unsigned long)lroundf(255 * color[k] + 0.01F);
    return packed;
}

/* Each once, ascending, since the readers may split and order the faces differently. */
static void print_colors(const loft_model *model, const loft_instance *instance)
{
    for (unsigned long least = 0;;) {
        unsigned long next = 0;
        bool is_found = false;
        for (uint32_t f = instance->first; f < instance->first + instance->count; f++) {
            const float *own = model->labels[LOFT_SET_FACES][f].color;
            const unsigned long color = pack(own[3] > 0 ? own : instance->label.color);
            if (color >= least && (!is_found || color < next)) {
                next = color;
                is_found = true;
            }
        }
        if (!is_found)
            return;
        printf(" %08lx", next);
        least = next + 1;
    }
}

static void print_instance(const loft_model *model, uint32_t n)
{
    const loft_details *details = model->details;
    const uint32_t number = model->tree->nodes[n].instance;
    const loft_instance *instance = &model->instances[number];
    print_path(model, n);
    fputs("\t", stdout);
    for (int k = 0; k < 15; k++)
        if (k % 4 < 3)
            printf(" %g", round(1000 * instance->matrix[k] + 0.001) / 1000 + 0.0);
    fputs("\t", stdout);
    print_colors(model, instance);
    fputs("\t", stdout);
    for (const loft_body *b = details->bodies; b && b < details->bodies + details->body_count; b++)
        if (b->first - instance->first < instance->count)
            printf(" %s%s", b->name, b->hidden ? "(hidden)" : "");
    puts(details->hidden_instances && details->hidden_instances[number] ? "\thidden" : "");
}

int main(int argc, char **argv)
{
    loft_model *model = NULL;
    loft_error error = {.message = "Usage: list-model loft|occt FILE"};
    if (argc == 3 && !strcmp(argv[1], "loft"))
        loft_model_read(argv[2], &model, &error);
    else if (argc == 3)
        loft_occt_read(argv[2], NULL, &model, &error);
    if (!model) {
        puts(error.message);
        return EXIT_FAILURE;
    }
    for (uint32_t n = 0; model->tree && n < model->tree->count; n++)
        if (model->tree->nodes[n].instance != LOFT_NO_NODE)
            print_instance(model, n);
    if (model->missing)
        printf("missing: %s\n", model->missing);
    if (model->curves.count || model->details->point_count)
        printf("has%s%s\n", model->curves.count ? " curves" : "",
               model->details->point_count ? " points" : "");
    loft_model_destroy(model);
    return EXIT_SUCCESS;
}
