#include "platform/system.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

// NOLINTNEXTLINE(readability-non-const-parameter): Windows replaces them
void start_program(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    signal(SIGXFSZ, SIG_IGN); /* a write past the size limit then fails, and is reported */
#ifdef CXX_RUNTIME
    /* Open CASCADE needs this newer one, and a GL driver would load the system's first. */
    dlopen(CXX_RUNTIME, RTLD_LAZY | RTLD_GLOBAL);
#endif
}

void suggest_variable(const char *name, const char *value)
{
    setenv(name, value, 0);
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void sleep_for(double seconds)
{
    time_t whole = (time_t)seconds;
    nanosleep(&(struct timespec){whole, (long)(1e9 * (seconds - (double)whole))}, NULL);
}

bool errors_go_to_terminal(void)
{
    return isatty(STDERR_FILENO);
}

file_facts examine_file(const char *path)
{
    struct stat s;
    if (stat(path, &s) != 0)
        return (file_facts){0};
    return (file_facts){
        true, S_ISDIR(s.st_mode), S_ISREG(s.st_mode), (uint64_t)s.st_size, {s.st_dev, s.st_ino}};
}

bool make_folder(const char *path)
{
    return mkdir(path, 0777) == 0 || errno == EEXIST;
}

const char *file_name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

any_function *find_in_library(const char *library, const char *function, const char **why)
{
    Dl_info io;
    char path[4096];
    void *known = dlsym(RTLD_DEFAULT, "loft_model_read");
    const char *beside = known && dladdr(known, &io) ? io.dli_fname : "";
    snprintf(path, sizeof path, "%.*s%s", (int)(file_name_of(beside) - beside), beside, library);
    void *handle = dlopen(path, RTLD_LAZY), *symbol = handle ? dlsym(handle, function) : NULL;
    any_function *found;
    memcpy(&found, &symbol, sizeof found);
    if (!found)
        *why = dlerror();
    return found;
}

bool channel_send(channel c, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t sent = send((int)c.out, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

bool channel_receive(channel c, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = read((int)c.in, (char *)bytes + done, size - done);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

/* Gives 0, or an error's number. */
static int spawn_self(pid_t *child, char *const *argv, char *first)
{
    size_t count = 0;
    while (argv[count])
        count++;
    if (!count)
        return EINVAL;
    char **arguments = calloc(count + 2, sizeof *arguments), self[4096] = "";
    if (!arguments)
        return ENOMEM;
    memcpy(arguments + 1, argv, count * sizeof *argv);
    arguments[0] = argv[0];
    arguments[1] = first;
    bool known = readlink("/proc/self/exe", self, sizeof self - 1) > 0;
    int failure = posix_spawnp(child, known ? self : arguments[0], NULL, NULL, arguments, environ);
    free(arguments);
    return failure;
}

bool process_start(process *p, char *const *argv)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return false;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    char first[40];
    snprintf(first, sizeof first, "--worker=%d,%d", ends[1], ends[1]);
    pid_t child = 0;
    int failure = spawn_self(&child, argv, first);
    close(ends[1]);
    if (failure)
        close(ends[0]);
    else
        *p = (process){child, {ends[0], ends[0]}};
    errno = failure;
    return !failure;
}

/* The signal comes when the thread that started it ends. Elsewhere it ends after its file. */
void end_with_parent(void)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
}

void process_kill(const process *p)
{
    kill((pid_t)p->handle, SIGKILL);
}

void process_finish(process *p, char *how, size_t size)
{
    int status = 0;
    close((int)p->channel.in);
    while (waitpid((pid_t)p->handle, &status, 0) < 0 && errno == EINTR)
        continue;
    if (WIFSIGNALED(status))
        snprintf(how, size, "%s", strsignal(WTERMSIG(status)));
    else
        snprintf(how, size, "exit status %d", WEXITSTATUS(status));
    *p = (process){0};
}
