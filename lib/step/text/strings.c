/* STEP's strings as UTF-8. */
#include "step/text.h"

enum { REPLACEMENT = 0xFFFD, MOST_BYTES_A_BYTE = 3 };

typedef struct decoder {
    const unsigned char *at, *end;
    unsigned char *out;
} decoder;

static void put(decoder *d, uint32_t code)
{
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    if (!code || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        code = REPLACEMENT;
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *d->out++ = (unsigned char)(leads[more] | code >> 6 * more);
    while (more--)
        *d->out++ = (unsigned char)(0x80 | (code >> 6 * more & 0x3F));
}

/* The bytes of the valid UTF-8 character that starts here, or 0. */
static size_t utf8_length(const unsigned char *at, const unsigned char *end)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    size_t more = *at < 0x80 ? 0 : *at < 0xE0 ? 1 : *at < 0xF0 ? 2 : 3;
    if (!more)
        return 1;
    if (*at < 0xC0 || *at > 0xF4 || (size_t)(end - at) <= more)
        return 0;
    uint32_t code = *at & (0x3FU >> more);
    for (size_t k = 1; k <= more; k++) {
        if ((at[k] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[k] & 0x3FU);
    }
    return code >= least[more] && code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000) ? more + 1
                                                                                        : 0;
}

static bool is_utf8(const unsigned char *at, const unsigned char *end)
{
    for (size_t length = 1; at < end; at += length)
        if (!(length = utf8_length(at, end)))
            return false;
    return true;
}

static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t from_80[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_80[byte - 0x80] : byte;
}

static bool take(decoder *d, const char *text)
{
    size_t length = strlen(text);
    bool is_there = (size_t)(d->end - d->at) >= length && !memcmp(d->at, text, length);
    d->at += is_there ? length : 0;
    return is_there;
}

static bool take_hex(decoder *d, int digits, uint32_t *code)
{
    static const char hex[] = "0123456789abcdef";
    *code = 0;
    for (int k = 0; k < digits; k++) {
        const char *digit = d->end - d->at > k ? strchr(hex, d->at[k] | 0x20) : NULL;
        if (!digit)
            return false;
        *code = *code << 4 | (uint32_t)(digit - hex);
    }
    d->at += digits;
    return true;
}

/* After \X2\ or \X4\. The first may hold UTF-16's pairs. */
static void decode_run(decoder *d, int digits)
{
    for (uint32_t code, low; take_hex(d, digits, &code); put(d, code)) {
        decoder ahead = *d;
        if (code >> 10 == 0xD800 >> 10 && take_hex(&ahead, digits, &low) &&
            low >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
            d->at = ahead.at;
        }
    }
    take(d, "\\X0\\");
}

/* Gives false if none starts here. A lone backslash, as in a path, stays. */
static bool decode_escape(decoder *d)
{
    const decoder before = *d;
    uint32_t code;
    if (take(d, "''") || take(d, "\\\\")) {
        put(d, d->at[-1]);
    } else if (take(d, "\\X2\\") || take(d, "\\X4\\")) {
        decode_run(d, d->at[-2] == '2' ? 4 : 8);
    } else if (take(d, "\\X\\") && take_hex(d, 2, &code)) {
        put(d, code);
    } else if (*d = before, take(d, "\\S\\") && d->at < d->end) {
        code = *d->at;
        d->at += !take(d, "''");
        put(d, code | 0x80);
    } else {
        *d = before;
        return take(d, "\\PA\\");
    }
    return true;
}

const char *lf_decode_string(lf_arena *arena, const lf_value *string, bool *is_legacy)
{
    unsigned char *text = lf_arena_alloc(arena, string->count + (size_t)1, MOST_BYTES_A_BYTE + 1);
    unsigned char *joined = text + (size_t)MOST_BYTES_A_BYTE * string->count + 1;
    decoder d = {joined, joined, text};
    for (uint32_t k = 0; k < string->count; k++) /* the ends of lines are no part of it */
        if (string->text[k] != '\n' && string->text[k] != '\r')
            joined[d.end++ - joined] = (unsigned char)string->text[k];
    const bool is_raw_utf8 = is_utf8(d.at, d.end);
    *is_legacy |= !is_raw_utf8;
    while (d.at < d.end) {
        if (decode_escape(&d))
            continue;
        unsigned char byte = *d.at++;
        if (is_raw_utf8 && byte)
            *d.out++ = byte;
        else
            put(&d, from_windows_1252(byte));
    }
    return (const char *)text;
}
