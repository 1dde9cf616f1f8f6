/* Names from CAD files, whose bytes are UTF-8 or of some older code page, as UTF-8. */
#ifndef LF_NAMES_H
#define LF_NAMES_H

#include <loft/base.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { LF_MOST_UTF8_A_BYTE = 3 };
#define LF_GUESSED_ENCODING_NOTE "some of its names are not UTF-8, and are read as Windows-1252"

typedef struct lf_name_decoder {
    bool is_chosen; /* the host has named an encoding */
    intptr_t encoding;
    bool has_guessed; /* some name was taken for Windows-1252 */
} lf_name_decoder;

/* `encoding` may be NULL. Errors: ARGUMENT if the system does not know it. */
loft_status lf_open_decoder(lf_name_decoder *decoder, const char *encoding, loft_error *error);
void lf_close_decoder(lf_name_decoder *decoder);

/* Gives the length of what it writes, which has no terminator. A short name in a code page may be
 * valid UTF-8 by chance, so a chosen encoding is used for all if `file_is_legacy`: the file has
 * some text that is not UTF-8. */
size_t lf_decode_name(lf_name_decoder *decoder, bool file_is_legacy, const char *bytes, size_t size,
                      char *utf8);

bool lf_is_utf8(const char *bytes, size_t size);
/* Gives the length of the valid character that starts the bytes, or 0. */
size_t lf_read_utf8(const char *bytes, size_t size, uint32_t *code);
/* Gives the end of what it writes. What is no character becomes U+FFFD. */
char *lf_write_utf8(char *out, uint32_t code);

#ifdef __cplusplus
}
#endif

#endif
