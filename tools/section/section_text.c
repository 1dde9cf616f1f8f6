#include "section/section_text.h"

#include "print.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static void put(file_text *t, const char *format, ...) LF_PRINTF(2, 3);
static void put(file_text *t, const char *format, ...)
{
    enum { LONGEST = 512 }; /* of what one call puts */
    if (t->size + LONGEST > t->room) {
        char *more = t->has_failed ? NULL : realloc(t->at, 2 * t->room + LONGEST);
        t->has_failed = !more;
        if (!more)
            return;
        t->at = more;
        t->room = 2 * t->room + LONGEST;
    }
    va_list values;
    va_start(values, format);
    t->size += (size_t)vsnprintf(t->at + t->size, LONGEST, format, values);
    va_end(values);
}

static const char *name_of(const loft_model *model, const section_path *path)
{
    if (path->instance == NO_INSTANCE)
        return path->set == LOFT_SET_FACES ? "faces" : "surfaces";
    const char *name = model->instances[path->instance].label.name;
    return *name ? name : "unnamed";
}

/* The first path that is not of the same instance as this one. */
static size_t end_of_object(const outlines *all, size_t first)
{
    size_t end = first;
    while (end < all->path_count && all->paths[end].set == all->paths[first].set &&
           all->paths[end].instance == all->paths[first].instance)
        end++;
    return end;
}

/* ---- OBJ ---- */

/* A name is one word: nothing in it may end the line, continue it, or start a comment. */
static void put_word(file_text *t, const char *name)
{
    for (int length; *name; name += length ? length : 1) {
        uint32_t code;
        length = read_character(name, &code);
        const bool is_safe = length && !strchr(" \\#", *name);
        put(t, "%.*s", is_safe ? length : 1, is_safe ? name : "_");
    }
}

file_text section_as_obj(const outlines *all, const loft_model *model)
{
    file_text t = {0};
    put(&t, "# Loft %s%s\n", LOFT_VERSION, model->millimetres ? ", in millimetres" : "");
    for (size_t n = 0, end = 0; n < all->path_count; n++) {
        const section_path *path = &all->paths[n];
        if (n == end) {
            end = end_of_object(all, n);
            put(&t, "o ");
            put_word(&t, name_of(model, path));
            put(&t, "\n");
        }
        for (double(*p)[3] = all->points + path->first; p < all->points + path->first + path->count;
             p++)
            put(&t, "v %.15g %.15g %.15g\n", (*p)[0], (*p)[1], (*p)[2]);
        for (size_t k = 0; k + !path->is_closed < path->count; k++)
            put(&t, "l %zu %zu\n", path->first + k + 1, path->first + (k + 1) % path->count + 1);
    }
    return t;
}

/* ---- SVG ---- */

typedef struct sheet {
    double axes[2][3]; /* to the right, and downwards */
    double low[2], size[2];
} sheet;

/* It is seen from the side that the isometric view is on, with z upwards, or else y. */
static void choose_axes(sheet *s, plane cut)
{
    const double to_viewer[3] = {0.42, -0.79, 0.44}, level = 1e-9;
    const plane seen = dot_product(cut.normal, to_viewer) < 0 ? reversed_plane(cut) : cut;
    const double *n = seen.normal, across = hypot(n[0], n[1]);
    double *right = s->axes[0];
    right[0] = across > level ? -n[1] / across : 1;
    right[1] = across > level ? n[0] / across : 0;
    for (int k = 0; k < 3; k++)
        s->axes[1][k] = right[(k + 1) % 3] * n[(k + 2) % 3] - right[(k + 2) % 3] * n[(k + 1) % 3];
}

static sheet lay_out_sheet(const outlines *all, plane cut)
{
    const double margin_share = 0.02; /* of the longer side */
    sheet s = {.low = {HUGE_VAL, HUGE_VAL}};
    double high[2] = {-HUGE_VAL, -HUGE_VAL};
    choose_axes(&s, cut);
    for (size_t p = 0; p < all->point_count; p++) {
        for (int d = 0; d < 2; d++) {
            s.low[d] = fmin(s.low[d], dot_product(s.axes[d], all->points[p]));
            high[d] = fmax(high[d], dot_product(s.axes[d], all->points[p]));
        }
    }
    const double margin = margin_share * fmax(high[0] - s.low[0], high[1] - s.low[1]);
    for (int d = 0; d < 2; d++) {
        s.low[d] -= margin;
        s.size[d] = high[d] + margin - s.low[d];
    }
    return s;
}

static void put_xml_text(file_text *t, const char *text)
{
    const uint32_t no_character = 0xFFFE; /* and the next */
    for (int length; *text; text += length ? length : 1) {
        uint32_t code;
        length = read_character(text, &code);
        if (!length || (code | 1) == (no_character | 1))
            put(t, "?");
        else if (strchr("<>&\"'", *text))
            put(t, "&#%d;", *text);
        else
            put(t, "%.*s", length, text);
    }
}

static void put_fill(file_text *t, const loft_model *model, const section_path *path)
{
    const float plain[4] = {0.56F, 0.68F, 0.82F, 1};
    const float *color = model->labels[path->set][path->face].color;
    if (color[3] == 0 && path->instance != NO_INSTANCE)
        color = model->instances[path->instance].label.color;
    color = color[3] > 0 ? color : plain;
    put(t, "#");
    for (int k = 0; k < 3; k++)
        put(t, "%02lx", lroundf(255 * fminf(fmaxf(color[k], 0), 1)));
}

/* The closed paths of an instance are one element, so that its holes stay empty. */
static void put_element(file_text *t, const outlines *all, const sheet *s, const loft_model *model,
                        const section_path *first, const section_path *end)
{
    put(t, "<path fill=\"");
    if (first->is_closed)
        put_fill(t, model, first);
    put(t, "%s\" d=\"", first->is_closed ? "" : "none");
    for (const section_path *path = first; path < end; path++) {
        for (size_t k = 0; k < path->count; k++) {
            const double *p = all->points[path->first + k];
            put(t, "%s%.8g %.8g ", k ? "L" : "\nM", dot_product(s->axes[0], p) - s->low[0],
                dot_product(s->axes[1], p) - s->low[1]);
        }
        put(t, "%s", path->is_closed ? "Z" : "");
    }
    put(t, "\"/>\n");
}

file_text section_as_svg(const outlines *all, const loft_model *model, plane cut)
{
    const double widest_pen = 0.35, pen_share = 0.002; /* in millimetres, and of the longer side */
    const sheet s = lay_out_sheet(all, cut);
    file_text t = {0};
    put(&t,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" ");
    put(&t, "width=\"%.8gmm\" height=\"%.8gmm\" viewBox=\"0 0 %.8g %.8g\"\n", s.size[0], s.size[1],
        s.size[0], s.size[1]);
    put(&t, "stroke=\"black\" stroke-width=\"%.3g\" stroke-linejoin=\"round\">\n",
        fmin(widest_pen, pen_share * fmax(s.size[0], s.size[1])));
    put(&t, "<desc>The section by %g x + %g y + %g z = %.9g, %s.</desc>\n", cut.normal[0],
        cut.normal[1], cut.normal[2], cut.offset,
        model->millimetres ? "at 1:1" : "with a millimetre for each unit");
    for (size_t first = 0, end; first < all->path_count; first = end) {
        end = end_of_object(all, first);
        size_t closed = first;
        while (closed < end && !all->paths[closed].is_closed)
            closed++;
        put(&t, "<g><title>");
        put_xml_text(&t, name_of(model, &all->paths[first]));
        put(&t, "</title>\n");
        if (closed < end)
            put_element(&t, all, &s, model, all->paths + closed, all->paths + end);
        if (first < closed)
            put_element(&t, all, &s, model, all->paths + first, all->paths + closed);
        put(&t, "</g>\n");
    }
    put(&t, "</svg>\n");
    return t;
}
