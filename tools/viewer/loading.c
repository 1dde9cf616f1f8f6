#include "viewer/loading.h"

#include "platform/threads.h"
#include "print.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <stdlib.h>

/* An assembly is delivered in whole parts, and at least so many faces at a time. */
enum { LEAST_DELIVERY = 1500 };

typedef struct delivery {
    loaded content;
    struct delivery *next;
} delivery;

struct loading {
    const options *options;
    path_list paths;
    int count; /* of models */
    double start;
    lf_thread thread;

    lf_monitor monitor; /* guards the rest */
    int current;
    load_status status;
    delivery *oldest, **end;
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
    l->status.done = (l->current + done) / l->count;
    bool go_on = !l->status.cancelled;
    lf_unlock(&l->monitor);
    return go_on;
}

static void deliver(loading *l, loaded content)
{
    delivery *d = or_exit(calloc(1, sizeof *d));
    d->content = content;
    lf_lock(&l->monitor);
    *l->end = d;
    l->end = &d->next;
    lf_unlock(&l->monitor);
}

/* For each face: whether a part starts there. */
static bool *find_part_starts(const loft_model *model)
{
    bool *starts = or_exit(calloc((size_t)model->faces.count + 1, sizeof *starts));
    for (uint32_t i = 0; i < model->instance_count; i++)
        starts[model->instances[i].first] = true;
    return starts;
}

/* Gives false if it has failed. */
static bool load_in_parts(loading *l, const char *path)
{
    const load_desc desc = {path, l->options, .progress = {on_progress, l}};
    loaded file = read_file(&desc);
    if (!file.model) {
        deliver(l, file);
        return false;
    }
    const uint32_t faces = file.model->faces.count;
    bool *starts = find_part_starts(file.model), done = true;
    do {
        bool is_first = file.prepared == 0;
        uint32_t end = file.prepared + LEAST_DELIVERY;
        while (end < faces && !starts[end])
            end++;
        done = !faces || prepare_faces(&desc, &file, end < faces ? end : faces);
        loaded content = file;
        content.model = is_first ? file.model : NULL;
        if (!done)
            unload(&content);
        deliver(l, content);
    } while (done && file.prepared < faces);
    free(starts);
    return done;
}

static void load_all(void *data)
{
    loading *l = data;
    bool go_on = true;
    for (int i = 0; i < l->count && go_on; i++) {
        const char *path = l->paths.at[i]; /* the list ends with NULL, the built-in model */
        lf_lock(&l->monitor);
        l->current = i;
        l->status.name = path ? file_name_of(path) : "";
        lf_unlock(&l->monitor);
        go_on = on_progress(l, 0) && load_in_parts(l, path);
    }
    lf_lock(&l->monitor);
    l->status.finished = true;
    lf_unlock(&l->monitor);
    glfwPostEmptyEvent();
}

loading *loading_start(const options *o, path_list paths)
{
    loading *l = or_exit(calloc(1, sizeof *l));
    l->options = o;
    l->paths = paths;
    l->count = paths.count ? paths.count : 1;
    l->start = seconds_now();
    l->status.name = "";
    l->end = &l->oldest;
    lf_monitor_open(&l->monitor);
    if (lf_thread_start(&l->thread, load_all, l))
        return l;
    complain("cannot start a thread to load on");
    lf_monitor_close(&l->monitor);
    free_paths(&l->paths);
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

bool loading_take(loading *l, loaded *content)
{
    lf_lock(&l->monitor);
    delivery *d = l->oldest;
    if (d)
        l->oldest = d->next;
    if (!l->oldest)
        l->end = &l->oldest;
    lf_unlock(&l->monitor);
    if (!d)
        return false;
    *content = d->content;
    free(d);
    return true;
}

path_list loading_finish(loading *l)
{
    lf_thread_join(&l->thread);
    for (loaded content; loading_take(l, &content);)
        unload(&content);
    lf_monitor_close(&l->monitor);
    path_list paths = l->paths;
    free(l);
    return paths;
}
