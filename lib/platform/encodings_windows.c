#include "platform/encodings.h"

#define WIN32_LEAN_AND_MEAN
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

/* Windows has numbers for its code pages, and no names. These are in lower case, with only their
 * letters and digits. A name that goes on with a number adds that to the page. */
static const struct {
    const char *name;
    UINT page;
    bool has_number;
} names[] = {{"cp", 0, true},          {"windows", 0, true},      {"iso8859", 28590, true},
             {"latin1", 28591, false}, {"latin2", 28592, false},  {"gbk", 936, false},
             {"gb2312", 936, false},   {"gb18030", 54936, false}, {"shiftjis", 932, false},
             {"sjis", 932, false},     {"eucjp", 20932, false},   {"euckr", 949, false},
             {"big5", 950, false},     {"koi8r", 20866, false},   {"koi8u", 21866, false},
             {"utf8", CP_UTF8, false}};

bool lf_open_encoding(const char *name, intptr_t *encoding)
{
    char plain[32] = "";
    for (size_t length = 0; *name && length + 1 < sizeof plain; name++)
        if (isalnum((unsigned char)*name))
            plain[length++] = (char)tolower((unsigned char)*name);
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        const size_t length = strlen(names[k].name);
        if (strncmp(plain, names[k].name, length) != 0)
            continue;
        char *rest = plain + length;
        const UINT number = names[k].has_number ? strtoul(plain + length, &rest, 10) : 0;
        *encoding = (intptr_t)names[k].page + (intptr_t)number;
        if (!*rest && *encoding && IsValidCodePage((UINT)*encoding))
            return true;
    }
    return false;
}

void lf_close_encoding(intptr_t encoding)
{
    (void)encoding;
}

bool lf_decode_character(intptr_t encoding, const char *bytes, size_t size, uint32_t *code)
{
    wchar_t wide[2] = {0};
    const int units =
        MultiByteToWideChar((UINT)encoding, MB_ERR_INVALID_CHARS, bytes, (int)size, wide, 2);
    const bool is_pair = units == 2 && IS_HIGH_SURROGATE(wide[0]);
    *code = is_pair ? 0x10000U + ((wide[0] & 0x3FFU) << 10 | (wide[1] & 0x3FFU)) : wide[0];
    return units == 1 || is_pair;
}
