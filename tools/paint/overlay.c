#include "paint/overlay.h"

#include "headless.h"
#include "paint/glyphs.h"
#include "print.h"
#include "tool_shaders.h"

#include <math.h>
#include <stdlib.h>

enum { TEXT_PIXELS = 14, LINE_PIXELS = 20, BASELINE_PIXELS = 15 }; /* at a density of 1 */
enum { ATLAS_SIDE = 1024, MOST_GLYPHS = 512, QUAD_CORNERS = 6, MOST_CORNERS = QUAD_CORNERS * 1024 };

typedef struct corner {
    float place[4];
    unsigned char color[4];
} corner;

typedef struct placed_glyph {
    uint32_t code;
    glyph glyph; /* without its pixels */
    int x, y;    /* in the atlas */
} placed_glyph;

struct overlay {
    GLuint program, array, buffer, atlas;
    typeface *typeface;
    float density;
    /* The atlas is filled in rows. Its first texel is solid, for rectangles. */
    placed_glyph glyphs[MOST_GLYPHS];
    int glyph_count, row_end, row_top, row_bottom;
    corner corners[MOST_CORNERS];
    int corner_count;
};

overlay *overlay_create(void)
{
    overlay *o = calloc(1, sizeof *o);
    if (!o) {
        complain("out of memory");
        return NULL;
    }
    o->typeface = typeface_open();
    o->program = link_program(&(program_desc){.vertex = (const char *)shader_overlay_vert,
                                              .fragment = (const char *)shader_overlay_frag});
    glGenTextures(1, &o->atlas);
    glBindTexture(GL_TEXTURE_2D, o->atlas);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_R8, ATLAS_SIDE, ATLAS_SIDE);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, "\xFF");
    glGenBuffers(1, &o->buffer);
    glGenVertexArrays(1, &o->array);
    glBindVertexArray(o->array);
    glVertexAttribFormat(0, 4, GL_FLOAT, GL_FALSE, offsetof(corner, place));
    glVertexAttribFormat(1, 4, GL_UNSIGNED_BYTE, GL_TRUE, offsetof(corner, color));
    for (GLuint location = 0; location < 2; location++) {
        glBindVertexBuffer(location, o->buffer, 0, sizeof(corner));
        glEnableVertexAttribArray(location);
    }
    return o;
}

void overlay_destroy(overlay *o)
{
    if (!o)
        return;
    typeface_close(o->typeface);
    glDeleteProgram(o->program);
    glDeleteVertexArrays(1, &o->array);
    glDeleteBuffers(1, &o->buffer);
    glDeleteTextures(1, &o->atlas);
    free(o);
}

static void flush(overlay *o)
{
    glBindBuffer(GL_ARRAY_BUFFER, o->buffer);
    glBufferData(GL_ARRAY_BUFFER, o->corner_count * (GLsizeiptr)sizeof(corner), o->corners,
                 GL_STREAM_DRAW);
    glDrawArrays(GL_TRIANGLES, 0, o->corner_count);
    o->corner_count = 0;
}

static void empty_atlas(overlay *o)
{
    o->glyph_count = o->row_top = 0;
    o->row_end = o->row_bottom = 1;
}

float overlay_begin(overlay *o, const int size[2], float density)
{
    if (density != o->density)
        empty_atlas(o);
    o->density = density;
    glUseProgram(o->program);
    glUniform2f(0, (float)size[0], (float)size[1]);
    glBindVertexArray(o->array);
    glBindTexture(GL_TEXTURE_2D, o->atlas);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    return roundf(LINE_PIXELS * density);
}

void overlay_end(overlay *o)
{
    flush(o);
    glDisable(GL_BLEND);
    glUseProgram(0); /* so that it can be deleted */
}

/* `from` and `size` are as a corner's place. */
static void add_quad(overlay *o, const float from[4], const float size[4], uint32_t color)
{
    static const float steps[QUAD_CORNERS][2] = {{0, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 0}, {1, 1}};
    if (o->corner_count == MOST_CORNERS)
        flush(o);
    for (int n = 0; n < QUAD_CORNERS; n++) {
        corner *c = &o->corners[o->corner_count++];
        for (int k = 0; k < 4; k++) {
            c->place[k] = from[k] + steps[n][k % 2] * size[k];
            c->color[k] = (unsigned char)(color >> (24 - 8 * k));
        }
    }
}

void overlay_rectangle(overlay *o, float x, float y, float width, float height, uint32_t color)
{
    add_quad(o, (float[]){roundf(x), roundf(y), 0.5F, 0.5F},
             (float[]){roundf(width), roundf(height), 0, 0}, color);
}

void overlay_line(overlay *o, const float from[2], const float to[2], float width, uint32_t color)
{
    const float length = hypotf(to[0] - from[0], to[1] - from[1]);
    if (!(length > 0))
        return;
    /* It is a rectangle along x from 0 to 1, which is then put in place. */
    add_quad(o, (float[]){0, -width / length / 2, 0.5F, 0.5F}, (float[]){1, width / length, 0, 0},
             color);
    for (corner *c = o->corners + o->corner_count - QUAD_CORNERS; c < o->corners + o->corner_count;
         c++) {
        const float along = c->place[0], across = c->place[1];
        c->place[0] = from[0] + along * (to[0] - from[0]) - across * (to[1] - from[1]);
        c->place[1] = from[1] + along * (to[1] - from[1]) + across * (to[0] - from[0]);
    }
}

static const placed_glyph *find_glyph(overlay *o, uint32_t code)
{
    for (int i = 0; i < o->glyph_count; i++)
        if (o->glyphs[i].code == code)
            return &o->glyphs[i];
    glyph g = typeface_render(o->typeface, code, (unsigned)lroundf(TEXT_PIXELS * o->density));
    if (g.width >= ATLAS_SIDE || g.height >= ATLAS_SIDE)
        g.width = g.height = 0;
    if (o->row_end + g.width > ATLAS_SIDE) {
        o->row_end = 0;
        o->row_top = o->row_bottom;
    }
    if (o->glyph_count == MOST_GLYPHS || o->row_top + g.height > ATLAS_SIDE) {
        flush(o);
        empty_atlas(o);
    }
    placed_glyph *placed = &o->glyphs[o->glyph_count++];
    *placed = (placed_glyph){code, g, o->row_end, o->row_top};
    o->row_end += g.width;
    if (o->row_bottom < o->row_top + g.height)
        o->row_bottom = o->row_top + g.height;
    glPixelStorei(GL_UNPACK_ROW_LENGTH, g.pitch);
    glTexSubImage2D(GL_TEXTURE_2D, 0, placed->x, placed->y, g.width, g.height, GL_RED,
                    GL_UNSIGNED_BYTE, g.pixels);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    return placed;
}

static const placed_glyph *take_glyph(overlay *o, const char **text)
{
    const uint32_t replacement = 0xFFFD;
    uint32_t code;
    const int length = read_character(*text, &code);
    *text += length ? length : 1;
    return find_glyph(o, length ? code : replacement);
}

float overlay_width(overlay *o, const char *text)
{
    float width = 0;
    while (*text)
        width += take_glyph(o, &text)->glyph.advance;
    return width;
}

void overlay_text(overlay *o, float x, float y, float right, const char *text, uint32_t color)
{
    float baseline = roundf(y + BASELINE_PIXELS * o->density);
    while (*text) {
        const placed_glyph *placed = take_glyph(o, &text);
        const glyph *g = &placed->glyph;
        float width = (float)g->width, height = (float)g->height;
        if (x + g->advance > right)
            return;
        add_quad(o,
                 (float[]){roundf(x) + (float)g->left, baseline - (float)g->top, (float)placed->x,
                           (float)placed->y},
                 (float[]){width, height, width, height}, color);
        x += g->advance;
    }
}
