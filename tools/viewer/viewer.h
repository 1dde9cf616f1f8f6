/* The state of loft view, which its files share. */
#ifndef VIEWER_H
#define VIEWER_H

#include "viewer/loading.h"
#include "viewer/tree_panel.h"

#include <GLFW/glfw3.h>

typedef struct viewer {
    const options *options;
    GLFWwindow *window;
    painter painter;
    overlay *overlay;
    tree_panel tree;
    bool stale, dirty, unread, help; /* it needs meshing, drawing, or its reports fetched */
    int retries;                     /* left for this view, if a mesh comes out too small */

    loading *loading;               /* or NULL */
    bool has_delivered, has_failed; /* that load */
    double progress_due;            /* the time for its next picture */
    camera fitted; /* as its latest parts left it. They move it only while the user has not. */
    path_list shown, next; /* those that the scenes are named by, and those waiting to be loaded */

    int button; /* that is held, or -1 */
    vec2 cursor;
    float travel;
    exhibit *grabbed;
    double grabbed_point[3];

    GLuint timer;
    bool timing; /* the timer's result is yet to come */
    double triangles, evaluation_ms, frame_ms;
    char message[400]; /* the selection, or how a load ended */
} viewer;

/* input.c */
void listen_to_window(viewer *v);

/* net_editing.c: takes the control point under the cursor, if any, and moves it by some pixels. */
void grab_point(viewer *v);
void drag_point(viewer *v, vec2 move);

/* captions.c: all the text in the window, and its title. */
void draw_captions(viewer *v);

#endif
