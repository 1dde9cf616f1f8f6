#include "print.h"

#include <stdarg.h>
#include <time.h>

/* The length of the printable character at `c`, or 0. */
static int printable(const unsigned char *c)
{
    if (*c < 0x80)
        return *c >= ' ' && *c != 127;
    int length = *c < 0xC2 || *c > 0xF4 ? 0 : *c < 0xE0 ? 2 : *c < 0xF0 ? 3 : 4;
    unsigned code = *c & 0x7FU >> length;
    for (int k = 1; k < length; k++) {
        if (c[k] >> 6 != 2)
            return 0;
        code = code << 6 | (c[k] & 63);
    }
    unsigned least = length == 2 ? 0xA0 : length == 3 ? 0x800 : 0x10000;
    return code >= least && code <= 0x10FFFF && code >> 11 != 0x1B ? length : 0;
}

static void print_escaped(FILE *file, const char *text, int json)
{
    for (const unsigned char *c = (const unsigned char *)text; *c;) {
        int length = json && (*c == '"' || *c == '\\') ? 0 : printable(c);
        if (length)
            fwrite(c, 1, (size_t)length, file);
        else
            fprintf(file, json ? "\\u%04x" : "\\x%02x", *c);
        c += length ? length : 1;
    }
}

void print_text(FILE *file, const char *text)
{
    print_escaped(file, text, 0);
}

void print_json_text(const char *text)
{
    putchar('"');
    print_escaped(stdout, text, 1);
    putchar('"');
}

void complain(const char *format, ...)
{
    char text[2000];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    fputs("loft: ", stderr);
    print_text(stderr, text);
    fputc('\n', stderr);
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
