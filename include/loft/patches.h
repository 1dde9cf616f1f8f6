/* Patch sets: many Bezier curves or patches, with their control points in GL buffers. */
#ifndef LOFT_PATCHES_H
#define LOFT_PATCHES_H

#include <loft/context.h>

typedef struct loft_patches loft_patches;

/* Where control points are. Give one of `floats`, `doubles` and `buffer`.
 *
 * Point (i, j) of patch p starts at element p * patch_stride + j * v_stride + i * u_stride.
 * Strides count floats or doubles, and zero means packed: u varies fastest, and each patch follows
 * the one before. With mixed orders, a v_stride needs a patch_stride. */
typedef struct loft_points {
    const float *floats;
    const double *doubles;
    uint32_t buffer;      /* a GL buffer of floats, copied on the GPU after a barrier */
    size_t buffer_offset; /* in bytes, a multiple of 4 */
    size_t u_stride, v_stride, patch_stride;
} loft_points;

typedef enum loft_weights {
    LOFT_WEIGHTS_NONE,         /* (x, y, z) */
    LOFT_WEIGHTS_PLAIN,        /* (x, y, z, w), w > 0 */
    LOFT_WEIGHTS_PREMULTIPLIED /* (wx, wy, wz, w), w > 0 */
} loft_weights;

typedef struct loft_patches_desc {
    uint32_t count;
    LOFT_BOOL curves;       /* curves in u; the orders in v are ignored */
    uint32_t order[2];      /* in u and v, 1 to LOFT_MAX_ORDER, for every patch */
    const uint32_t *orders; /* or a pair for each patch */
    loft_weights weights;
    loft_points points;
    /* Three numbers that are subtracted, in double, from points in memory. NULL chooses zero,
     * except for doubles so far from zero that floats would lose their detail. Sets that share
     * edges need the same origin. Points in a buffer are taken as already relative to it. */
    const double *origin;
    uint64_t reserved[4];
} loft_patches_desc;

/* Polynomial maps over the same parameters as the positions. */
typedef enum loft_map {
    LOFT_MAP_COLOR,    /* 4 components */
    LOFT_MAP_NORMAL,   /* 3, not normalised */
    LOFT_MAP_TEXCOORD, /* 1 to 4 */
    LOFT_MAP_INDEX     /* 1 */
} loft_map;

typedef struct loft_map_desc {
    loft_map map;
    uint32_t components; /* of a texture map; 0 means 2 */
    /* On a NURBS, the net spans its whole domain. With no orders, it has a value for each control
     * point instead, which the knots blend without the weights. */
    uint32_t order[2];
    const uint32_t *orders;
    loft_points points; /* a net for each patch or NURBS of the set */
    uint64_t reserved[4];
} loft_map_desc;

typedef struct loft_patches_info {
    uint32_t surfaces; /* what the host handed over: patches, curves, NURBS or faces */
    uint32_t patches;  /* the Bezier patches that they became */
    double origin[3];
    double low[3], high[3]; /* a box round the geometry as created; zero if it came from a buffer */
    uint64_t reserved[4];
} loft_patches_info;

/* Creates a set of Bezier patches or curves. Points in a GL buffer cannot be checked: values
 * there that are not finite give vertices that are not finite.
 * Errors: ARGUMENT names the patch and the point of a value that is not finite, or of a weight
 *   that is not positive. LIMIT for an order, a count or a size. MEMORY. SHADER if the driver
 *   refuses a kernel.
 * Owns: the points are copied. The caller destroys the set.
 * Thread: GL. */
LOFT_API loft_status loft_patches_create(loft_context *context, const loft_patches_desc *desc,
                                         loft_patches **patches);

/* Frees a set. Meshes that were evaluated from it stay valid.
 * Errors: none.
 * Owns: the handle is invalid afterwards, and so are the texts of its faces' errors.
 * Thread: GL. */
LOFT_API void loft_patches_destroy(loft_patches *patches);

/* Replaces the points of `count` patches in place. `points` starts at patch `first`; orders,
 * weights and origin stay. Call it again whenever the host's shader has rewritten its buffer.
 * In a set of NURBS, the numbers and the strides are those of whole NURBS. Their points are (x, y,
 * z), and keep their knots and the values of their weights. From a buffer, the GPU extracts the
 * spans. Errors: ARGUMENT for a range outside the set, a set of faces, or bad points as above.
 *   LIMIT. MEMORY. SHADER.
 * Owns: the points are copied.
 * Thread: GL. */
LOFT_API loft_status loft_patches_update(loft_patches *patches, uint32_t first, uint32_t count,
                                         const loft_points *points);

/* Adds or replaces one map of a set of patches or NURBS.
 * Errors: ARGUMENT for a set of faces, or a bad field or value. LIMIT. MEMORY. SHADER.
 * Owns: the values are copied into the set.
 * Thread: GL. */
LOFT_API loft_status loft_patches_set_map(loft_patches *patches, const loft_map_desc *desc);

/* Gives a set's size, origin and box.
 * Errors: none; it does nothing if either pointer is NULL.
 * Owns: nothing.
 * Thread: any. */
LOFT_API void loft_patches_get_info(const loft_patches *patches, loft_patches_info *info);

#endif
