/* The constants that specialise a kernel, and the names of the buffers that it may use. */
#ifndef LF_SHARED_CONSTANTS_H
#define LF_SHARED_CONSTANTS_H

/* The library defines all of these ahead of a kernel's source. The numbers here are the variant
 * that the build validates. An AT_ constant is an attribute's offset in a vertex, in words, or -1
 * to leave it out; they are in the order of loft_attribute. */
// clang-format off
#define LF_CONSTANTS(X) \
    X(GROUP_SIZE, 32)     /* invocations in a work group */ \
    X(QUIRKS, 0)          /* the bits of quirks.h that the driver needs */ \
    X(PAIRS, 2)           /* the kernel handles orders up to 2 * PAIRS */ \
    X(FIXED_ORDER, 0)     /* nonzero: every net has this order, so the basis is known early */ \
    X(CUBIC, 0)           /* grid.comp: every net is a polynomial bicubic, for cubic.glsl */ \
    X(CURVES, 0)          /* nets are one row */ \
    X(WEIGHTS, 1)         /* an LF_WEIGHTS_ value */ \
    X(MIXED, 1)           /* nets differ in order, so they are looked up in a table */ \
    X(FRAMED, 1)          /* patches are spans of NURBS, with parameter ranges of their own */ \
    X(COALESCED, 1)       /* neighbouring invocations write neighbouring addresses: for GPUs */ \
    X(FACES, 0)           /* the set holds trimmed faces */ \
    X(PRIMITIVE_SIZE, 3)  /* indices in a primitive */ \
    X(RATES_FROM, 1)      /* adaptive patches: an LF_RATES_FROM_ value */ \
    X(GRADED, 1)          /* adaptive passes: cells may be graded, as grade.comp says */ \
    X(EXTRA_LEVELS, 1)    /* adaptive passes: the levels after the first; see part.glsl */ \
    X(INSTANCED, 1)       /* demand.comp and trace.comp: there are instances */ \
    X(STEPPED, 0)         /* demand.comp: segments of faces have a longest step in u and v */ \
    X(LIMITED, 1)         /* demand.comp and grade.comp: edges have a longest length */ \
    X(POINTWISE, 0)       /* vertex kernels: an LF_POINTWISE_ value */ \
    X(FROM_PLACES, 0)       /* samples are lf_place_record */ \
    X(FIELD, 1)           /* trace.comp: LF_BY_HEIGHT or LF_BY_FACING */ \
    X(IN_DOUBLE, 1)       /* samples are loft_precise_sample */ \
    X(STEP, 0)            /* which step of a kernel that has several */ \
    X(STORE_WIDTH, 2)     /* every vertex is aligned to this many words: 1, 2 or 4 */ \
    X(VERTEX_WORDS, 16)   /* from the start of a vertex to the end of its last attribute */ \
    X(VALUE_SIZE, 3)      /* components of the evaluated value: a position or a map's value */ \
    X(PACK_NORMAL, 0)     /* a normal takes one word */ \
    X(AT_VALUE, 0) \
    X(AT_NORMAL, 3) \
    X(AT_UV, 6) \
    X(AT_DU, 8) \
    X(AT_DV, 11) \
    X(AT_SURFACE, 14) \
    X(AT_EDGE, -1) \
    X(AT_TANGENT, 0)      /* these three count only with LF_POINTWISE_BENDING */ \
    X(AT_SECOND, 3) \
    X(AT_CURVATURE, 12)
// clang-format on

/* The tasks that a work group of a COALESCED evaluation kernel takes. With 16, a group has work for
 * all its invocations even on short lines, and at order 30 needs 17 of GL's 32 KiB of shared
 * memory. */
#define LF_GROUP_LINES 16

/* The points, lines or squares whose indices one invocation writes, unless it is COALESCED. */
#define LF_INDEX_RUN 64

/* The most intervals that grading cuts a cell into, in each direction. A power of two. */
#define LF_INTERVALS 32

/* What the fourth number of a control point is. */
#define LF_WEIGHTS_NONE 0        /* data like the rest, if it is there */
#define LF_WEIGHTS_RATIONAL 1    /* a positive weight; (x, y, z) is the point itself */
#define LF_WEIGHTS_HOMOGENEOUS 2 /* (wx, wy, wz, w) in and out, as GL's VERTEX_4; any sign of w */

/* A pointwise pass of a vertex kernel takes each vertex by itself, and writes one of these. */
#define LF_POINTWISE_BENDING 1 /* the tangent, the second derivatives and the curvature */
#define LF_POINTWISE_PLACES 2  /* an lf_place_record */

/* What decides the rates of a patch. */
#define LF_RATES_FROM_BOUNDS 0  /* its measure alone */
#define LF_RATES_FROM_SURVEYS 1 /* its survey too */
#define LF_RATES_FROM_HOST 2

/* The steps of instances.comp. */
#define LF_STEP_SPREAD 0
#define LF_STEP_RANK 1
#define LF_STEP_CHOOSE 2
#define LF_STEP_FOLLOW 3
#define LF_STEP_LIST 4

/* The steps of smooth.comp. */
#define LF_STEP_ENTER 0
#define LF_STEP_ADOPT 1

/* A dispatch lists its buffers under these names, and at most 8 of them. The library gives each
 * listed buffer a binding slot, and defines SLOT_NAME as that number ahead of the kernel's source.
 * So a kernel that declares a buffer which the dispatch did not list fails to compile. */
// clang-format off
#define LF_BUFFERS(X) \
    X(VERTICES)          /* a mesh's */ \
    X(INDICES) \
    X(COMMANDS) \
    X(PART_COMMANDS) \
    X(VISIBLE_INSTANCES) \
    X(VERTEX_KEYS)       /* a hash table of its vertices */ \
    X(RUNS)              /* of its contours */ \
    X(SOURCE_VERTICES)   /* of the mesh that those are on */ \
    X(SOURCE_INDICES) \
    X(SOURCE_COMMANDS) \
    X(COUNT)             /* the number of tasks of a dispatch */ \
    X(GROUPS)            /* and the size that follows from it */ \
    X(POINTS)            /* a set's */ \
    X(NETS) \
    X(MEMBERS)           /* the patches of one order class */ \
    X(FRAMES) \
    X(SPLINES) \
    X(BLENDS) \
    X(FACE_SURFACES) \
    X(FACE_RECORDS) \
    X(NODE_RANGES) \
    X(SURFACE_STARTS) \
    X(MEASURES) \
    X(SURVEYS) \
    X(EDGE_KEYS) \
    X(DEMANDS)           /* the planner's */ \
    X(RATES) \
    X(RANGES) \
    X(GRADINGS) \
    X(PLAN) \
    X(SUMS) \
    X(PARTS)             /* of instances */ \
    X(FOLLOWED) \
    X(INSTANCE_STATES) \
    X(MATRICES) \
    X(TASKS)             /* of the GL-shaped evaluator */ \
    X(PARAMETERS) \
    X(SAMPLES)           /* the host's */ \
    X(HOST_POINTS) \
    X(HOST_RATES) \
    X(HOST_COMMANDS)
// clang-format on

#endif
