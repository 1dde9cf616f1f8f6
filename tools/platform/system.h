/* What the programs need of the operating system. posix.c and windows.c each define all of it.
 * Text and paths are UTF-8. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Call it first. It may replace the arguments. */
void start_program(int *argc, char ***argv);

/* Sets a variable of the environment, unless it is set. */
void suggest_variable(const char *name, const char *value);

/* On a clock that only goes forwards. */
double seconds_now(void);
void sleep_for(double seconds);
bool errors_go_to_terminal(void);

typedef struct file_facts {
    bool exists, is_folder, is_regular;
    uint64_t size;
    uint64_t identity[2]; /* the same for all the paths of one file */
} file_facts;

file_facts examine_file(const char *path);
/* A folder that is already there is no error. Gives false with errno set. */
bool make_folder(const char *path);
/* The part after the last folder. */
const char *file_name_of(const char *path);

/* Loads a library that stands beside loft-io, and finds a function in it. Gives NULL on failure,
 * with the cause in `why`. */
typedef void any_function(void);
any_function *find_in_library(const char *library, const char *function, const char **why);

/* ---- Worker processes ---- */

/* Carries bytes both ways between two processes. */
typedef struct channel {
    intptr_t in, out;
} channel;

/* Each gives false if the other end has gone. */
bool channel_send(channel c, const void *bytes, size_t size);
bool channel_receive(channel c, void *bytes, size_t size);

typedef struct process {
    intptr_t handle;
    channel channel;
} process;

/* Runs this program again with the same arguments, after a first one "--worker=IN,OUT" that gives
 * its end of the channel. Start one process at a time. */
bool process_start(process *p, char *const *argv);
/* For a worker, before it sends anything: has it ended when its parent ends, in whatever way. */
void end_with_parent(void);
void process_kill(const process *p);
/* Closes the channel, waits, and says how the process ended. */
void process_finish(process *p, char *how, size_t size);

#ifdef __cplusplus
}
#endif

#endif
