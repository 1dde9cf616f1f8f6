#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <loft/io.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

static FILE *open_temporary(lf_output *output, const struct stat *old)
{
    output->target = old ? realpath(output->path, NULL) : strdup(output->path);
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

loft_status lf_output_open(lf_output *output, const char *path, loft_error *error)
{
    *output = (lf_output){.path = path};
    if (!path)
        return LF_REFUSE(error, "the path to write to is NULL");
    struct stat old;
    bool exists = stat(path, &old) == 0;
    output->file = exists && !S_ISREG(old.st_mode) ? fopen(path, "wb")
                                                   : open_temporary(output, exists ? &old : NULL);
    if (output->file)
        return LOFT_OK;
    lf_set_error(error, LOFT_ERROR_FILE, "%s: cannot write: %s", path, strerror(errno));
    free(output->target);
    free(output->temporary);
    return LOFT_ERROR_FILE;
}

static bool put_in_place(const lf_output *output)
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

loft_status lf_output_close(lf_output *output, loft_status status, loft_error *error)
{
    if (status == LOFT_OK && !put_in_place(output))
        status =
            LF_FAIL(error, LOFT_ERROR_FILE, "%s: cannot write: %s", output->path, strerror(errno));
    fclose(output->file);
    if (status != LOFT_OK && output->temporary)
        unlink(output->temporary);
    free(output->target);
    free(output->temporary);
    return status;
}

loft_status loft_file_write(const char *path, const void *bytes, size_t size, loft_error *error)
{
    lf_output output;
    if (size && !bytes)
        return LF_REFUSE(error, "the bytes to write are NULL");
    LF_TRY(lf_output_open(&output, path, error));
    if (size)
        fwrite(bytes, 1, size, output.file);
    return lf_output_close(&output, LOFT_OK, error);
}
