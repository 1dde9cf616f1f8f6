/* The one place where bytes become lines, words and numbers. */
#ifndef LF_TEXT_H
#define LF_TEXT_H

#include "io/model.h"

typedef struct lf_text {
    lf_io_model *model;
    const char *next; /* in UTF-8, with \n ending each line, and spaces for all other blanks */
    uint32_t next_line;

    /* The current line, without its comment. Lines that end in a backslash are joined. */
    uint32_t line;
    const char *at, *end;
} lf_text;

/* Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
lf_text lf_text_decode(lf_io_model *model);

/* Moves to the next line that has anything on it. False at the end, where `line` stays. */
bool lf_next_line(lf_text *text);

typedef struct lf_word {
    const char *at;
    int length; /* 0 at the end of the line */
} lf_word;

/* Words are separated by blanks, and by any of `separators`. */
lf_word lf_next_word(lf_text *text, const char *separators);
bool lf_word_is(lf_word word, const char *string);

/* For messages: "%.*s" with a length that keeps them short. */
#define LF_SHOW(word) LF_MIN((word).length, 40), (word).at

bool lf_parse_number(lf_word word, double *value);
/* Raises an error unless the word is a finite number. */
double lf_number(lf_text *text, lf_word word);

static inline bool lf_is_whole(double value, double low, double high)
{
    return value >= low && value <= high && value == floor(value);
}

#endif
