#include "unpack/names.h"

#include "base/error.h"
#include "platform/encodings.h"

enum { REPLACEMENT = 0xFFFD, MOST_BYTES_A_CHARACTER = 4 };

static bool is_character(uint32_t code)
{
    return code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000);
}

char *lf_write_utf8(char *out, uint32_t code)
{
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    code = is_character(code) ? code : REPLACEMENT;
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[more] | code >> 6 * more);
    while (more--)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return out;
}

size_t lf_read_utf8(const char *bytes, size_t size, uint32_t *code)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *at = (const unsigned char *)bytes;
    const size_t more = *at < 0x80 ? 0 : *at < 0xE0 ? 1 : *at < 0xF0 ? 2 : 3;
    *code = more ? *at & (0x3FU >> more) : *at;
    if (more && (*at < 0xC0 || *at > 0xF4 || size <= more))
        return 0;
    for (size_t k = 1; k <= more; k++) {
        if ((at[k] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (at[k] & 0x3FU);
    }
    return *code >= least[more] && is_character(*code) ? more + 1 : 0;
}

bool lf_is_utf8(const char *bytes, size_t size)
{
    uint32_t code;
    size_t length = 1;
    for (size_t k = 0; k < size && length; k += length)
        length = (unsigned char)bytes[k] < 0x80 ? 1 : lf_read_utf8(bytes + k, size - k, &code);
    return length != 0;
}

loft_status lf_open_decoder(lf_name_decoder *decoder, const char *encoding, loft_error *error)
{
    *decoder = (lf_name_decoder){0};
    if (encoding && !lf_open_encoding(encoding, &decoder->encoding))
        return LF_REFUSE(error, "the system knows no encoding \"%.60s\"", encoding);
    decoder->is_chosen = encoding != NULL;
    return LOFT_OK;
}

void lf_close_decoder(lf_name_decoder *decoder)
{
    if (decoder->is_chosen)
        lf_close_encoding(decoder->encoding);
    decoder->is_chosen = false;
}

static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t from_80[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_80[byte - 0x80] : byte;
}

/* Gives its length. ASCII stays, although Shift-JIS has a yen sign for the backslash of escapes. */
static size_t read_legacy(const lf_name_decoder *decoder, const char *bytes, size_t size,
                          uint32_t *code)
{
    *code = from_windows_1252((unsigned char)*bytes);
    if (!decoder->is_chosen || *code < 0x80)
        return 1;
    for (size_t length = 1; length <= size && length <= MOST_BYTES_A_CHARACTER; length++)
        if (lf_decode_character(decoder->encoding, bytes, length, code) &&
            (length > 1 || *code <= 0xFFFF))
            return length;
    *code = REPLACEMENT;
    return 1;
}

size_t lf_decode_name(lf_name_decoder *decoder, bool file_is_legacy, const char *bytes, size_t size,
                      char *utf8)
{
    const bool is_legacy = (decoder->is_chosen && file_is_legacy) || !lf_is_utf8(bytes, size);
    decoder->has_guessed |= is_legacy && !decoder->is_chosen;
    char *out = utf8;
    for (size_t k = 0; k < size;) {
        uint32_t code;
        k += is_legacy ? read_legacy(decoder, bytes + k, size - k, &code)
                       : lf_read_utf8(bytes + k, size - k, &code);
        out = lf_write_utf8(out, code ? code : REPLACEMENT);
    }
    return (size_t)(out - utf8);
}
