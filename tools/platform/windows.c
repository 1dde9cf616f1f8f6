#include "platform/system.h"
#include "platform/wide.h"

#include <direct.h>
#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

enum { MOST_PATH = 32768 };

/* The C library's arguments are in a code page that cannot hold every name. */
void start_program(int *argc, char ***argv)
{
    int count = 0;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    char **arguments = wide ? calloc((size_t)count + 1, sizeof *arguments) : NULL;
    int done = 0;
    while (arguments && done < count && (arguments[done] = lf_narrow(wide[done])) != NULL)
        done++;
    if (arguments && done == count) {
        *argc = count;
        *argv = arguments;
    } else {
        while (done > 0)
            free(arguments[--done]);
        free(arguments);
    }
    LocalFree(wide);
    SetConsoleOutputCP(CP_UTF8);
    SetErrorMode(SEM_FAILCRITICALERRORS |
                 SEM_NOGPFAULTERRORBOX);  /* a worker that crashes just ends */
    _setmode(_fileno(stdout), _O_BINARY); /* reports are the same everywhere */
    /* Windows holds back errors that go to a file or a pipe, and a crash would lose them. */
    setvbuf(stderr, NULL, _IONBF, 0);
}

void suggest_variable(const char *name, const char *value)
{
    if (!getenv(name))
        _putenv_s(name, value);
}

double seconds_now(void)
{
    LARGE_INTEGER ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return (double)ticks.QuadPart / (double)rate.QuadPart;
}

void sleep_for(double seconds)
{
    Sleep((DWORD)(1000 * seconds));
}

bool errors_go_to_terminal(void)
{
    DWORD mode;
    return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode);
}

file_facts examine_file(const char *path)
{
    BY_HANDLE_FILE_INFORMATION f;
    HANDLE file = lf_open_to_ask(path);
    if (file == INVALID_HANDLE_VALUE)
        return (file_facts){0};
    bool known = GetFileInformationByHandle(file, &f);
    CloseHandle(file);
    if (!known)
        return (file_facts){0};
    return (file_facts){
        true,
        f.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY,
        !(f.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY), /* a device has no such information */
        (uint64_t)f.nFileSizeHigh << 32 | f.nFileSizeLow,
        {f.dwVolumeSerialNumber, (uint64_t)f.nFileIndexHigh << 32 | f.nFileIndexLow}};
}

bool make_folder(const char *path)
{
    wchar_t *wide = lf_widen(path);
    bool made = wide && (_wmkdir(wide) == 0 || errno == EEXIST);
    free(wide);
    return made || examine_file(path).is_folder;
}

const char *file_name_of(const char *path)
{
    for (size_t length; path[length = strcspn(path, "/\\:")];)
        path += length + 1;
    return path;
}

/* Windows looks beside the program first, and the libraries are there. */
any_function *find_in_library(const char *library, const char *function, const char **why)
{
    HMODULE module = LoadLibraryA(library);
    *why = "Loft's library for Open CASCADE, or one of Open CASCADE's own, cannot be loaded";
    return module ? (any_function *)GetProcAddress(module, function) : NULL;
}

bool channel_send(channel c, const void *bytes, size_t size)
{
    DWORD sent = 0;
    return WriteFile((HANDLE)c.out, bytes, (DWORD)size, &sent, NULL) && sent == size;
}

bool channel_receive(channel c, void *bytes, size_t size)
{
    DWORD got = 0;
    for (size_t done = 0; done < size; done += got)
        if (!ReadFile((HANDLE)c.in, (char *)bytes + done, (DWORD)(size - done), &got, NULL))
            return false;
    return true;
}

/* The command line passes on as it came, so nothing has to be quoted again. */
static bool spawn_self(HANDLE in, HANDLE out, PROCESS_INFORMATION *child)
{
    static wchar_t self[MOST_PATH], line[MOST_PATH + 100];
    const wchar_t *rest = GetCommandLineW();
    for (bool quoted = false; *rest && (quoted || (*rest != L' ' && *rest != L'\t')); rest++)
        quoted ^= *rest == L'"';
    swprintf(line, sizeof line / sizeof *line, L"loft --worker=%lu,%lu%ls", HandleToULong(in),
             HandleToULong(out), rest);
    STARTUPINFOW start = {.cb = sizeof start,
                          .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = GetStdHandle(STD_INPUT_HANDLE),
                          .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
                          .hStdError = GetStdHandle(STD_ERROR_HANDLE)};
    return SetHandleInformation(in, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT) &&
           SetHandleInformation(out, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT) &&
           GetModuleFileNameW(NULL, self, MOST_PATH) &&
           CreateProcessW(self, line, NULL, NULL, TRUE, 0, NULL, NULL, &start, child);
}

/* The job's one handle closes when this process ends, and that ends all in the job. */
static void tie_to_this_process(HANDLE child)
{
    static HANDLE job;
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
    job = job ? job : CreateJobObjectW(NULL, NULL);
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(job, child);
}

/* The parent has seen to it. */
void end_with_parent(void) {}

bool process_start(process *p, char *const *argv)
{
    (void)argv;
    HANDLE theirs[2] = {0}, ours[2] = {0}; /* each is in, then out */
    PROCESS_INFORMATION child = {0};
    bool started = CreatePipe(&theirs[0], &ours[1], NULL, 0) &&
                   CreatePipe(&ours[0], &theirs[1], NULL, 0) &&
                   spawn_self(theirs[0], theirs[1], &child);
    for (int k = 0; k < 2; k++) {
        if (theirs[k])
            CloseHandle(theirs[k]);
        if (ours[k] && !started)
            CloseHandle(ours[k]);
    }
    if (!started) {
        errno = EAGAIN;
        return false;
    }
    tie_to_this_process(child.hProcess);
    CloseHandle(child.hThread);
    *p = (process){(intptr_t)child.hProcess, {(intptr_t)ours[0], (intptr_t)ours[1]}};
    return true;
}

void process_kill(const process *p)
{
    TerminateProcess((HANDLE)p->handle, EXIT_FAILURE);
}

void process_finish(process *p, char *how, size_t size)
{
    DWORD status = 0;
    CloseHandle((HANDLE)p->channel.in);
    CloseHandle((HANDLE)p->channel.out);
    WaitForSingleObject((HANDLE)p->handle, INFINITE);
    GetExitCodeProcess((HANDLE)p->handle, &status);
    CloseHandle((HANDLE)p->handle);
    snprintf(how, size, "exit status 0x%lX", status);
    *p = (process){0};
}
