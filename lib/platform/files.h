/* Files and locales. files_posix.c and files_windows.c each define all of this.
 * Paths are UTF-8, and a call that fails sets errno. */
#ifndef LF_FILES_H
#define LF_FILES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As fopen(). */
FILE *lf_open_file(const char *path, const char *mode);
/* Not a folder, a pipe or a device. */
bool lf_is_regular_file(const char *path);
/* 0 if it is no regular file. */
uint64_t lf_file_size(FILE *file);
bool lf_seek(FILE *file, uint64_t offset);

enum { LF_MOST_PATH_BYTES = 8192 };
/* The absolute path of a file that exists, with links followed. */
bool lf_real_path(const char *path, char real[LF_MOST_PATH_BYTES]);
bool lf_is_absolute(const char *path);
/* How many of its bytes name its folder, with the separator after that. */
size_t lf_folder_length(const char *path);

/* Changes the case of ASCII letters in a path, where that makes it name something that exists. */
void lf_match_case(char *path);

/* A file that appears under its name only when it is complete. */
typedef struct lf_replacement {
    FILE *file;
    char *target;    /* the path with links followed; NULL for a device or pipe, written directly */
    char *temporary; /* beside the target */
    bool nameless;   /* the file has no name yet, so nothing is left if the process is killed */
} lf_replacement;

/* Sets `file`. Call lf_end_replacement() either way. */
bool lf_begin_replacement(lf_replacement *r, const char *path);
/* With `keep`, it puts the file in place in one step, if every write has succeeded. */
bool lf_end_replacement(lf_replacement *r, bool keep);

/* Runs work with "." as this thread's decimal point. Gives false, for want of memory, if it cannot.
 */
bool lf_run_in_c_locale(void (*work)(void *), void *data);

#ifdef __cplusplus
}
#endif

#endif
