#include "step/text.h"

#include "base/maths.h"

enum {
    MOST_DEPTH = 32,     /* of lists within lists */
    MOST_GARBLED = 100,  /* entities; with more, the file is refused */
    MOST_DIGITS = 19,    /* that 64 bits hold */
    TICK_ENTITIES = 8192 /* between two ticks */
};

typedef struct parser {
    lf_arena *arena;
    lf_step_file *file;
    const char *at, *end;
    uint32_t line, garbled;
    bool has_single_quotes;  /* two in a row do not stand for one */
    LF_ARRAY(lf_value) open; /* the items of the lists that are being read */
} parser;

/* ---- Characters ---- */

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_name_part(char c)
{
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || is_digit(c) || c == '-';
}

/* 0 at the end, which no token has. */
static char peek(const parser *p)
{
    return (char)(p->at < p->end ? *p->at : 0);
}

static void skip_blanks(parser *p)
{
    for (; p->at < p->end; p->at++) {
        if (*p->at == '/' && p->at + 1 < p->end && p->at[1] == '*') {
            for (p->at += 2; p->at + 1 < p->end && !(p->at[0] == '*' && p->at[1] == '/'); p->at++)
                p->line += *p->at == '\n';
            p->at = p->at + 1 < p->end ? p->at + 1 : p->end - 1;
        } else if ((unsigned char)*p->at > ' ') {
            return;
        }
        p->line += *p->at == '\n' || (*p->at == '\r' && (p->at + 1 == p->end || p->at[1] != '\n'));
    }
}

/* The next character of a token. */
static inline char next(parser *p)
{
    char c = peek(p);
    if ((unsigned char)c > ' ' && c != '/')
        return c;
    skip_blanks(p);
    return peek(p);
}

static bool take(parser *p, char c)
{
    bool is_there = next(p) == c;
    p->at += is_there;
    return is_there;
}

static size_t take_name(parser *p)
{
    const char *start = p->at, *at = start + (peek(p) == '!');
    while (at < p->end && is_name_part(*at))
        at++;
    p->at = at;
    return (size_t)(at - start);
}

static bool take_keyword(parser *p, const char *word)
{
    const parser before = *p;
    next(p);
    const char *start = p->at;
    size_t length = take_name(p);
    bool is_same = length == strlen(word);
    for (size_t k = 0; k < length && is_same; k++)
        is_same = (start[k] | 0x20) == (word[k] | 0x20);
    if (!is_same)
        *p = before;
    return is_same;
}

/* ---- Values. Each function gives false if the text is not one. ---- */

static bool read_id(parser *p, uint64_t *id)
{
    const char *start = p->at;
    for (*id = 0; is_digit(peek(p)) && p->at - start < MOST_DIGITS; p->at++)
        *id = *id * 10 + (uint64_t)(*p->at - '0');
    return p->at > start;
}

static double scale_by_ten(double digits, long exponent)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const long most = (long)LF_COUNT(powers) - 1;
    if (exponent >= -most && exponent <= most)
        return exponent < 0 ? digits / powers[-exponent] : digits * powers[exponent];
    return digits == 0 ? 0 : digits * pow(10, (double)exponent);
}

/* The result is exact for up to 15 digits, and within two units of the last place for more. */
static bool read_number(parser *p, lf_value *value)
{
    const uint64_t most_digits = 999999999999999999U;
    const long most_exponent = 100000;
    const char *at = p->at, *end = p->end;
    bool is_negative = *at == '-';
    at += *at == '-' || *at == '+';
    const char *first = at;
    uint64_t digits = 0;
    long exponent = 0;
    for (; at < end && is_digit(*at); at++) {
        exponent += digits > most_digits;
        digits = digits > most_digits ? digits : digits * 10 + (uint64_t)(*at - '0');
    }
    bool has_point = at < end && *at == '.';
    for (at += has_point; at < end && is_digit(*at); at++) {
        exponent -= digits <= most_digits;
        digits = digits > most_digits ? digits : digits * 10 + (uint64_t)(*at - '0');
    }
    if (at - first == has_point)
        return false;
    if (at < end && (*at == 'E' || *at == 'e')) {
        bool is_below = ++at < end && *at == '-';
        at += at < end && (*at == '-' || *at == '+');
        long written = 0;
        for (first = at; at < end && is_digit(*at); at++)
            written = LF_MIN(written * 10 + (*at - '0'), most_exponent);
        if (at == first)
            return false;
        exponent += is_below ? -written : written;
    }
    double size = scale_by_ten((double)digits, exponent);
    *value = (lf_value){LF_NUMBER, .number = is_negative ? -size : size};
    p->at = at;
    return true;
}

static bool starts_entity_or_end(parser p);

/* A quote in a name should be doubled, but not every writer does that. So a string ends only at a
 * quote before a comma or a bracket, and never runs on into the next entity. */
static bool read_string(parser *p, lf_value *value)
{
    const char *start = ++p->at;
    while (p->at < p->end) {
        char c = *p->at++;
        p->line += c == '\n';
        if (c == ';' && (peek(p) == '\n' || peek(p) == '\r') && starts_entity_or_end(*p))
            return false;
        if (c != '\'')
            continue;
        if (peek(p) == '\'' && !p->has_single_quotes) {
            p->at++;
            continue;
        }
        *value = (lf_value){LF_STRING, .count = (uint32_t)(p->at - 1 - start), .text = start};
        const char *after = p->at;
        while (after < p->end && (unsigned char)*after <= ' ')
            after++;
        bool has_comment = p->end - after > 1 && after[0] == '/' && after[1] == '*';
        if (after < p->end && (*after == ',' || *after == ')' || has_comment))
            return true;
    }
    return false;
}

/* An enumeration between dots, or bits between double quotes. */
static bool read_word(parser *p, lf_value *value)
{
    char mark = *p->at++;
    *value = (lf_value){LF_WORD, .text = p->at};
    value->count = (uint32_t)take_name(p);
    return peek(p) == mark && p->at++;
}

static bool read_list(parser *p, lf_value *value, int depth);

static bool read_typed(parser *p, lf_value *value, int depth)
{
    const char *name = p->at;
    size_t length = take_name(p);
    if (!length || next(p) != '(' || !read_list(p, value, depth))
        return false;
    value->kind = LF_TYPED;
    value->type = (uint16_t)lf_find_type(&p->file->schema, name, length);
    return true;
}

static bool read_value(parser *p, lf_value *value, int depth)
{
    char c = next(p);
    if (c == '#') {
        p->at++;
        *value = (lf_value){.kind = LF_DANGLING};
        return read_id(p, &value->id);
    }
    if (is_digit(c) || c == '-' || c == '+' ||
        (c == '.' && p->end - p->at > 1 && is_digit(p->at[1])))
        return read_number(p, value);
    if (c == '\'')
        return read_string(p, value);
    if (c == '(')
        return read_list(p, value, depth + 1);
    if (c == '.' || c == '"')
        return read_word(p, value);
    if (c == '$' || c == '*' || c == ',' || c == ')') { /* some writers leave a value out */
        p->at += c == '$' || c == '*';
        *value = (lf_value){.kind = LF_UNSET};
        return true;
    }
    return read_typed(p, value, depth + 1);
}

/* Moves the open items from `first` on into a list. */
static lf_value close_list(parser *p, size_t first)
{
    size_t count = p->open.count - first;
    lf_value *items =
        count ? lf_arena_copy(p->arena, p->open.at + first, count, sizeof *items) : NULL;
    p->open.count = first;
    p->file->values += count;
    return (lf_value){LF_LIST, .count = (uint32_t)count, .items = items};
}

static bool read_list(parser *p, lf_value *value, int depth)
{
    const size_t first = p->open.count;
    p->at++;
    if (depth > MOST_DEPTH)
        return false;
    for (bool more = next(p) != ')'; more; more = take(p, ',')) {
        lf_value item;
        if (!read_value(p, &item, depth))
            return false;
        LF_PUSH(p->arena, p->open, item);
    }
    *value = close_list(p, first);
    return take(p, ')');
}

/* ---- Entities ---- */

static bool read_parts(parser *p, lf_value *parts)
{
    for (p->at++; !take(p, ')');) {
        lf_value part;
        if (!read_typed(p, &part, 0))
            return false;
        LF_PUSH(p->arena, p->open, part);
    }
    *parts = close_list(p, 0);
    return true;
}

static bool read_entity(parser *p, lf_entity *e)
{
    p->open.count = 0;
    if (!take(p, '#') || !read_id(p, &e->id) || !take(p, '='))
        return false;
    bool is_complex = next(p) == '(';
    e->text = p->at;
    lf_value all;
    if (!(is_complex ? read_parts(p, &all) : read_typed(p, &all, 0)) || !take(p, ';'))
        return false;
    e->form = is_complex ? LF_COMPLEX : LF_SIMPLE;
    e->type = all.type;
    e->values = all.items;
    e->count = all.count;
    e->length = (uint32_t)(p->at - e->text);
    return true;
}

static bool starts_entity_or_end(parser p)
{
    uint64_t id;
    return take_keyword(&p, "ENDSEC") || (take(&p, '#') && read_id(&p, &id) && take(&p, '='));
}

/* To the next line or statement that starts an entity. */
static void skip_entity(parser *p)
{
    while (p->at < p->end) {
        char c = *p->at++;
        p->line += c == '\n';
        const char *after = p->at;
        while (c == ';' && after < p->end && *after == ' ')
            after++;
        if ((c == '\n' || c == ';') && after < p->end &&
            (*after == '#' || (*after | 0x20) == 'e') && starts_entity_or_end(*p))
            return;
    }
}

/* The standard lets a line end anywhere, even within a number. This reads the text without the
 * ends; and if that fails, as if its writer did not double quotes. */
static bool read_joined(const parser *p, const char *start, lf_entity *e)
{
    char *joined = lf_arena_alloc_unset(p->arena, (size_t)(p->at - start), 1), *end = joined;
    for (const char *c = start; c < p->at; c++)
        if (*c != '\n' && *c != '\r')
            *end++ = *c;
    for (int attempt = 0; attempt < 2; attempt++) {
        parser alone = {p->arena, p->file, joined, end, e->line, .has_single_quotes = attempt};
        if (read_entity(&alone, e) && !next(&alone))
            return true;
    }
    return false;
}

static _Noreturn void refuse(const parser *p, const char *cause)
{
    lf_raise(p->arena, LOFT_ERROR_FORMAT, "line %u: %s", p->line, cause);
}

static _Noreturn void refuse_as_cut_short(const parser *p)
{
    const lf_step_file *file = p->file;
    if (!file->count)
        refuse(p, "the file is cut short: it does not end with END-ISO-10303-21");
    lf_raise(p->arena, LOFT_ERROR_FORMAT,
             "line %u: the file is cut short after #%llu: it does not end with END-ISO-10303-21",
             p->line, (unsigned long long)file->entities[file->count - 1].id);
}

static void add_entity(parser *p)
{
    const char *start = p->at;
    lf_entity e = {.line = p->line, .text = start};
    if (!read_entity(p, &e)) {
        p->at = start;
        p->line = e.line;
        skip_entity(p);
        if (p->at == p->end)
            refuse_as_cut_short(p);
        if (!read_joined(p, start, &e))
            e = (lf_entity){e.id, e.line, .form = LF_GARBLED, .text = start};
    }
    if (e.form == LF_GARBLED && ++p->garbled > MOST_GARBLED)
        lf_raise(p->arena, LOFT_ERROR_FORMAT,
                 "line %u: #%llu is not STEP, nor are %d entities before it", e.line,
                 (unsigned long long)e.id, MOST_GARBLED);
    p->file->entities[p->file->count++] = e;
}

/* ---- Sections ---- */

/* Skips statements up to the keyword that starts data, and that statement too. False at the file's
 * last. The header is not parsed, since it says nothing that is needed, and is often careless. */
static bool find_data(parser *p)
{
    while (next(p)) {
        if (take_keyword(p, "END-ISO-10303-21"))
            return false;
        lf_value names;
        if (take_keyword(p, "DATA") && (next(p) != '(' || read_list(p, &names, 0)) && take(p, ';'))
            return true;
        while (p->at < p->end && *p->at != ';' && *p->at != '\n')
            p->at++;
        p->at += peek(p) == ';';
    }
    refuse_as_cut_short(p);
}

/* Each entity has an equals sign, unless it is garbled. */
static size_t most_entities(const char *bytes, size_t size)
{
    size_t count = MOST_GARBLED;
    for (size_t k = 0; k < size; k++)
        count += bytes[k] == '=';
    return count;
}

void lf_parse_step(lf_arena *arena, const char *bytes, size_t size, lf_ticker ticker,
                   lf_step_file *file)
{
    *file = (lf_step_file){
        .entities = lf_arena_alloc_unset(arena, most_entities(bytes, size), sizeof(lf_entity))};
    lf_open_schema(&file->schema);
    parser p = {arena, file, bytes, bytes + size, .line = 1};
    while (find_data(&p)) {
        while (next(&p) == '#' || !take_keyword(&p, "ENDSEC")) {
            if (p.at == p.end)
                refuse_as_cut_short(&p);
            if (file->count % TICK_ENTITIES == 0 && ticker.tick)
                ticker.tick(ticker.user, (double)(p.at - bytes) / (double)size);
            if (!take(&p, ';'))
                add_entity(&p);
        }
    }
    lf_resolve_references(arena, file);
}
