#include "viewer/tree_panel.h"

#include "print.h"

#include <stdlib.h>

enum { WIDTH_IN_LINES = 13, LINES_A_WHEEL_STEP = 3 };
/* A row has these columns after its indent, each a line's height wide; then its name. */
enum { FOLD_COLUMN, EYE_COLUMN, NAME_COLUMN };
#define INDENT_IN_LINES 0.6F

#define MARK 0x60D0E880U /* over the selected row */

static void apply(tree_panel *t, bool mark_selected);

static uint32_t add_row(tree_panel *t, exhibit *e, uint32_t parent, const char *name,
                        uint32_t piece)
{
    uint32_t number = t->count++, depth = parent == NOTHING ? 0 : t->rows[parent].depth + 1;
    const bool is_shown = piece == NOTHING || !e->hidden[piece];
    t->rows[number] =
        (tree_row){name, "", e, piece, parent, t->count, depth, depth < 2, .is_shown = is_shown};
    for (uint32_t above = parent; above != NOTHING; above = t->rows[above].parent)
        t->rows[above].end = t->count;
    return number;
}

/* A part with bodies has a row for each of its pieces. */
static uint32_t add_part(tree_panel *t, exhibit *e, uint32_t parent, const loft_node *node)
{
    const uint32_t first = e->first_piece[node->instance], end = e->first_piece[node->instance + 1];
    const bool is_plain =
        end - first == 1 && !(e->placed[first].body && *e->placed[first].body->name);
    const uint32_t row =
        add_row(t, e, parent, *node->name ? node->name : "(part)", is_plain ? first : NOTHING);
    for (uint32_t k = first; k < end && !is_plain; k++) {
        const loft_body *body = e->placed[k].body;
        add_row(t, e, row, body && *body->name ? body->name : "(body)", k);
    }
    return row;
}

static void add_exhibit(tree_panel *t, exhibit *e)
{
    static const char *const names[FIXED_PIECES] = {"surfaces", "curves", "faces", "points",
                                                    "hidden curves and points"};
    const loft_model *model = e->scene.model;
    const uint32_t file = add_row(t, e, NOTHING, file_name_of(e->scene.name), NOTHING);
    uint32_t *row_of = model->tree ? calloc(model->tree->count, sizeof *row_of) : NULL;
    for (uint32_t n = 0; row_of && n < model->tree->count; n++) {
        const loft_node *node = &model->tree->nodes[n];
        const uint32_t parent = node->parent == LOFT_NO_NODE ? file : row_of[node->parent];
        row_of[n] = node->instance != LOFT_NO_NODE
                        ? add_part(t, e, parent, node)
                        : add_row(t, e, parent, *node->name ? node->name : "(group)", NOTHING);
        t->rows[row_of[n]].occurrence = occurrence_of(model, n);
    }
    free(row_of);
    for (int which = 0; which < FIXED_PIECES; which++) {
        const bool is_there = which < LOFT_SET_COUNT
                                  ? e->scene.sets[which] && !has_instances(e, which)
                              : which == POINTS_PIECE ? e->points.array != 0
                                                      : e->has_hidden_wires;
        if (is_there)
            add_row(t, e, file, names[which], fixed_piece(e, which));
    }
}

void tree_build(tree_panel *t, exhibit *exhibits, int count)
{
    size_t most = 1;
    for (int i = 0; i < count; i++) {
        const loft_model *model = exhibits[i].scene.model;
        most += 1 + piece_count(&exhibits[i]) + (model->tree ? model->tree->count : 0);
    }
    tree_free(t);
    t->rows = calloc(most, sizeof *t->rows);
    for (int i = 0; t->rows && i < count; i++)
        add_exhibit(t, &exhibits[i]);
    apply(t, false);
    t->is_open = count > 1 || exhibits[0].placed_count > 1;
    for (uint32_t row = 0; row < t->count; row++)
        t->is_open |= !t->rows[row].is_shown;
}

void tree_free(tree_panel *t)
{
    free(t->rows);
    *t = (tree_panel){.selected = NOTHING};
}

static uint32_t next_line(const tree_panel *t, uint32_t row)
{
    return t->rows[row].expanded ? row + 1 : t->rows[row].end;
}

/* The count of rows, if there is no such line. */
static uint32_t row_of_line(const tree_panel *t, uint32_t line)
{
    uint32_t row = 0;
    for (; line && row < t->count; line--)
        row = next_line(t, row);
    return row;
}

static uint32_t lines_before(const tree_panel *t, uint32_t end)
{
    uint32_t lines = 0;
    for (uint32_t row = 0; row < end; row = next_line(t, row))
        lines++;
    return lines;
}

static float column_left(const tree_panel *t, const tree_row *row, int column)
{
    return t->line_height * ((float)column + INDENT_IN_LINES * (float)row->depth);
}

static void draw_row(tree_panel *t, overlay *o, uint32_t number, float y)
{
    tree_row *row = &t->rows[number];
    char *label = format_text(*row->occurrence ? "%s%s <%s>" : "%s%s%s",
                              row->has_fault ? "(!) " : "", row->name, row->occurrence);
    const float left = column_left(t, row, NAME_COLUMN);
    row->width = fmaxf(t->width, left + overlay_width(o, label ? label : "") + t->line_height / 2);
    float unit = t->line_height / 10, fold = column_left(t, row, FOLD_COLUMN);
    float eye = column_left(t, row, EYE_COLUMN);
    overlay_rectangle(o, 0, y, row->width, t->line_height, PAPER);
    if (number == t->selected)
        overlay_rectangle(o, 0, y, row->width, t->line_height, MARK);
    if (row->piece == NOTHING)
        overlay_rectangle(o, fold + 3 * unit, y + 4.5F * unit, 5 * unit, unit, INK);
    if (row->piece == NOTHING && !row->expanded)
        overlay_rectangle(o, fold + 5 * unit, y + 2.5F * unit, unit, 5 * unit, INK);
    overlay_rectangle(o, eye + unit, y + 2 * unit, 6 * unit, 6 * unit, FAINT);
    overlay_rectangle(o, eye + 2 * unit, y + 3 * unit, 4 * unit, 4 * unit,
                      row->is_shown ? INK : PAPER | 0xFF);
    overlay_text(o, left, y, row->width, label ? label : row->name,
                 !row->is_shown   ? FAINT
                 : row->has_fault ? ALARM
                                  : INK);
    free(label);
}

void tree_draw(tree_panel *t, overlay *o, float top, float bottom, float line_height)
{
    t->top = top;
    t->line_height = line_height;
    t->width = WIDTH_IN_LINES * line_height;
    t->room = t->is_open && bottom > top ? (uint32_t)((bottom - top) / line_height) : 0;
    tree_scroll(t, 0);
    t->lines_drawn = 0;
    for (uint32_t row = row_of_line(t, t->first_line); row < t->count && t->lines_drawn < t->room;
         row = next_line(t, row))
        draw_row(t, o, row, top + line_height * (float)t->lines_drawn++);
}

static uint32_t row_at(const tree_panel *t, const vec2 pixel)
{
    return row_of_line(t, t->first_line + (uint32_t)((pixel[1] - t->top) / t->line_height));
}

bool tree_covers(const tree_panel *t, const vec2 pixel)
{
    if (pixel[1] < t->top || pixel[1] >= t->top + t->line_height * (float)t->lines_drawn)
        return false;
    const uint32_t row = row_at(t, pixel);
    return row < t->count && pixel[0] >= 0 && pixel[0] < t->rows[row].width;
}

void tree_scroll(tree_panel *t, double wheel_steps)
{
    double last = (double)lines_before(t, t->count) - t->room;
    t->first_line = (uint32_t)fmax(fmin(t->first_line - LINES_A_WHEEL_STEP * wheel_steps, last), 0);
}

/* Passes what the pieces' rows say to their groups and to the exhibits. */
static void apply(tree_panel *t, bool mark_selected)
{
    for (uint32_t n = 0; n < t->count; n++)
        t->rows[n].is_shown = t->rows[n].is_shown && t->rows[n].piece != NOTHING;
    for (uint32_t n = t->count; n-- > 0;) {
        const tree_row *row = &t->rows[n];
        if (row->parent == NOTHING)
            exhibit_update(row->exhibit);
        else
            t->rows[row->parent].is_shown |= row->is_shown;
        if (row->piece == NOTHING)
            continue;
        row->exhibit->hidden[row->piece] = !row->is_shown;
        row->exhibit->marked[row->piece] =
            mark_selected && n >= t->selected && n < t->rows[t->selected].end;
    }
}

static void set_shown(tree_panel *t, uint32_t first, uint32_t end, bool shown)
{
    for (uint32_t n = first; n < end; n++)
        t->rows[n].is_shown = shown;
}

static void toggle(tree_panel *t, uint32_t row)
{
    set_shown(t, row, t->rows[row].end, !t->rows[row].is_shown);
    apply(t, false);
}

const char *tree_click(tree_panel *t, const vec2 pixel)
{
    uint32_t number = row_at(t, pixel);
    if (number >= t->count)
        return NULL;
    tree_row *row = &t->rows[number];
    if (pixel[0] < column_left(t, row, EYE_COLUMN)) {
        row->expanded = !row->expanded;
    } else if (pixel[0] < column_left(t, row, NAME_COLUMN)) {
        toggle(t, number);
    } else {
        t->selected = number;
        apply(t, true);
        return row->name;
    }
    return NULL;
}

void tree_select_piece(tree_panel *t, const exhibit *e, uint32_t piece)
{
    t->selected = NOTHING;
    for (uint32_t n = 0; n < t->count; n++)
        if (t->rows[n].exhibit == e && t->rows[n].piece == piece)
            t->selected = n;
    apply(t, false);
    if (t->selected == NOTHING)
        return;
    for (uint32_t n = t->selected; n != NOTHING; n = t->rows[n].parent)
        t->rows[n].expanded = true;
    uint32_t line = lines_before(t, t->selected);
    if (line < t->first_line || line >= t->first_line + t->room)
        t->first_line = line > t->room / 2 ? line - t->room / 2 : 0;
}

void tree_toggle_selected(tree_panel *t)
{
    if (t->selected < t->count)
        toggle(t, t->selected);
}

void tree_isolate_selected(tree_panel *t)
{
    if (t->selected >= t->count)
        return;
    set_shown(t, 0, t->count, false);
    set_shown(t, t->selected, t->rows[t->selected].end, true);
    apply(t, false);
}

void tree_show_all(tree_panel *t)
{
    set_shown(t, 0, t->count, true);
    apply(t, false);
}
