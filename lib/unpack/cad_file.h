/* Finds the CAD data in a file, which may be packed with gzip or zip. loft-io and loft-occt each
 * have a copy of this. */
#ifndef LF_CAD_FILE_H
#define LF_CAD_FILE_H

#include "platform/files.h"

#include <loft/base.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { LF_HEAD_BYTES = 4096, LF_MOST_UNPACKED_BYTES = 1 << 30 };
#define LF_MOST_CAD_BYTES ((uint64_t)1 << 31)

/* What both readers take and say alike. */
#define LF_READING_FLAGS                                                                           \
    (LOFT_NO_LABELS | LOFT_NO_HIDDEN | LOFT_KEEP_TRIANGLES | LOFT_STAY_IN_FOLDER)
#define LF_HIDDEN_NOTE "its hidden shapes (%zu) are left out"
#define LF_ALL_HIDDEN "it has only hidden shapes"
#define LF_ANNOTATION_NOTE "its annotations are left out"

/* "STEP", "IGES", "BREP" or NULL, from the first bytes of a file. */
const char *lf_cad_format_of(const char *head, size_t size);

/* How many of the first bytes are whole lines with nothing on them. */
size_t lf_blank_lines(const char *head, size_t size);

bool lf_is_packed(const char *head, size_t size);

typedef enum lf_packing { LF_NOT_PACKED, LF_GZIP, LF_ZIP_STORED, LF_ZIP_DEFLATED } lf_packing;

/* Where some data lies in a file. */
typedef struct lf_member {
    lf_packing packing;
    uint64_t offset;
    uint64_t size; /* zip only, as is the rest */
    uint32_t checksum;
    char name[200];
} lf_member;

typedef struct lf_cad_file {
    const char *format; /* NULL if it holds no CAD data */
    lf_member member;
    uint32_t others;  /* further CAD files in a zip archive */
    lf_member second; /* the first of those */
} lf_cad_file;

/* Errors: FORMAT for an archive that is damaged or cannot be unpacked. LIMIT. MEMORY. */
loft_status lf_find_cad_data(FILE *file, lf_cad_file *found, loft_error *error);

/* What to tell of an archive that has `others`. */
enum { LF_ARCHIVE_TEXT_BYTES = 600 };
void lf_describe_others(const lf_cad_file *found, char text[LF_ARCHIVE_TEXT_BYTES]);

typedef struct lf_cad_bytes {
    lf_cad_file found;
    char *bytes; /* the caller frees them, also after an error */
    size_t size;
} lf_cad_bytes;

/* load.c. The first reads the data that `found` says is there. The second opens a file and finds
 * it. Errors: FILE. FORMAT. LIMIT. MEMORY. */
loft_status lf_load_cad_data(FILE *file, lf_cad_bytes *content, loft_error *error);
loft_status lf_load_step_file(const char *path, lf_cad_bytes *content, loft_error *error);

/* unpack.c: unpacks a member, and stops once `room` bytes are out. With NULL `bytes` it only
 * counts. Errors: FORMAT. MEMORY. */
loft_status lf_unpack(FILE *file, const lf_member *member, char *bytes, size_t room, size_t *size,
                      loft_error *error);

/* zip_directory.c: calls `visit` for each member until that fails.
 * Errors: FORMAT. LIMIT. MEMORY. Those of `visit`. */
loft_status lf_list_zip(FILE *file, loft_status (*visit)(void *user, const lf_member *member),
                        void *user, loft_error *error);

#ifdef __cplusplus
}
#endif

#endif
