/* Draws a face in (u, v), with u to the right and v upwards. */
#include "debug/dump.h"

#include "trim/cell.h"
#include "trim/edge_uses.h"
#include "trim/triangles/half_edges.h"

/* In pixels. A thin face is stretched to the least side, so that its cells can be seen. */
enum { LONGEST_SIDE = 560, LEAST_SIDE = 200, MARGIN = 20, CAPTION = 24, LEAST_WIDTH = 400 };
enum { CURVE_STEPS = 16 }; /* straight segments for each span of a curve, or each piece */

typedef struct canvas {
    FILE *file;
    const lf_face *face;
    lf_box box;
    double size[2];
} canvas;

static canvas fit_canvas(FILE *file, const lf_face *face)
{
    canvas c = {
        file, face, lf_uses_box(face, 0, face->region.uses.count), {LONGEST_SIDE, LONGEST_SIDE}};
    for (int end = 0; end < 2; end++)
        lf_box_add(&c.box, (lf_vec){face->region.bounds[0][end], face->region.bounds[1][end], 0});
    lf_vec extent = lf_box_extent(c.box);
    for (int d = 0; d < 2; d++) {
        double share = lf_coordinate_of(extent, d) / fmax(extent.x, extent.y);
        c.size[d] = lf_clamp(LONGEST_SIDE * share, LEAST_SIDE, LONGEST_SIDE);
    }
    return c;
}

static lf_vec to_pixels(const canvas *c, lf_vec uv)
{
    lf_vec extent = lf_box_extent(c->box);
    return (lf_vec){MARGIN + c->size[0] * (uv.x - c->box.low.x) / extent.x,
                    MARGIN + CAPTION + c->size[1] * (c->box.high.y - uv.y) / extent.y, 0};
}

static void begin_path(const canvas *c, const char *attributes)
{
    fprintf(c->file, "<path %s d=\"M", attributes);
}

static void add_point(const canvas *c, lf_vec uv)
{
    lf_vec at = to_pixels(c, uv);
    fprintf(c->file, " %.2f,%.2f", at.x, at.y);
}

static void end_path(const canvas *c, bool closed)
{
    fprintf(c->file, "%s\"/>\n", closed ? " Z" : "");
}

static void draw_lattice(const canvas *c)
{
    for (int d = 0; d < 2; d++) {
        for (size_t i = 0; i < c->face->lattice.lines[d].count; i++) {
            const lf_iso_line *line = &c->face->lattice.lines[d].at[i];
            begin_path(c, line->crease ? "stroke=\"#b0a\""
                                       : "stroke=\"#aaa\" stroke-dasharray=\"4 3\"");
            for (int end = 0; end < 2; end++)
                add_point(c, lf_uv_along(d, line->at, c->face->region.bounds[1 - d][end]));
            end_path(c, false);
        }
    }
}

static void draw_triangles(const canvas *c)
{
    for (uint32_t triangle = 0; triangle < lf_cdt_triangles(&c->face->base.cdt); triangle++) {
        if (!c->face->base.winding[triangle])
            continue;
        begin_path(c, "fill=\"#e4ecf4\" stroke=\"#57a\"");
        for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++)
            add_point(c, lf_start_of(c->face, half)->uv);
        end_path(c, true);
    }
}

/* Adds the inner points of a curved rail, counter-clockwise round its cell. */
static void add_rail(const canvas *c, const lf_cell *cell, int rail)
{
    const lf_piece *piece = cell->rails[rail].piece;
    bool backwards = cell->rails[rail].backwards != (rail == LF_TOP);
    for (int k = 1; piece && k < CURVE_STEPS; k++) {
        double x = (double)(backwards ? CURVE_STEPS - k : k) / CURVE_STEPS;
        double t = piece->t[0] + x * (piece->t[1] - piece->t[0]);
        add_point(c, lf_use_uv(c->face, lf_use_of(c->face, piece), t));
    }
}

static void draw_cell(const canvas *c, const lf_cell *cell)
{
    begin_path(c, cell->fold_rates.strained  ? "fill=\"#f4b0a8\" stroke=\"#57a\""
                  : lf_has_curved_rail(cell) ? "fill=\"#fbe9c6\" stroke=\"#57a\""
                                             : "fill=\"#cfe2f3\" stroke=\"#57a\"");
    for (int k = 0; k < 4; k++) {
        add_point(c, cell->corners[k]);
        if (k % 2 == 0)
            add_rail(c, cell, k / 2);
    }
    end_path(c, true);
}

static void draw_use(const canvas *c, const lf_edge_use *use)
{
    begin_path(c, use->edge->collapsed ? "stroke=\"#d22\" stroke-width=\"2\""
                  : use->edge->seam    ? "stroke=\"#193\" stroke-width=\"2\""
                                       : "stroke=\"#000\" stroke-width=\"2\"");
    uint32_t steps = use->pcurve->linear ? 1 : CURVE_STEPS * lf_path_spans(use->pcurve, 0, 1);
    for (uint32_t k = 0; k < steps; k++)
        add_point(c, lf_use_uv(c->face, use, use->t[0] + (use->t[1] - use->t[0]) * k / steps));
    add_point(c, use->uv[1]);
    end_path(c, false);

    for (size_t k = lf_cut_before(use->edge, use->t[0]); k <= lf_cut_before(use->edge, use->t[1]);
         k++) {
        lf_vec at = to_pixels(c, lf_use_uv(c->face, use, use->edge->cuts.at[k].t));
        fprintf(c->file, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"3\" fill=\"#000\"/>\n", at.x, at.y);
    }
}

void write_svg(FILE *file, const lf_face *face, lf_stage stage)
{
    canvas c = fit_canvas(file, face);
    double width = fmax(c.size[0] + 2 * MARGIN, LEAST_WIDTH),
           height = c.size[1] + 2 * MARGIN + CAPTION;
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\">\n"
            "<rect width=\"%.0f\" height=\"%.0f\" fill=\"#fff\"/>\n"
            "<text x=\"%d\" y=\"%d\" font-family=\"sans-serif\" font-size=\"13\">"
            "%s%s: u %.4g to %.4g, v %.4g to %.4g</text>\n"
            "<g fill=\"none\" stroke-linejoin=\"round\">\n",
            width, height, width, height, MARGIN, CAPTION, face->error ? "failed in " : "",
            lf_stage_name(stage), c.box.low.x, c.box.high.x, c.box.low.y, c.box.high.y);
    /* Refining outdates the pieces, so what it changed is shown without cells. */
    if (face->base.winding && !face->base.cells.count)
        draw_triangles(&c);
    for (size_t i = 0; face->base.winding && i < face->base.cells.count; i++)
        draw_cell(&c, &face->base.cells.at[i]);
    if (!face->base.winding)
        draw_lattice(&c);
    for (size_t u = 0; u < face->region.uses.count; u++)
        draw_use(&c, &face->region.uses.at[u]);
    fputs("</g>\n</svg>\n", file);
}
