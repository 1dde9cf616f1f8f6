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

/* Takes over the paths. Gives NULL, having said why. */
loading *loading_start(const options *o, path_list paths);
load_status loading_status(loading *l);
void loading_cancel(loading *l);

/* Takes the oldest delivery, and gives false if there is none. The caller unloads it. The files
 * come in order. The first delivery of each has its model, and any later ones have only more of its
 * faces. A delivery with an error is the last.
 *
 * The loading reads a model until it has delivered all its faces, or is finished. */
bool loading_take(loading *l, loaded *delivery);

/* Waits for the thread, and frees the loading and what it has not delivered. It gives back the
 * paths, by which the deliveries are named. */
path_list loading_finish(loading *l);

#endif
