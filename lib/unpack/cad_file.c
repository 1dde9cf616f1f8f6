#include "unpack/cad_file.h"

#include "base/error.h"
#include "base/maths.h"

/* Letters may be of either case. */
static const char *find_text(const char *bytes, size_t size, const char *text)
{
    for (size_t length = strlen(text), at = 0; at + length <= size; at++) {
        size_t same = 0;
        while (same < length && (bytes[at + same] | 0x20) == (text[same] | 0x20))
            same++;
        if (same == length)
            return bytes + at;
    }
    return NULL;
}

size_t lf_blank_lines(const char *head, size_t size)
{
    size_t blank = 0;
    for (size_t k = 0; k < size && (unsigned char)head[k] <= ' '; k++)
        blank = head[k] == '\n' || head[k] == '\r' ? k + 1 : blank;
    return blank;
}

const char *lf_cad_format_of(const char *head, size_t size)
{
    size_t mark = size >= 3 && !memcmp(head, "\xEF\xBB\xBF", 3) ? 3 : 0;
    head += mark;
    size = LF_MIN(size, LF_HEAD_BYTES) - mark;
    const char *step = find_text(head, size, "ISO-10303-21;");
    if (step && !memchr(head, '#', (size_t)(step - head)))
        return "STEP";
    if (find_text(head, LF_MIN(size, 100), "CASCADE Topology V"))
        return "BREP";
    const size_t blank = lf_blank_lines(head, size);
    head += blank;
    size -= blank;
    /* An IGES line ends with its section's letter in column 73, and its number: here, 1. */
    if (size >= 80 && head[72] && strchr("SG", head[72]) && head[79] == '1' &&
        (!memcmp(head + 73, "      ", 6) || !memcmp(head + 73, "000000", 6)))
        return "IGES";
    return NULL;
}

static bool is_gzip(const char *head, size_t size)
{
    return size >= 2 && memcmp(head, "\x1F\x8B", 2) == 0;
}

bool lf_is_packed(const char *head, size_t size)
{
    return is_gzip(head, size) || (size >= 4 && memcmp(head, "PK\3\4", 4) == 0);
}

typedef struct search {
    FILE *file;
    lf_cad_file *found;
    loft_error *error;
} search;

static loft_status look_into(void *user, const lf_member *member)
{
    const search *s = user;
    char head[LF_HEAD_BYTES];
    size_t size;
    LF_TRY(lf_unpack(s->file, member, head, sizeof head, &size, s->error));
    const char *format = lf_is_packed(head, size) ? NULL : lf_cad_format_of(head, size);
    if (format && !s->found->format)
        *s->found = (lf_cad_file){.format = format, .member = *member};
    else if (format && !s->found->others++)
        s->found->second = *member;
    return LOFT_OK;
}

loft_status lf_find_cad_data(FILE *file, lf_cad_file *found, loft_error *error)
{
    char head[LF_HEAD_BYTES];
    size_t size = fread(head, 1, sizeof head, file);
    search s = {file, found, error};
    *found = (lf_cad_file){0};
    if (is_gzip(head, size))
        return look_into(&s, &(lf_member){.packing = LF_GZIP});
    if (lf_is_packed(head, size))
        return lf_list_zip(file, look_into, &s, error);
    found->format = lf_cad_format_of(head, size);
    return LOFT_OK;
}

void lf_describe_others(const lf_cad_file *found, char text[LF_ARCHIVE_TEXT_BYTES])
{
    snprintf(text, LF_ARCHIVE_TEXT_BYTES,
             "of the %u CAD files in the archive only %s is read, and not %s; unpack it to read "
             "them all",
             found->others + 1, found->member.name, found->second.name);
}
