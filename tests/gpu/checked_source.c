/* array[index] becomes array[checked_index(uint(index), array.length(), line)]. */
#include "gpu/checked_source.h"

#include "support.h"

#include <ctype.h>

static const char checker[] = "layout(std430, binding = %d) buffer " REPORT_BLOCK
                              " { uint bad_line, bad_index, bad_length; };"
                              "uint checked_index(uint index, int length, uint line) {"
                              "    if (index < uint(length)) return index;"
                              "    if (atomicCompSwap(bad_line, 0u, line) == 0u) { bad_index = "
                              "index; bad_length = uint(length); }"
                              "    return 0u;"
                              "}";

enum { MOST_ADDED = 80 }; /* characters for one index, beside a second copy of the array's name */

typedef struct word {
    const char *start;
    int length;
} word;

typedef struct rewriter {
    const char *source, *next;
    char *out;
} rewriter;

static bool is_letter(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static bool is_word(word w, const char *text)
{
    return strlen(text) == (size_t)w.length && !strncmp(w.start, text, (size_t)w.length);
}

static word word_ending_at(const char *source, const char *end)
{
    const char *start = end;
    while (start > source && is_letter(start[-1]))
        start--;
    return (word){start, (int)(end - start)};
}

/* Whether it is declared as a block's last member, or by TABLE(), or is what the accessors that
 * the build generates call such an array. */
static bool is_storage(const char *source, word name)
{
    char as_member[80], as_table[80];
    snprintf(as_member, sizeof as_member, " %.*s[];", name.length, name.start);
    snprintf(as_table, sizeof as_table, ", %.*s);", name.length, name.start);
    for (const char *table = source; (table = strstr(table, "\nTABLE(")); table++)
        if (!strncmp(strchr(table, ','), as_table, strlen(as_table)))
            return true;
    return strstr(source, as_member) || is_word(name, "words") || is_word(name, "words_");
}

/* A declaration has a type before the name, and a field has a dot. */
static bool is_use(const char *source, word name)
{
    if (name.start[-1] == '.')
        return false;
    word before = word_ending_at(source, name.start - 1);
    return name.start[-1] != ' ' || !before.length || is_word(before, "return");
}

static void copy_character(rewriter *r)
{
    *r->out++ = *r->next++;
}

/* Copies up to the bracket that closes the one before, or to the end. */
static void copy_inside(rewriter *r)
{
    while (*r->next && *r->next != ']') {
        if (!strncmp(r->next, "//", 2)) {
            r->next += strcspn(r->next, "\n");
            continue;
        }
        if (*r->next != '[') {
            copy_character(r);
            continue;
        }
        word name = word_ending_at(r->source, r->next);
        bool checked = name.length && r->next[1] != ']' && is_use(r->source, name) &&
                       is_storage(r->source, name);
        copy_character(r);
        if (checked)
            r->out += sprintf(r->out, "checked_index(uint(");
        copy_inside(r);
        if (checked)
            r->out += sprintf(r->out, "), %.*s.length(), uint(__LINE__))", name.length, name.start);
        copy_character(r);
    }
}

char *checked_source(const char *source)
{
    size_t room = sizeof checker + MOST_ADDED + 2 * strlen(source);
    for (const char *c = source; *c; c++)
        room += *c == '[' ? MOST_ADDED : 0;
    char *text = malloc(room);
    TRUE(text);
    rewriter r = {.source = source, .next = source, .out = text};
    r.out += sprintf(r.out, checker, REPORT_SLOT);
    r.out += sprintf(r.out, "\n#line 1\n");
    copy_inside(&r);
    TRUE(!*r.next);
    *r.out = '\0';
    return text;
}
