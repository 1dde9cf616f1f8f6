/* The two plain lists of Bezier patches: .bpt, and Newell's index form. */
#include "io/read/readers.h"

typedef struct row {
    uint32_t line, count;
    size_t first; /* of its numbers */
} row;

typedef struct list {
    lf_io_model *model;
    LF_ARRAY(double) numbers;
    LF_ARRAY(row) rows;
    uint32_t patches, last_line;
} list;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* "1,4 0,5" has decimal commas, or is four numbers: both occur, so neither is guessed. */
static void check_commas(lf_text *text)
{
    lf_text words = *text;
    int count = 0;
    lf_word suspect = {0};
    for (lf_word word; (word = lf_next_word(&words, ";")).length; count++) {
        const char *comma = memchr(word.at, ',', (size_t)word.length), *end = word.at + word.length;
        if (comma && comma > word.at && comma + 1 < end && is_digit(comma[-1]) &&
            is_digit(comma[1]) && !memchr(comma + 1, ',', (size_t)(end - comma - 1)))
            suspect = word;
    }
    if (suspect.length && count > 1)
        lf_bad_line(
            text->model, text->line,
            "\"%.*s\" may have a decimal comma; write a point, or separate all numbers alike",
            LF_SHOW(suspect));
}

static void read_rows(list *l, lf_text *text)
{
    do {
        row r = {text->line, 0, l->numbers.count};
        check_commas(text);
        for (lf_word word; (word = lf_next_word(text, ",;")).length; r.count++)
            LF_PUSH(&l->model->scratch, l->numbers, lf_number(text, word));
        if (r.count)
            LF_PUSH(&l->model->scratch, l->rows, r);
    } while (lf_next_line(text));
    l->last_line = text->line;
}

static uint32_t read_count(list *l, size_t at, const char *what)
{
    if (at >= l->rows.count)
        lf_bad_line(l->model, l->last_line, "the file ends before the number of %s", what);
    const row *r = &l->rows.at[at];
    double count = l->numbers.at[r->first];
    if (r->count != 1)
        lf_bad_line(l->model, r->line, "expected the number of %s, but found %u numbers", what,
                    r->count);
    if (!lf_is_whole(count, 1, LOFT_MAX_PATCHES))
        lf_bad_line(l->model, r->line, "the number of %s is %.15g; it must be 1 to %d", what, count,
                    LOFT_MAX_PATCHES);
    return (uint32_t)count;
}

static void add_patch(list *l, uint32_t columns, uint32_t rows, const double *points)
{
    const double *copy =
        lf_arena_copy(&l->model->arena, points, (size_t)columns * rows, 3 * sizeof *points);
    lf_add_nurbs(l->model,
                 (loft_nurbs){.order = {columns, rows}, .count = {columns, rows}, .points = copy},
                 "");
}

/* One reading of a .bpt file: its headers are degrees, or in one dialect orders. */
typedef struct walk {
    list *list;
    uint32_t extra; /* what to add to a header to get an order */
    bool keep;
    size_t row; /* how far it got */
} walk;

static void walk_patch(walk *w, uint32_t patch)
{
    list *l = w->list;
    if (w->row == l->rows.count)
        lf_bad_line(l->model, l->last_line, "the file ends after %u of its %u patches", patch,
                    l->patches);
    const row *header = &l->rows.at[w->row++];
    const double *degrees = l->numbers.at + header->first;
    if (header->count != 2)
        lf_bad_line(l->model, header->line,
                    "expected the two degrees of patch %u, but found %u numbers", patch + 1,
                    header->count);
    for (int d = 0; d < 2; d++)
        if (!lf_is_whole(degrees[d] + w->extra, 1, LOFT_MAX_ORDER))
            lf_bad_line(l->model, header->line,
                        "patch %u has the degree %g; it must be a whole number, 0 to %d", patch + 1,
                        degrees[d], LOFT_MAX_ORDER - 1);

    uint32_t rows = (uint32_t)degrees[0] + w->extra, columns = (uint32_t)degrees[1] + w->extra;
    for (uint32_t points = 0; points < rows * columns; points += l->rows.at[w->row++].count / 3) {
        if (w->row == l->rows.count)
            lf_bad_line(l->model, l->last_line,
                        "the file ends after %u of the %u points of patch %u", points,
                        rows * columns, patch + 1);
        const row *r = &l->rows.at[w->row];
        if (r->count % 3 || r->count / 3 > rows * columns - points)
            lf_bad_line(l->model, r->line,
                        "expected point %u of the %u of patch %u, as x y z, but found %u numbers",
                        points + 1, rows * columns, patch + 1, r->count);
    }
    if (w->keep)
        add_patch(l, columns, rows, degrees + 2);
}

static void walk_bpt(void *data)
{
    walk *w = data;
    list *l = w->list;
    w->row = 1;
    for (uint32_t patch = 0; patch < l->patches; patch++)
        walk_patch(w, patch);
    if (w->row < l->rows.count)
        lf_bad_line(l->model, l->rows.at[w->row].line,
                    "more numbers follow the last of the %u patches", l->patches);
}

static void read_bpt(list *l)
{
    lf_io_model *m = l->model;
    walk degrees = {l, 1, false, 0}, orders = {l, 0, false, 0}, *chosen = &degrees;
    if (lf_arena_try(&m->arena, walk_bpt, &degrees) != LOFT_OK) {
        bool fits = lf_arena_try(&m->arena, walk_bpt, &orders) == LOFT_OK;
        /* One patch with too few points may be in the dialect, or cut short. Rows on lines tell. */
        if (fits ? l->patches > 1 || l->rows.at[2].count > 3 : orders.row > degrees.row)
            chosen = &orders;
    }
    chosen->keep = true;
    walk_bpt(chosen);
    m->model.format = "bpt";
    if (chosen == &orders)
        m->model.note = "the patch headers give orders, not degrees, and were read as such";
}

static const double *newell_row(list *l, size_t at, uint32_t count, const char *what, size_t number,
                                uint32_t total)
{
    if (at >= l->rows.count)
        lf_bad_line(l->model, l->last_line, "the file ends before %s %zu of %u", what, number,
                    total);
    const row *r = &l->rows.at[at];
    if (r->count != count)
        lf_bad_line(l->model, r->line, "expected the %u numbers of %s %zu, but found %u", count,
                    what, number, r->count);
    return l->numbers.at + r->first;
}

static void read_newell(list *l)
{
    for (size_t p = 1; p <= l->patches; p++)
        newell_row(l, p, 16, "patch", p, l->patches);
    size_t first = l->patches + 1;
    uint32_t count = read_count(l, first, "points");
    for (size_t k = 1; k <= count; k++)
        newell_row(l, first + k, 3, "point", k, count);
    if (first + count + 1 < l->rows.count)
        lf_bad_line(l->model, l->rows.at[first + count + 1].line,
                    "more numbers follow the last of the %u points", count);

    for (const row *r = l->rows.at + 1; r < l->rows.at + first; r++) {
        double points[16][3];
        for (size_t k = 0; k < 16; k++) {
            double index = l->numbers.at[r->first + k];
            if (!lf_is_whole(index, 1, count))
                lf_bad_line(l->model, r->line, "the index %.15g is not one of the points, 1 to %u",
                            index, count);
            memcpy(points[k], l->numbers.at + l->rows.at[first + (size_t)index].first,
                   sizeof points[k]);
        }
        add_patch(l, 4, 4, points[0]);
    }
    l->model->model.format = "Newell";
}

void lf_read_patch_list(lf_text *text)
{
    list l = {.model = text->model};
    lf_text first = *text;
    double count;
    if (lf_parse_number(lf_next_word(&first, ",;"), &count) && count > LOFT_MAX_PATCHES)
        lf_bad_line(l.model, text->line, "the file claims %.15g patches; the limit is %d", count,
                    LOFT_MAX_PATCHES);
    read_rows(&l, text);
    l.patches = read_count(&l, 0, "patches");
    if (l.rows.count > 1 && l.rows.at[1].count > 8)
        read_newell(&l);
    else
        read_bpt(&l);
}
