#include "platform/encodings.h"

#include <iconv.h>

// NOLINTBEGIN(performance-no-int-to-ptr): an iconv_t is a pointer on some systems

bool lf_open_encoding(const char *name, intptr_t *encoding)
{
    *encoding = *name ? (intptr_t)iconv_open("UTF-32LE", name) : -1; /* "" would be the locale's */
    return *encoding != -1;
}

void lf_close_encoding(intptr_t encoding)
{
    iconv_close((iconv_t)encoding);
}

bool lf_decode_character(intptr_t encoding, const char *bytes, size_t size, uint32_t *code)
{
    unsigned char wide[4] = {0};
    char *in = (char *)bytes, *out = (char *)wide;
    size_t room = sizeof wide;
    iconv((iconv_t)encoding, NULL, NULL, NULL, NULL);
    iconv((iconv_t)encoding, &in, &size, &out, &room);
    iconv((iconv_t)encoding, NULL, NULL, &out, &room); /* some hold a letter back for an accent */
    *code = (uint32_t)wide[0] | (uint32_t)wide[1] << 8 | (uint32_t)wide[2] << 16;
    return !size && !room;
}

// NOLINTEND(performance-no-int-to-ptr)
