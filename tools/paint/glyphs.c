#include "paint/glyphs.h"

#include "platform/fonts.h"
#include "print.h"

#include <ft2build.h>
#include <stdlib.h>
#include FT_FREETYPE_H

enum { MOST_FONTS = 16 };

struct typeface {
    FT_Library library;
    FT_Face fonts[MOST_FONTS];
    int count;
};

static FT_Face font_with(typeface *t, uint32_t code)
{
    for (int i = 0; i < t->count; i++)
        if (FT_Get_Char_Index(t->fonts[i], code))
            return t->fonts[i];
    font_file file;
    for (int attempt = 0; t->count < MOST_FONTS && suggest_font(code, attempt, &file); attempt++) {
        FT_Face font;
        if (FT_New_Face(t->library, file.path, file.index, &font) != 0)
            continue;
        if (FT_IS_SCALABLE(font) && FT_Get_Char_Index(font, code))
            return t->fonts[t->count++] = font;
        FT_Done_Face(font);
    }
    return t->fonts[0];
}

typeface *typeface_open(void)
{
    typeface *t = calloc(1, sizeof *t);
    if (t && FT_Init_FreeType(&t->library) == 0 && font_with(t, 'a'))
        return t;
    complain("warning: the system has no font, so the window shows no text");
    typeface_close(t);
    return NULL;
}

void typeface_close(typeface *t)
{
    if (t && t->library)
        FT_Done_FreeType(t->library);
    free(t);
}

glyph typeface_render(typeface *t, uint32_t code, unsigned pixels)
{
    const float units_a_pixel = 64;
    FT_Face font = t ? font_with(t, code) : NULL;
    if (!font || FT_Set_Pixel_Sizes(font, 0, pixels) != 0 ||
        FT_Load_Char(font, code, FT_LOAD_RENDER | FT_LOAD_NO_BITMAP | FT_LOAD_TARGET_LIGHT) != 0)
        return (glyph){0};
    FT_GlyphSlot slot = font->glyph;
    return (glyph){.width = (int)slot->bitmap.width,
                   .height = (int)slot->bitmap.rows,
                   .pitch = slot->bitmap.pitch,
                   .left = slot->bitmap_left,
                   .top = slot->bitmap_top,
                   .advance = (float)slot->advance.x / units_a_pixel,
                   .pixels = slot->bitmap.buffer};
}
