#include "print.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ESCAPED = 7 }; /* bytes that one character becomes, with a terminator */

int read_character(const char *text, uint32_t *code)
{
    const unsigned char *c = (const unsigned char *)text;
    *code = *c;
    if (*c < 0x80)
        return *c >= ' ' && *c != 127;
    int length = *c < 0xC2 || *c > 0xF4 ? 0 : *c < 0xE0 ? 2 : *c < 0xF0 ? 3 : 4;
    *code = *c & 0x7FU >> length;
    for (int k = 1; k < length; k++) {
        if (c[k] >> 6 != 2)
            return 0;
        *code = *code << 6 | (c[k] & 63);
    }
    uint32_t least = length == 2 ? 0xA0 : length == 3 ? 0x800 : 0x10000;
    return *code >= least && *code <= 0x10FFFF && *code >> 11 != 0x1B ? length : 0;
}

/* Writes the first character of a text, and gives the rest. */
static const char *escape(const char *text, bool json, char *escaped)
{
    uint32_t code;
    int length = json && (*text == '"' || *text == '\\') ? 0 : read_character(text, &code);
    if (length)
        snprintf(escaped, MOST_ESCAPED, "%.*s", length, text);
    else
        snprintf(escaped, MOST_ESCAPED, json ? "\\u%04x" : "\\x%02x", (unsigned char)*text);
    return text + (length ? length : 1);
}

static void print_escaped(FILE *file, const char *text, bool json)
{
    while (*text) {
        char escaped[MOST_ESCAPED];
        text = escape(text, json, escaped);
        fputs(escaped, file);
    }
}

void print_text(FILE *file, const char *text)
{
    print_escaped(file, text, false);
}

void print_json_text(const char *text)
{
    putchar('"');
    print_escaped(stdout, text, true);
    putchar('"');
}

/* A long text, such as a list of files, takes several writes. */
static void write_line(const char *text)
{
    char line[4096] = "loft: ";
    size_t length = strlen(line);
    for (const char *rest = text; *rest; length += strlen(line + length)) {
        if (length + MOST_ESCAPED >= sizeof line) {
            fwrite(line, 1, length, stderr);
            length = 0;
        }
        rest = escape(rest, false, line + length);
    }
    line[length++] = '\n';
    fwrite(line, 1, length, stderr);
}

void complain(const char *format, ...)
{
    char start[2000];
    va_list values;
    va_start(values, format);
    const int length = vsnprintf(start, sizeof start, format, values);
    va_end(values);
    char *whole = length >= (int)sizeof start ? malloc((size_t)length + 1) : NULL;
    va_start(values, format);
    if (whole)
        vsnprintf(whole, (size_t)length + 1, format, values);
    va_end(values);
    write_line(whole ? whole : start);
    free(whole);
}

char *format_text(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    int length = vsnprintf(NULL, 0, format, values);
    va_end(values);
    char *text = length < 0 ? NULL : malloc((size_t)length + 1);
    va_start(values, format);
    if (text)
        vsnprintf(text, (size_t)length + 1, format, values);
    va_end(values);
    return text;
}

bool same_word(const char *a, const char *b)
{
    while (*a && tolower((unsigned char)*a) == tolower((unsigned char)*b)) {
        a++;
        b++;
    }
    return !*a && !*b;
}
