/* The state of loft view, which its files share. */
#ifndef VIEWER_H
#define VIEWER_H

#include "viewer/loading.h"
#include "viewer/tree_panel.h"

#include <GLFW/glfw3.h>

/* What the measuring tool has picked, and what it says of that. */
typedef struct measuring {
    bool is_on;
    int count, line_count;
    pick picks[2];
    char lines[4][200];
} measuring;

/* What a drag moves, other than the camera. */
typedef enum handle { NO_HANDLE, PLANE_FRAME, PLANE_SLIDER, EXPLOSION_SLIDER } handle;

/* A button or a slider, as it was last drawn. */
typedef struct widget {
    float left, top, width;
    int key; /* that the button stands for */
    handle slider;
} widget;

typedef struct toolbar {
    widget widgets[24];
    int count;
    float top, line; /* in pixels: where it starts, and the height of its text */
} toolbar;

typedef struct viewer {
    const options *options;
    GLFWwindow *window;
    painter painter;
    overlay *overlay;
    tree_panel tree;
    toolbar toolbar;
    measuring measuring;
    bool stale, dirty, unread, help; /* it needs meshing, drawing, or its reports fetched */
    bool is_untraced;                /* it needs only its contours found again */
    int retries;                     /* left for this view, if a mesh comes out too small */

    loading *loading;               /* or NULL */
    bool has_delivered, has_failed; /* that load */
    double progress_due;            /* the time for its next picture */
    camera fitted; /* as its latest parts left it. They move it only while the user has not. */
    path_list shown, next; /* those that the scenes are named by, and those waiting to be loaded */

    int button; /* that is held, or -1 */
    vec2 cursor;
    float travel;
    handle held;
    exhibit *grabbed;
    double grabbed_point[3];

    GLuint timer;
    bool timing; /* the timer's result is yet to come */
    double triangles, evaluation_ms, frame_ms;
    char message[400]; /* the selection, or how a load ended */
    char faults[200];  /* what the models lack */
} viewer;

/* input.c */
void listen_to_window(viewer *v);

/* commands.c: what keys and buttons do. */
typedef struct viewer_command {
    int key;
    const char *key_name;
    const char *button; /* its label on the toolbar, or NULL */
    const char *help;
    unsigned mode; /* the SHOW_ bit that it turns on or off, or 0 */
} viewer_command;

/* The list ends with one that has no help. */
extern const viewer_command viewer_commands[];
void run_command(viewer *v, int key);
/* Whether a command acts on the section, and whether what it turns on is on. */
bool is_section_command(const viewer_command *c);
bool is_command_on(const viewer *v, const viewer_command *c);
/* Shows the message, and prints it. */
void announce(viewer *v);

/* toolbar.c. It is at the bottom of the window. */
void draw_toolbar(viewer *v, float line);
/* Runs the button or takes the slider under the cursor. False if the toolbar is not there. */
bool press_toolbar(viewer *v);
void drag_slider(viewer *v);

/* section_plane.c: the plane that the user moves. */
void start_section(viewer *v);
void turn_section(viewer *v); /* to the next axis */
/* Where it is, from 0 at one end of the model to 1 at the other. */
double section_share(const viewer *v);
void move_section(viewer *v, double share);
bool is_on_plane_frame(const viewer *v);
void drag_plane(viewer *v, const vec2 move);
void draw_plane_frame(viewer *v, float line);
void describe_section(viewer *v); /* as the message */

/* measuring.c */
void measure_at_cursor(viewer *v);
void draw_measures(viewer *v, float top, float line);

/* faults.c: lists the faces that were left out and the solids that are open, and flags their rows.
 */
void find_faults(viewer *v);

/* net_editing.c: takes the control point under the cursor, if any, and moves it by some pixels. */
void grab_point(viewer *v);
void drag_point(viewer *v, vec2 move);

/* captions.c: all that is drawn over the picture, and the title of the window. */
void draw_captions(viewer *v);

#endif
