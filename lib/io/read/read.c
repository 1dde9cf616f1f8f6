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

static void read_any(lf_io_model *m)
{
    if (lf_is_packed(m->bytes, m->size))
        lf_bad_line(m, 1, "it is compressed; only loft-occt unpacks, and only STEP, IGES and BREP");
    const char *cad = lf_cad_format_of(m->bytes, m->size);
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

loft_status loft_model_parse(const char *name, const void *bytes, size_t size, loft_model **model,
                             loft_error *error)
{
    if (model)
        *model = NULL;
    if (!name || (size && !bytes))
        return LF_REFUSE(error, "the name or the bytes are NULL");
    if (size > MOST_BYTES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "%s: the file is larger than the limit of %d MiB",
                       name, MOST_BYTES >> 20);
    return lf_build_model(read_any, name, size ? bytes : "", size, model, error);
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

/* An archive that is too damaged to show its format ends up here. */
static loft_status check_archive(FILE *file, const char *path, loft_error *error)
{
    lf_cad_file found;
    loft_status status = lf_seek(file, 0) ? lf_find_cad_data(file, &found, error) : LOFT_OK;
    if (status != LOFT_OK && error)
        lf_error_prefix(error, "%s", path);
    return status;
}

loft_status loft_model_read(const char *path, loft_model **model, loft_error *error)
{
    if (model)
        *model = NULL;
    if (!path)
        return LF_REFUSE(error, "the path is NULL");
    FILE *file = lf_open_file(path, "rb");
    if (!file)
        return LF_FAIL(error, LOFT_ERROR_FILE, "%s: cannot open: %s", path, strerror(errno));
    char *bytes = NULL;
    size_t size = 0;
    loft_status status = read_all(file, path, &bytes, &size, error);
    if (status == LOFT_OK && lf_is_packed(bytes, size))
        status = check_archive(file, path, error);
    fclose(file);
    if (status == LOFT_OK)
        status = loft_model_parse(path, bytes, size, model, error);
    free(bytes);
    return status;
}
