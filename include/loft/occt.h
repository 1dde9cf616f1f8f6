/* loft-occt: Open CASCADE's shapes and files as Loft models. It never calls Open CASCADE's mesher,
 * and lets no exception out. Free a model with loft_model_destroy(). */
#ifndef LOFT_OCCT_H
#define LOFT_OCCT_H

#include <loft/io.h>

typedef struct loft_occt_desc {
    LOFT_BOOL no_sew; /* leave the loose faces of an IGES file apart */
    /* Open CASCADE can crash on a damaged file. This has it turn the signal into an error, with
     * handlers that are the whole process's while the call lasts. */
    LOFT_BOOL catch_crashes;
    /* Open CASCADE has steps that tell nothing. In a large file, one can take some seconds. */
    loft_progress progress;
    uint64_t flags; /* 0 or LOFT_NO_LABELS */
    uint64_t reserved[1];
} loft_occt_desc;

/* Reads STEP, IGES or BREP, whichever the content is. It may be packed with gzip or zip. A STEP
 * assembly may keep its parts in other files; the model's `missing` names any that cannot be read.
 * `desc` and `error` may be NULL. Open CASCADE's default messenger is silent meanwhile.
 * Errors: FILE. FORMAT if the file is damaged or holds no faces. LIMIT. MEMORY. CANCELLED.
 *   ARGUMENT for NULL.
 * Owns: the caller destroys the model.
 * Thread: any; calls take turns. */
LOFT_API loft_status loft_occt_read(const char *path, const loft_occt_desc *desc,
                                    loft_model **model, loft_error *error);

/* Converts the TopoDS_Shape that `shape` points to. Solids and shells that it repeats become
 * instances. An edge that has no curve in space is given one.
 * Errors: FORMAT if Open CASCADE fails on the shape. MEMORY. ARGUMENT if it has no faces.
 * Owns: the caller destroys the model, which has handles of its own on the faces and edges.
 * Thread: any, while no other thread uses the shape. */
LOFT_API loft_status loft_occt_convert(const void *shape, loft_model **model, loft_error *error);

/* Sets the TopoDS_Face that `result` points to. It is a face of the model, located as in an
 * instance, so it IsSame() as the one that exploring the converted shape gives.
 * Errors: false if the instance has no such face, or loft-occt did not make the model.
 * Owns: the result has its own handle.
 * Thread: any. */
LOFT_API LOFT_BOOL loft_occt_face(const loft_model *model, uint32_t instance, uint32_t face,
                                  void *result);

/* The same for a TopoDS_Edge. `source` is from loft_patches_find_edge().
 * Errors: as loft_occt_face(), and false for an edge that Loft added.
 * Owns: the result has its own handle.
 * Thread: any. */
LOFT_API LOFT_BOOL loft_occt_edge(const loft_model *model, uint32_t instance,
                                  const loft_edge_source *source, void *result);

#endif
