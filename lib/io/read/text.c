#include "io/read/text.h"

#include "unpack/names.h"

#include <stdlib.h>

typedef struct encoding {
    size_t width; /* of a code unit */
    bool big_endian;
} encoding;

/* Model files start with ASCII or a byte-order mark, so the zeros tell the encoding. */
static encoding detect(const unsigned char *b, size_t size)
{
    if (size >= 4 && !b[0] && !b[1])
        return (encoding){4, true};
    if (size >= 4 && !b[2] && !b[3])
        return (encoding){4, false};
    if (size >= 2 && (!b[0] || (b[0] == 0xFE && b[1] == 0xFF)))
        return (encoding){2, true};
    if (size >= 2 && (!b[1] || (b[0] == 0xFF && b[1] == 0xFE)))
        return (encoding){2, false};
    return (encoding){1, false};
}

static uint32_t read_unit(const unsigned char *b, encoding e)
{
    uint32_t unit = 0;
    for (size_t k = 0; k < e.width; k++)
        unit = unit << 8 | b[e.big_endian ? k : e.width - 1 - k];
    return unit;
}

/* A byte that is not UTF-8 is taken as Latin-1: only names and comments can hold one. */
static uint32_t read_character(const unsigned char **at, const unsigned char *end, encoding e)
{
    const unsigned char *b = *at;
    uint32_t c = read_unit(b, e);
    *at += e.width;
    if (e.width == 2 && c >> 10 == 0x36 && end - b >= 4 && read_unit(b + 2, e) >> 10 == 0x37) {
        *at += 2;
        return 0x10000 + ((c & 1023) << 10 | (read_unit(b + 2, e) & 1023));
    }
    uint32_t whole = c;
    const size_t length =
        e.width > 1 ? 0 : lf_read_utf8((const char *)b, (size_t)(end - b), &whole);
    *at += length ? length - 1 : 0;
    return length ? whole : c;
}

/* What word processors and other systems put for a line end, a space or a minus. */
static uint32_t plain(uint32_t c)
{
    if (c == '\r' || c == 0x2028 || c == 0x2029)
        return '\n';
    if (c == '\t' || c == '\v' || c == '\f' || c == 0x1A || c == 0xA0 || c == 0x202F ||
        c == 0x3000 || c == 0xFEFF || (c >= 0x2000 && c <= 0x200B))
        return ' ';
    return c == 0x2212 ? '-' : c;
}

lf_text lf_text_decode(lf_io_model *model)
{
    const unsigned char *at = model->bytes, *end = at + model->size;
    encoding e = detect(at, model->size);
    size_t wide = 0;
    for (size_t i = 0; i < model->size; i++)
        wide += at[i] >= 0x80 || e.width > 1;
    char *start = lf_arena_alloc(&model->scratch, model->size + wide + 2, 1), *out = start;
    uint32_t line = 1, last = 0;
    while ((size_t)(end - at) >= e.width) {
        if (e.width == 1 && *at >= ' ' && *at < 0x80) { /* most characters need nothing */
            last = *at;
            *out++ = (char)*at++;
            continue;
        }
        uint32_t raw = read_character(&at, end, e), c = plain(raw);
        if (c < ' ' && c != '\n')
            lf_bad_line(model, line, "this is not a text file: it has the control character 0x%02X",
                        c);
        if (raw != '\n' || last != '\r') {
            out = lf_write_utf8(out, c);
            line += c == '\n';
        }
        last = raw;
    }
    if (at != end)
        lf_bad_line(model, line, "the file ends in the middle of a character");
    *out = '\n';
    return (lf_text){.model = model, .next = start, .next_line = 1, .line = 1};
}

static bool is_blank(const char *at)
{
    return *at == ' ' || *at == '\n' || (*at == '\\' && at[1 + strspn(at + 1, " ")] == '\n');
}

bool lf_next_line(lf_text *text)
{
    while (*text->next) {
        const char *start = text->next, *end = start;
        uint32_t line = text->next_line;
        for (;; end++) {
            end += strcspn(end, "\\#\n");
            if (*end != '\\')
                break;
            if (is_blank(end) && strchr(end, '\n')[1]) {
                end = strchr(end, '\n');
                text->next_line++;
            }
        }
        text->next = strchr(end, '\n') + 1;
        text->next_line++;
        while (start < end && is_blank(start))
            start++;
        if (start < end && strncmp(start, "//", 2) != 0) {
            text->line = line;
            text->at = start;
            text->end = end;
            return true;
        }
    }
    return false;
}

static bool ends_word(const char *at, const char *separators)
{
    for (const char *separator = separators; *separator; separator++)
        if (*at == *separator)
            return true;
    return is_blank(at);
}

lf_word lf_next_word(lf_text *text, const char *separators)
{
    while (text->at < text->end && ends_word(text->at, separators))
        text->at++;
    const char *start = text->at;
    while (text->at < text->end && !ends_word(text->at, separators))
        text->at++;
    if (text->at - start >= 2 && start[0] == '/' && start[1] == '/')
        start = text->at = text->end;
    return (lf_word){start, (int)(text->at - start)};
}

bool lf_word_is(lf_word word, const char *string)
{
    return (size_t)word.length == strlen(string) && !memcmp(word.at, string, (size_t)word.length);
}

bool lf_parse_number(lf_word word, double *value)
{
    char digits[400], *end;
    if (word.length < 1 || word.length >= (int)sizeof digits)
        return false;
    for (int i = 0; i < word.length; i++) {
        bool is_digit = word.at[i] >= '0' && word.at[i] <= '9';
        if (!is_digit && !strchr("+-.eEdD", word.at[i]))
            return false;
        digits[i] = word.at[i];
        if (digits[i] == 'd' || digits[i] == 'D') /* Fortran's exponent */
            digits[i] = 'e';
    }
    digits[word.length] = '\0';
    *value = strtod(digits, &end);
    return !*end;
}

double lf_number(lf_text *text, lf_word word)
{
    double value;
    if (!word.length)
        lf_bad_line(text->model, text->line, "a number is missing");
    if (!lf_parse_number(word, &value))
        lf_bad_line(text->model, text->line, "\"%.*s\" is not a number%s", LF_SHOW(word),
                    memchr(word.at, ',', (size_t)word.length)
                        ? "; if that is a decimal comma, write a point"
                        : "");
    if (!(fabs(value) <= LF_MAX_COORDINATE))
        lf_bad_line(text->model, text->line, "%.*s is larger than the limit of %g", LF_SHOW(word),
                    LF_MAX_COORDINATE);
    return value;
}
