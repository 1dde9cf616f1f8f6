#ifndef _GNU_SOURCE
// NOLINTNEXTLINE(bugprone-reserved-identifier): for O_TMPFILE
#define _GNU_SOURCE
#endif
#include "platform/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

FILE *lf_open_file(const char *path, const char *mode)
{
    return fopen(path, mode);
}

bool lf_is_regular_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

uint64_t lf_file_size(FILE *file)
{
    struct stat status;
    return fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) ? (uint64_t)status.st_size
                                                                        : 0;
}

bool lf_seek(FILE *file, uint64_t offset)
{
    return (off_t)offset >= 0 && (uint64_t)(off_t)offset == offset &&
           fseeko(file, (off_t)offset, SEEK_SET) == 0;
}

bool lf_real_path(const char *path, char real[LF_MOST_PATH_BYTES])
{
    char *found = realpath(path, NULL);
    bool fits = found && snprintf(real, LF_MOST_PATH_BYTES, "%s", found) < LF_MOST_PATH_BYTES;
    if (found && !fits)
        errno = ENAMETOOLONG;
    free(found);
    return fits;
}

bool lf_is_absolute(const char *path)
{
    return *path == '/';
}

size_t lf_folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

static bool is_same_but_for_case(const char *a, const char *b)
{
    for (; *a && *b; a++, b++)
        if (*a != *b && ((*a | 0x20) != (*b | 0x20) || (*a | 0x20) < 'a' || (*a | 0x20) > 'z'))
            return false;
    return *a == *b;
}

/* For the last name of a path. Of several that would do, the first in ASCII's order is taken. */
static void match_name(char *path, char *name)
{
    char *folder_path = strndup(path, (size_t)(name - path));
    DIR *folder = folder_path ? opendir(*folder_path ? folder_path : ".") : NULL;
    bool is_found = false;
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        if (is_same_but_for_case(entry->d_name, name) &&
            (!is_found || strcmp(entry->d_name, name) < 0)) {
            memcpy(name, entry->d_name, strlen(name) + 1);
            is_found = true;
        }
    }
    if (folder)
        closedir(folder);
    free(folder_path);
}

void lf_match_case(char *path)
{
    for (char *name = path; *(name += strspn(name, "/"));) {
        char *end = name + strcspn(name, "/");
        const char separator = *end;
        *end = '\0';
        if (access(path, F_OK) != 0)
            match_name(path, name);
        *end = separator;
        name = end;
    }
}

static int open_nameless(char *target)
{
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) != 0)
        return -1;
    char *slash = strrchr(target, '/');
    if (!slash)
        return open(".", O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    *slash = '\0';
    int descriptor = open(slash == target ? "/" : target, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    *slash = '/';
    return descriptor;
#else
    (void)target;
    return -1;
#endif
}

static FILE *open_temporary(lf_replacement *output, const char *path, const struct stat *old)
{
    output->target = old ? realpath(path, NULL) : strdup(path);
    size_t size = output->target ? strlen(output->target) + 64 : 0;
    output->temporary = size ? malloc(size) : NULL;
    if (!output->temporary || (old && access(output->target, W_OK) != 0))
        return NULL;
    const char *slash = strrchr(output->target, '/');
    snprintf(output->temporary, size, "%.*s.loft-%ld-%p",
             slash ? (int)(slash + 1 - output->target) : 0, output->target, (long)getpid(),
             (void *)output);
    // NOLINTNEXTLINE(clang-analyzer-unix.Malloc): the names are the output's, and go with it
    int descriptor = open_nameless(output->target);
    output->nameless = descriptor >= 0;
    if (!output->nameless)
        descriptor = open(output->temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return NULL;
    if (old)
        fchmod(descriptor, old->st_mode & 0777);
    FILE *file = fdopen(descriptor, "wb");
    if (!file) {
        close(descriptor);
        unlink(output->temporary);
    }
    return file;
}

bool lf_begin_replacement(lf_replacement *r, const char *path)
{
    *r = (lf_replacement){0};
    struct stat old;
    bool exists = stat(path, &old) == 0;
    r->file = exists && !S_ISREG(old.st_mode) ? fopen(path, "wb")
                                              : open_temporary(r, path, exists ? &old : NULL);
    return r->file != NULL;
}

static bool put_in_place(const lf_replacement *output)
{
    if (fflush(output->file) != 0 || ferror(output->file))
        return false;
    if (!output->target)
        return true;
    char handle[40];
    snprintf(handle, sizeof handle, "/proc/self/fd/%d", fileno(output->file));
    return (fsync(fileno(output->file)) == 0 || errno == EINVAL) &&
           (!output->nameless ||
            linkat(AT_FDCWD, handle, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0) &&
           rename(output->temporary, output->target) == 0;
}

bool lf_end_replacement(lf_replacement *r, bool keep)
{
    bool kept = keep && put_in_place(r);
    int cause = errno;
    if (r->file && !kept && r->temporary)
        unlink(r->temporary);
    if (r->file)
        fclose(r->file);
    free(r->target);
    free(r->temporary);
    errno = cause;
    return kept;
}

bool lf_run_in_c_locale(void (*work)(void *), void *data)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return false;
    locale_t hosts = uselocale(plain);
    work(data);
    uselocale(hosts);
    freelocale(plain);
    return true;
}
