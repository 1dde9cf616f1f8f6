/* STEP's strings as UTF-8. */
#include "step/text.h"

enum { REPLACEMENT = 0xFFFD };

typedef struct decoder {
    const char *at, *end;
    char *out;
} decoder;

static void put(decoder *d, uint32_t code)
{
    d->out = lf_write_utf8(d->out, code ? code : REPLACEMENT);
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
        const char *digit =
            d->end - d->at > k && d->at[k] >= '0' ? strchr(hex, d->at[k] | 0x20) : NULL;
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
        *d->out++ = d->at[-1];
    } else if (take(d, "\\X2\\") || take(d, "\\X4\\")) {
        decode_run(d, d->at[-2] == '2' ? 4 : 8);
    } else if (take(d, "\\X\\") && take_hex(d, 2, &code)) {
        put(d, code);
    } else if (*d = before, take(d, "\\S\\") && d->at < d->end && !(*d->at & 0x80)) {
        code = (uint32_t)*d->at;
        d->at += !take(d, "''");
        put(d, code | 0x80);
    } else {
        *d = before;
        return take(d, "\\PA\\");
    }
    return true;
}

/* The raw bytes come first, since a character's second byte may look like a backslash. */
const char *lf_decode_string(lf_arena *arena, const lf_value *string, lf_name_decoder *names,
                             bool file_is_legacy)
{
    char *joined = lf_arena_alloc_unset(arena, string->count + (size_t)1, 1);
    size_t size = 0;
    for (uint32_t k = 0; k < string->count; k++) /* the ends of lines are no part of it */
        if (string->text[k] != '\n' && string->text[k] != '\r')
            joined[size++] = string->text[k];
    char *text = lf_arena_alloc_unset(arena, size + 1, LF_MOST_UTF8_A_BYTE);
    size = lf_decode_name(names, file_is_legacy, joined, size, text);

    decoder d = {text, text + size, text}; /* no escape is shorter than what it stands for */
    while (d.at < d.end)
        if (!decode_escape(&d))
            *d.out++ = *d.at++;
    *d.out = '\0';
    return text;
}
