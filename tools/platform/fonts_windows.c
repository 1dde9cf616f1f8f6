#include "platform/fonts.h"

#include <stdio.h>
#include <stdlib.h>

/* Windows has these: for Latin, Greek and Cyrillic first, then Chinese, Japanese, Korean, Indic,
 * Thai. */
bool suggest_font(uint32_t character, int attempt, font_file *font)
{
    static const char *const names[] = {"segoeui.ttf", "arial.ttf",    "tahoma.ttf",
                                        "msyh.ttc",    "YuGothR.ttc",  "malgun.ttf",
                                        "Nirmala.ttf", "LeelawUI.ttf", "seguisym.ttf"};
    (void)character;
    if ((size_t)attempt >= sizeof names / sizeof *names)
        return false;
    const char *folder = getenv("WINDIR");
    snprintf(font->path, sizeof font->path, "%s\\Fonts\\%s", folder ? folder : "C:\\Windows",
             names[attempt]);
    font->index = 0;
    return true;
}
