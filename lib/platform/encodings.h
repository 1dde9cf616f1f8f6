/* The system's converter of text. encodings_posix.c and encodings_windows.c each define all of it.
 */
#ifndef LF_ENCODINGS_H
#define LF_ENCODINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Gives false if the system knows no encoding of that name. */
bool lf_open_encoding(const char *name, intptr_t *encoding);
void lf_close_encoding(intptr_t encoding);

/* Gives false unless those bytes are just one character. */
bool lf_decode_character(intptr_t encoding, const char *bytes, size_t size, uint32_t *code);

#endif
