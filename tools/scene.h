/* A model on the GPU: its sets, and a mesh for each. */
#ifndef SCENE_H
#define SCENE_H

#include "headless.h"
#include "load.h"

#include <loft/loft.h>
#include <stdio.h>

enum { MOST_PRIMITIVES = 50000000 }; /* a file of about 3 GB */

typedef loft_box box;

typedef struct scene {
    loft_context *loft;
    const char *name;
    loft_model *model;
    reading reading;
    loft_patches *sets[LOFT_SET_COUNT];
    loft_mesh *meshes[LOFT_SET_COUNT];
    uint32_t faces, left_out; /* that the set has so far, and that it could not mesh */
    bool bounded;
    box bounds;
    double tolerance;          /* by default. Sketches beside a solid do not count towards it. */
    loft_instances *instances; /* of the faces; NULL unless its owner is going to draw them */
    uint64_t flags;            /* of its adaptive requests */
    loft_error error;
} scene;

/* All of these give false with the scene's error set. Close the scene either way.
 * The scene takes over what was loaded. */
bool scene_open(scene *s, loft_context *loft, loaded *file, uint32_t attributes);
/* Replaces its meshes by empty ones, with these attributes besides positions and normals. */
bool scene_create_meshes(scene *s, uint32_t attributes);
/* Takes the model's next faces, if it was opened with only the first. */
bool scene_add_faces(scene *s, loaded *more);
void scene_close(scene *s);
/* NULL if it is not. */
const char *why_left_out(const scene *s, uint32_t face);
/* Prints the notes and warnings of a scene that has all its faces. */
void scene_report(const scene *s);

/* pipeline.c. Meshes a file that is being loaded, as the options ask, and reports on it. It writes
 * the mesh if there is an `output`. Where the mesh has faults, Open CASCADE may read the file too.
 */
bool scene_convert(scene *s, loft_context *loft, pending_load *pending, const char *output,
                   loft_summary *summary);

/* bounds.c. Sets the bounds from a coarse mesh, which is tighter than the control points. */
bool scene_find_bounds(scene *s);
box empty_box(void);
bool box_is_empty(box b);
void box_include(box *b, box other);
/* `matrix` is column-major, or NULL. */
void box_add(box *b, const double matrix[16], const double point[3]);
box placed_box(box part, const double matrix[16]);
/* The least and the greatest offset of a plane with this normal that touches the box. */
void box_range(box b, const double normal[3], double range[2]);

/* It waits, and makes the meshes as large as they need. */
bool scene_evaluate_adaptive(scene *s, loft_adaptive_desc desc);
/* meshing.c. By --grid, or by --tolerance and --angle. */
bool scene_evaluate(scene *s, const options *o);
/* The edges of its surfaces and faces, to the same tolerance. A mesh may be NULL. `flags` says
 * which kinds to leave out. */
bool scene_evaluate_edges(scene *s, const options *o, uint64_t flags,
                          loft_mesh *const edges[LOFT_SET_COUNT]);

/* export.c. With no path, it only measures. */
bool scene_export(scene *s, const options *o, const char *path, loft_summary *summary);

/* section/section_file.c. Writes the section that the options ask for. The summary then has its
 * lines, its area, and whether it is closed. */
bool scene_write_section(scene *s, const options *o, const char *path, loft_summary *summary);

static inline double dot_product(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline plane reversed_plane(plane p)
{
    return (plane){{-p.normal[0], -p.normal[1], -p.normal[2]}, -p.offset};
}

static inline loft_contour_desc section_by(plane p)
{
    return (loft_contour_desc){.plane = {p.normal[0], p.normal[1], p.normal[2], p.offset}};
}

static inline uint32_t point_count(const loft_model *model)
{
    return model->details ? model->details->point_count : 0;
}

/* Of a face that the file has only as triangles; otherwise NULL. */
static inline const loft_triangles *triangles_of(const loft_model *model, uint32_t face)
{
    return model->details && model->details->triangles ? model->details->triangles[face] : NULL;
}

/* The bodies of a part that have a name or are hidden. */
typedef struct body_list {
    const loft_body *at;
    uint32_t count;
} body_list;

body_list bodies_of(const loft_model *model, const loft_instance *instance);
/* The name of that one placement, if it says more than the node's own; or "". */
const char *occurrence_of(const loft_model *model, uint32_t node);

/* Whether it lacks something that its file has. */
static inline bool scene_is_partial(const scene *s)
{
    return s->left_out || (s->model && s->model->missing);
}

/* The numbers of the faces beside open edges, with commas between them. */
typedef struct face_list {
    char text[64];
} face_list;

face_list list_open_faces(const loft_summary *summary);

bool scene_fail(scene *s, loft_status status, const char *cause);
/* Takes the error of a Loft call that failed, and gives whether it succeeded. */
bool scene_check(scene *s, loft_status status);

/* The files of a command, or one NULL for the built-in model. */
static inline int input_count(const options *o)
{
    return o->file_count ? o->file_count : 1;
}

static inline const char *input_path(const options *o, int i)
{
    return o->file_count ? o->files[i] : NULL;
}

#endif
