#include "platform/files.h"
#include "platform/wide.h"

#include <io.h>
#include <locale.h>
#include <string.h>

FILE *lf_open_file(const char *path, const char *mode)
{
    wchar_t *wide_path = lf_widen(path), *wide_mode = lf_widen(mode);
    FILE *file = wide_path && wide_mode ? _wfopen(wide_path, wide_mode) : NULL;
    free(wide_path);
    free(wide_mode);
    return file;
}

static bool is_regular(HANDLE file, BY_HANDLE_FILE_INFORMATION *facts)
{
    return GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, facts) &&
           !(facts->dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
}

bool lf_is_regular_file(const char *path)
{
    HANDLE file = lf_open_to_ask(path);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    bool regular = is_regular(file, &(BY_HANDLE_FILE_INFORMATION){0});
    CloseHandle(file);
    return regular;
}

uint64_t lf_file_size(FILE *file)
{
    BY_HANDLE_FILE_INFORMATION facts;
    if (!is_regular((HANDLE)_get_osfhandle(_fileno(file)), &facts))
        return 0;
    return (uint64_t)facts.nFileSizeHigh << 32 | facts.nFileSizeLow;
}

bool lf_seek(FILE *file, uint64_t offset)
{
    clearerr(file); /* with some C libraries, this seek leaves the end of the file marked */
    return offset <= INT64_MAX && _fseeki64(file, (int64_t)offset, SEEK_SET) == 0;
}

/* The path with links followed, if the file exists; and otherwise a copy. */
static char *follow_links(const char *path, HANDLE file)
{
    DWORD count = file == INVALID_HANDLE_VALUE ? 0 : GetFinalPathNameByHandleW(file, NULL, 0, 0);
    wchar_t *wide = count ? calloc(count + 1, sizeof *wide) : NULL;
    char *target = wide && GetFinalPathNameByHandleW(file, wide, count + 1, 0) ? lf_narrow(wide)
                                                                               : _strdup(path);
    free(wide);
    return target;
}

/* The prefix for long paths is dropped where it can be, since it forbids "/" and ".." after it. */
bool lf_real_path(const char *path, char real[LF_MOST_PATH_BYTES])
{
    HANDLE file = lf_open_to_ask(path);
    errno = ENOENT;
    if (file == INVALID_HANDLE_VALUE)
        return false;
    char *found = follow_links(path, file);
    CloseHandle(file);
    size_t prefix = found && !strncmp(found, "\\\\?\\", 4) && found[4] && found[5] == ':' ? 4 : 0;
    bool fits =
        found && snprintf(real, LF_MOST_PATH_BYTES, "%s", found + prefix) < LF_MOST_PATH_BYTES;
    free(found);
    return fits;
}

// NOLINTNEXTLINE(readability-non-const-parameter): Windows ignores the case itself
void lf_match_case(char *path)
{
    (void)path;
}

bool lf_is_absolute(const char *path)
{
    return *path == '/' || *path == '\\' || (*path && path[1] == ':');
}

size_t lf_folder_length(const char *path)
{
    size_t length = strlen(path);
    while (length && !strchr("/\\:", path[length - 1]))
        length--;
    return length;
}

bool lf_begin_replacement(lf_replacement *r, const char *path)
{
    enum { SUFFIX_BYTES = 64 };
    *r = (lf_replacement){0};
    HANDLE old = lf_open_to_ask(path);
    bool is_direct =
        old != INVALID_HANDLE_VALUE && !is_regular(old, &(BY_HANDLE_FILE_INFORMATION){0});
    r->target = is_direct ? NULL : follow_links(path, old);
    if (old != INVALID_HANDLE_VALUE)
        CloseHandle(old);
    size_t size = r->target ? strlen(r->target) + SUFFIX_BYTES : 0;
    r->temporary = size ? malloc(size) : NULL;
    if (r->temporary)
        snprintf(r->temporary, size, "%s.loft-%lx-%lx", r->target, GetCurrentProcessId(),
                 GetCurrentThreadId());
    if (is_direct || r->temporary)
        r->file = lf_open_file(is_direct ? path : r->temporary, "wb");
    return r->file != NULL;
}

/* Windows renames no file that is open, so it is closed first. */
bool lf_end_replacement(lf_replacement *r, bool keep)
{
    bool kept = keep && fflush(r->file) == 0 && !ferror(r->file) &&
                (!r->target || _commit(_fileno(r->file)) == 0);
    int cause = errno;
    if (r->file)
        fclose(r->file);
    wchar_t *temporary = r->file && r->temporary ? lf_widen(r->temporary) : NULL;
    wchar_t *target = r->target ? lf_widen(r->target) : NULL;
    if (kept && r->target &&
        !(temporary && target &&
          MoveFileExW(temporary, target, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))) {
        kept = false;
        cause = EACCES; /* it is read-only, or another program has it open */
    }
    if (!kept && temporary)
        DeleteFileW(temporary);
    free(temporary);
    free(target);
    free(r->temporary);
    free(r->target);
    errno = cause;
    return kept;
}

bool lf_run_in_c_locale(void (*work)(void *), void *data)
{
    if (strcmp(localeconv()->decimal_point, ".") == 0) {
        work(data);
        return true;
    }
    int sharing = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
    char *hosts = _strdup(setlocale(LC_NUMERIC, NULL));
    bool can_return = hosts != NULL;
    if (can_return) {
        setlocale(LC_NUMERIC, "C");
        work(data);
        setlocale(LC_NUMERIC, hosts);
    }
    free(hosts);
    if (sharing != -1)
        _configthreadlocale(sharing);
    return can_return;
}
