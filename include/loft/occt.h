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
    uint64_t flags;       /* as in loft_load_desc */
    const char *encoding; /* likewise */
} loft_occt_desc;

/* Reads STEP, IGES or BREP, whichever the content is. It may be packed with gzip or zip. A STEP
 * assembly may keep its parts in other files; the model's `missing` names any that cannot be read.
 * `desc` and `error` may be NULL. Open CASCADE's default messenger is silent meanwhile.
 * Errors: FILE. FORMAT if the file is cut short or holds no shape. LIMIT. MEMORY. CANCELLED.
 *   ARGUMENT for NULL, or an unknown flag or encoding.
 * Owns: the caller destroys the model.
 * Thread: any; calls take turns. */
LOFT_API loft_status loft_occt_read(const char *path, const loft_occt_desc *desc,
                                    loft_model **model, loft_error *error);

/* The same from memory. `name` stands for the path in messages. The bytes cannot be packed, and
 * parts in other files count as missing.
 * Errors: as loft_occt_read(). FILE only for IGES, which Open CASCADE reads from a temporary copy.
 * Owns: the bytes are not kept. The caller destroys the model.
 * Thread: any; calls take turns. */
LOFT_API loft_status loft_occt_parse(const char *name, const void *bytes, size_t size,
                                     const loft_occt_desc *desc, loft_model **model,
                                     loft_error *error);

/* Tells whether the calls below can share objects with a host that is built on this version of Open
 * CASCADE, its OCC_VERSION_HEX. With another they would crash. In C++, where Open CASCADE's headers
 * are in reach, each of them makes this check itself.
 * Errors: ARGUMENT, naming both versions, unless the major and minor numbers are loft-occt's.
 * Owns: nothing.
 * Thread: any. */
LOFT_API loft_status loft_occt_check_version(uint32_t version, loft_error *error);

/* Converts the TopoDS_Shape that `shape` points to. Solids and shells that it repeats become
 * instances. An edge that has no curve in space is given one.
 * Errors: FORMAT if Open CASCADE fails on the shape. MEMORY. ARGUMENT if it is empty.
 * Owns: the caller destroys the model, which has handles of its own on the faces and edges.
 * Thread: any, while no other thread uses the shape. */
LOFT_API loft_status loft_occt_convert(const void *shape, loft_model **model, loft_error *error);

/* Converts the free shapes of the XCAF document, a TDocStd_Document, that `document` points to. The
 * model has its assembly, names, colours and visibility. Of `desc`, which may be NULL, the progress
 * and the flags count.
 * Errors: as loft_occt_convert(). LIMIT. CANCELLED.
 * Owns: as loft_occt_convert().
 * Thread: any, while no other thread uses the document. */
LOFT_API loft_status loft_occt_convert_document(const void *document, const loft_occt_desc *desc,
                                                loft_model **model, loft_error *error);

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

#if defined(__cplusplus) && defined(__has_include) && !defined(LOFT_EXPORTS)
#if __has_include(<Standard_Version.hxx>)
#include <Standard_Version.hxx>

/* Each takes the host's version, and then the arguments of the call that it guards. */
static inline loft_status loft_occt_checked_convert(uint32_t version, const void *shape,
                                                    loft_model **model, loft_error *error)
{
    if (model)
        *model = 0;
    const loft_status status = loft_occt_check_version(version, error);
    return status == LOFT_OK ? loft_occt_convert(shape, model, error) : status;
}

static inline loft_status loft_occt_checked_document(uint32_t version, const void *document,
                                                     const loft_occt_desc *desc, loft_model **model,
                                                     loft_error *error)
{
    if (model)
        *model = 0;
    const loft_status status = loft_occt_check_version(version, error);
    return status == LOFT_OK ? loft_occt_convert_document(document, desc, model, error) : status;
}

static inline const loft_model *loft_occt_checked_model(uint32_t version, const loft_model *model)
{
    return loft_occt_check_version(version, 0) == LOFT_OK ? model : 0;
}

#define loft_occt_convert(shape, model, error)                                                     \
    loft_occt_checked_convert(OCC_VERSION_HEX, shape, model, error)
#define loft_occt_convert_document(document, desc, model, error)                                   \
    loft_occt_checked_document(OCC_VERSION_HEX, document, desc, model, error)
#define loft_occt_face(model, instance, face, result)                                              \
    loft_occt_face(loft_occt_checked_model(OCC_VERSION_HEX, model), instance, face, result)
#define loft_occt_edge(model, instance, source, result)                                            \
    loft_occt_edge(loft_occt_checked_model(OCC_VERSION_HEX, model), instance, source, result)
#endif
#endif

#endif
