#include "viewer/loading.h"

#include "platform/threads.h"
#include "print.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <stdlib.h>

struct loading {
    const options *options;
    load_result result;
    double start;
    lf_thread thread;

    lf_monitor monitor; /* guards the rest */
    int current;
    load_status status;
};

static void *or_exit(void *memory)
{
    if (memory)
        return memory;
    complain("out of memory");
    exit(EXIT_FAILURE);
}

path_list copy_paths(const char *const *paths, int count)
{
    path_list list = {count, or_exit(calloc((size_t)count + 1, sizeof(char *)))};
    for (int i = 0; i < count; i++)
        list.at[i] = or_exit(format_text("%s", paths[i]));
    return list;
}

void free_paths(path_list *paths)
{
    for (int i = 0; i < paths->count; i++)
        free(paths->at[i]);
    free(paths->at);
    *paths = (path_list){0};
}

static bool on_progress(void *user, double done)
{
    loading *l = user;
    lf_lock(&l->monitor);
    l->status.done = (l->current + done) / l->result.count;
    bool go_on = !l->status.cancelled;
    lf_unlock(&l->monitor);
    return go_on;
}

static void load_all(void *data)
{
    loading *l = data;
    load_result *r = &l->result;
    for (int i = 0; i < r->count && (!i || r->files[i - 1].model); i++) {
        const char *path = r->paths.at[i]; /* the list ends with NULL, the built-in model */
        lf_lock(&l->monitor);
        l->current = i;
        l->status.name = path ? file_name_of(path) : "";
        lf_unlock(&l->monitor);
        if (on_progress(l, 0))
            r->files[i] = load_file(&(load_desc){path, l->options, .progress = {on_progress, l}});
    }
    lf_lock(&l->monitor);
    l->status.finished = true;
    lf_unlock(&l->monitor);
    glfwPostEmptyEvent();
}

loading *loading_start(const options *o, path_list paths)
{
    loading *l = or_exit(calloc(1, sizeof *l));
    int count = paths.count ? paths.count : 1;
    l->options = o;
    l->result = (load_result){paths, or_exit(calloc((size_t)count, sizeof(loaded))), count, false};
    l->start = seconds_now();
    l->status.name = "";
    lf_monitor_open(&l->monitor);
    if (lf_thread_start(&l->thread, load_all, l))
        return l;
    complain("cannot start a thread to load on");
    lf_monitor_close(&l->monitor);
    free_paths(&l->result.paths);
    free(l->result.files);
    free(l);
    return NULL;
}

load_status loading_status(loading *l)
{
    lf_lock(&l->monitor);
    load_status status = l->status;
    lf_unlock(&l->monitor);
    status.seconds = seconds_now() - l->start;
    return status;
}

void loading_cancel(loading *l)
{
    lf_lock(&l->monitor);
    l->status.cancelled = true;
    lf_unlock(&l->monitor);
}

load_result loading_finish(loading *l)
{
    lf_thread_join(&l->thread);
    lf_monitor_close(&l->monitor);
    load_result result = l->result;
    result.cancelled = l->status.cancelled;
    free(l);
    return result;
}
