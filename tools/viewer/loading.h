/* Loads files on a thread of its own, so that the window stays alive. */
#ifndef LOADING_H
#define LOADING_H

#include "load.h"

typedef struct path_list {
    int count; /* 0 stands for the built-in model */
    char **at;
} path_list;

/* It ends the program for want of memory. */
path_list copy_paths(const char *const *paths, int count);
void free_paths(path_list *paths);

typedef struct loading loading;

typedef struct load_status {
    const char *name; /* of the file that is being read */
    double done, seconds;
    bool cancelled, finished;
} load_status;

/* The caller frees all of it. The files are named by the paths. */
typedef struct load_result {
    path_list paths;
    loaded *files;
    int count;
    bool cancelled;
} load_result;

/* Takes over the paths. Gives NULL, having said why. */
loading *loading_start(const options *o, path_list paths);
load_status loading_status(loading *l);
void loading_cancel(loading *l);
/* Waits for the thread, and frees the loading. */
load_result loading_finish(loading *l);

#endif
