/* Printing text that may come from a file. It stays text: control characters and bytes that are
 * not UTF-8 never reach a terminal or a JSON reader. */
#ifndef PRINT_H
#define PRINT_H

#include "base/error.h"

#include <stdio.h>

/* The length of the printable character that `text` starts with, or 0 if it starts with none. */
int read_character(const char *text, uint32_t *code);

void print_text(FILE *file, const char *text);
/* With its quotes. */
void print_json_text(const char *text);

/* "loft: message" on stderr, in one write, so that the lines of workers do not mix. */
void complain(const char *format, ...) LF_PRINTF(1, 2);

/* New text, which the caller frees; or NULL for want of memory. */
char *format_text(const char *format, ...) LF_PRINTF(1, 2);
/* It ignores the case of ASCII letters. */
bool same_word(const char *a, const char *b);

#endif
