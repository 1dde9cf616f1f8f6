/* Printing text that may come from a file. It stays text: control characters and bytes that are
 * not UTF-8 never reach a terminal or a JSON reader. */
#ifndef PRINT_H
#define PRINT_H

#include <stdio.h>

void print_text(FILE *file, const char *text);
/* With its quotes. */
void print_json_text(const char *text);

/* "loft: message" on stderr. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* On a clock that only goes forwards. */
double seconds_now(void);

#endif
