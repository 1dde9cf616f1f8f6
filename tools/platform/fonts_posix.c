#include "platform/fonts.h"

#include <fontconfig/fontconfig.h>
#include <stdio.h>

bool suggest_font(uint32_t character, int attempt, font_file *font)
{
    FcPattern *wanted = attempt ? NULL : FcNameParse((const FcChar8 *)"sans-serif:outline=true");
    if (!wanted)
        return false;
    FcCharSet *characters = FcCharSetCreate();
    FcCharSetAddChar(characters, character);
    FcPatternAddCharSet(wanted, FC_CHARSET, characters);
    FcCharSetDestroy(characters);
    FcConfigSubstitute(NULL, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    FcResult result;
    FcPattern *best = FcFontMatch(NULL, wanted, &result);
    FcChar8 *path;
    bool found = best && FcPatternGetString(best, FC_FILE, 0, &path) == FcResultMatch &&
                 FcPatternGetInteger(best, FC_INDEX, 0, &font->index) == FcResultMatch;
    if (found)
        snprintf(font->path, sizeof font->path, "%s", (const char *)path);
    if (best)
        FcPatternDestroy(best);
    FcPatternDestroy(wanted);
    return found;
}
