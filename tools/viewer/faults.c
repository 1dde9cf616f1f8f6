/* What the window says of faces that were left out, and of solids that came out open. */
#include "viewer/viewer.h"

#include <stdlib.h>

typedef struct fault_counts {
    uint32_t left_out, open_solids;
    bool has_missing;
} fault_counts;

/* Gives, for each face and for their end, how many earlier faces have a fault; or NULL. */
static uint32_t *count_faults(const scene *s, fault_counts *all)
{
    const loft_model *model = s->model;
    uint32_t *before = calloc((size_t)model->faces.count + 1, sizeof *before);
    all->has_missing |= model->missing != NULL;
    for (uint32_t f = 0; before && f < model->faces.count; f++) {
        loft_face_info face;
        const bool is_left_out = f < s->faces && why_left_out(s, f);
        const bool is_of_solid =
            (model->in_solid && model->in_solid[f]) ||
            (model->faces.faces[f].flags & (LOFT_OUTER_SHELL | LOFT_VOID_SHELL));
        const bool is_open = is_of_solid &&
                             loft_patches_describe_face(s->sets[LOFT_SET_FACES], f, &face) &&
                             !face.closed && face.shell == f;
        all->left_out += is_left_out;
        all->open_solids += is_open;
        before[f + 1] = before[f] + (is_left_out || is_open);
    }
    return before;
}

static void flag_rows(tree_panel *t, const exhibit *e, const uint32_t *before)
{
    for (uint32_t n = t->count; n-- > 0;) {
        tree_row *row = &t->rows[n];
        if (row->exhibit == e && row->piece < e->placed_count) {
            const placed_piece *piece = &e->placed[row->piece];
            row->has_fault = before[piece->first + piece->count] > before[piece->first];
        }
        if (row->parent != NOTHING)
            t->rows[row->parent].has_fault |= row->has_fault;
    }
}

void find_faults(viewer *v)
{
    fault_counts all = {0};
    for (int i = 0; i < v->painter.count; i++) {
        uint32_t *before = count_faults(&v->painter.exhibits[i].scene, &all);
        if (before)
            flag_rows(&v->tree, &v->painter.exhibits[i], before);
        free(before);
    }
    char faces[60] = "", solids[60] = "";
    if (all.left_out)
        snprintf(faces, sizeof faces, "%u %s left out; ", all.left_out,
                 all.left_out > 1 ? "faces are" : "face is");
    if (all.open_solids)
        snprintf(solids, sizeof solids, "%u %s open; ", all.open_solids,
                 all.open_solids > 1 ? "solids are" : "solid is");
    v->faults[0] = '\0';
    if (all.left_out || all.open_solids || all.has_missing)
        snprintf(v->faults, sizeof v->faults, "%s%s%ssee the terminal", faces, solids,
                 all.has_missing ? "some of the file is missing; " : "");
}
