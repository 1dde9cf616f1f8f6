/* Opens a model file, and tells its format by its content. */
#include "io/read/readers.h"
#include "platform/files.h"
#include "unpack/cad_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_BYTES = 1 << 29, TITLE_LINES = 3 };

const char *loft_cad_format(const char *path)
{
    /* Looking into a pipe would take its bytes from the reader. */
    FILE *file = path && lf_is_regular_file(path) ? lf_open_file(path, "rb") : NULL;
    if (!file)
        return NULL;
    lf_cad_file found;
    lf_find_cad_data(file, &found, NULL);
    fclose(file);
    return found.format;
}

static bool is_all_numbers(lf_text line)
{
    double value;
    int count = 0;
    for (lf_word word; (word = lf_next_word(&line, ",;")).length; count++)
        if (!lf_parse_number(word, &value))
            return false;
    return count > 0;
}

/* The same for a file in UTF-16 of either byte order, which no CAD format allows. */
static const char *wide_cad_format(const char *bytes, size_t size)
{
    char head[200];
    size_t count = 0;
    for (size_t k = 0; k < size && count < sizeof head; k++)
        if (bytes[k] && (unsigned char)bytes[k] < 0xFE)
            head[count++] = bytes[k];
    return lf_cad_format_of(head, count);
}

static bool is_step(const char *format)
{
    return format && !strcmp(format, "STEP");
}

static void read_any(lf_io_model *m)
{
    if (lf_is_packed(m->bytes, m->size))
        lf_bad_line(m, 1,
                    "it is compressed; only STEP, IGES and BREP are unpacked, and only from a "
                    "regular file");
    const char *cad = lf_cad_format_of(m->bytes, m->size);
    if (is_step(cad)) {
        lf_read_step_model(m);
        return;
    }
    if (cad)
        lf_bad_line(m, 1, "this is a %s file, which loft-occt reads from a regular file", cad);
    cad = wide_cad_format(m->bytes, m->size);
    if (cad)
        lf_bad_line(m, 1, "this %s file is in UTF-16; save it as ASCII or UTF-8", cad);
    lf_text text = lf_text_decode(m);
    if (!lf_next_line(&text))
        lf_bad_line(m, 1, "the file is empty, or has only comments");

    const lf_text first = text;
    for (int line = 0; line <= TITLE_LINES; line++) {
        lf_text following = text;
        bool more = lf_next_line(&following);
        if (is_all_numbers(text)) {
            lf_read_patch_list(&text);
            return;
        }
        if (lf_is_obj_line(text) && !(more && is_all_numbers(following))) {
            lf_read_obj(&text);
            return;
        }
        if (!more)
            break;
        text = following;
    }
    text = first;
    lf_word word = lf_next_word(&text, "");
    lf_bad_line(m, first.line,
                "this is not .bpt, Newell's form, OBJ, STEP, IGES or BREP: it starts with \"%.*s\"",
                LF_SHOW(word));
}

static loft_status parse(const loft_load_desc *desc, const void *bytes, size_t size,
                         const lf_cad_file *archive, loft_model **model, loft_error *error)
{
    const uint64_t most = size && is_step(lf_cad_format_of(bytes, LF_MIN(size, LF_HEAD_BYTES)))
                              ? LF_MOST_CAD_BYTES
                              : MOST_BYTES;
    if (size > most)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "%s: the file is larger than the limit of %d MiB",
                       desc->path, (int)(most >> 20));
    const lf_io_model source = {.name = desc->path,
                                .bytes = size ? bytes : "",
                                .size = size,
                                .desc = desc,
                                .archive = archive};
    return lf_build_model(read_any, &source, model, error);
}

/* Stops soon after the limit, or after a first block of zeros, so that a device cannot hold it up.
 */
static loft_status read_all(FILE *file, const char *path, char **bytes, size_t *size,
                            loft_error *error)
{
    static const char zeros[16] = {0};
    if (lf_file_size(file) > MOST_BYTES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "%s: the file is larger than the limit of %d MiB",
                       path, MOST_BYTES >> 20);
    for (size_t room = 65536; !feof(file) && *size <= MOST_BYTES;
         room = LF_MIN(4 * room, MOST_BYTES + 1)) {
        char *larger = realloc(*bytes, room);
        if (!larger)
            return LF_FAIL(error, LOFT_ERROR_MEMORY, "%s: out of memory", path);
        *bytes = larger;
        *size += fread(*bytes + *size, 1, room - *size, file);
        if (ferror(file))
            return LF_FAIL(error, LOFT_ERROR_FILE, "%s: cannot read: %s", path, strerror(errno));
        if (*size >= sizeof zeros && !memcmp(*bytes, zeros, sizeof zeros))
            break;
    }
    return LOFT_OK;
}

/* A pipe can be read only once, and so cannot be looked into first. */
static loft_status read_content(FILE *file, const char *path, lf_cad_bytes *content,
                                loft_error *error)
{
    const bool is_regular = lf_file_size(file) > 0;
    loft_status status = is_regular ? lf_find_cad_data(file, &content->found, error) : LOFT_OK;
    if (status == LOFT_OK && !is_step(content->found.format)) {
        if (is_regular)
            lf_seek(file, 0);
        return read_all(file, path, &content->bytes, &content->size, error);
    }
    if (status == LOFT_OK)
        status = lf_load_cad_data(file, content, error);
    if (status != LOFT_OK && error)
        lf_error_prefix(error, "%.200s", path);
    return status;
}

loft_status loft_model_load(const loft_load_desc *desc, loft_model **model, loft_error *error)
{
    if (model)
        *model = NULL;
    if (!desc || !desc->path)
        return LF_REFUSE(error, "the descriptor or the path is NULL");
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    LF_TRY(lf_check_flags(error, desc->flags, LF_READING_FLAGS));
    if (desc->bytes)
        return parse(desc, desc->bytes, desc->size, NULL, model, error);
    FILE *file = lf_open_file(desc->path, "rb");
    if (!file)
        return LF_FAIL(error, LOFT_ERROR_FILE, "%s: cannot open: %s", desc->path, strerror(errno));
    lf_cad_bytes content = {0};
    loft_status status = read_content(file, desc->path, &content, error);
    fclose(file);
    if (status == LOFT_OK)
        status = parse(desc, content.bytes, content.size, &content.found, model, error);
    free(content.bytes);
    return status;
}

loft_status loft_model_read(const char *path, loft_model **model, loft_error *error)
{
    return loft_model_load(&(loft_load_desc){.path = path}, model, error);
}

loft_status loft_model_parse(const char *name, const void *bytes, size_t size, loft_model **model,
                             loft_error *error)
{
    if (model)
        *model = NULL;
    if (!name || (size && !bytes))
        return LF_REFUSE(error, "the name or the bytes are NULL");
    return loft_model_load(&(loft_load_desc){name, size ? bytes : "", .size = size}, model, error);
}
