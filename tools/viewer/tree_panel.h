/* The assembly tree at the left of the window: a row for each file, group and piece. */
#ifndef TREE_PANEL_H
#define TREE_PANEL_H

#include "paint/overlay.h"
#include "paint/painter.h"

typedef struct tree_row {
    const char *name, *occurrence; /* the second may be "" */
    exhibit *exhibit;
    uint32_t piece;       /* or NOTHING for a group */
    uint32_t parent, end; /* NOTHING at the top; the row after all that it holds */
    uint32_t depth;
    bool expanded, is_shown; /* some piece in it is shown */
    bool has_fault;          /* some piece in it lacks a face, or is open */
    float width;             /* as last drawn. A long name sticks out of the panel. */
} tree_row;

typedef struct tree_panel {
    tree_row *rows; /* each group is followed by all that it holds */
    uint32_t count;
    uint32_t selected; /* or NOTHING */
    bool is_open;
    uint32_t first_line;           /* scrolled to; lines are the rows that are not folded away */
    float top, width, line_height; /* as last drawn, in pixels */
    uint32_t lines_drawn, room;
} tree_panel;

void tree_build(tree_panel *t, exhibit *exhibits, int count);
void tree_free(tree_panel *t);
void tree_draw(tree_panel *t, overlay *o, float top, float bottom, float line_height);

bool tree_covers(const tree_panel *t, const vec2 pixel);
/* Folds, hides or selects, by the part of the row that is hit. Gives the name that it selected. */
const char *tree_click(tree_panel *t, const vec2 pixel);
void tree_scroll(tree_panel *t, double wheel_steps);

/* Selects the row of a piece and brings it into view. With no exhibit, it selects none. */
void tree_select_piece(tree_panel *t, const exhibit *e, uint32_t piece);
void tree_toggle_selected(tree_panel *t);
void tree_isolate_selected(tree_panel *t);
void tree_show_all(tree_panel *t);

#endif
