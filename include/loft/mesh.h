/* Meshes: the GL buffers that evaluation fills, and the calls that draw or read them. */
#ifndef LOFT_MESH_H
#define LOFT_MESH_H

#include <loft/context.h>

typedef struct loft_mesh loft_mesh;

/* Attributes are interleaved in this order, and each one's number is its default location. The
 * last three have none: give them one with loft_mesh_set_location(). */
typedef enum loft_attribute {
    LOFT_POSITION,      /* 3 floats, relative to the mesh's origin */
    LOFT_NORMAL,        /* 3 floats, or GL_INT_2_10_10_10_REV: the unit vector along du x dv */
    LOFT_UV,            /* 2 floats: the surface's own parameters */
    LOFT_DU,            /* 3 floats: the derivative by u */
    LOFT_DV,            /* 3 floats */
    LOFT_SURFACE,       /* 1 uint: the number of the patch, NURBS or face */
    LOFT_COLOR,         /* 4 floats, from LOFT_MAP_COLOR */
    LOFT_MAPPED_NORMAL, /* 3 floats, from LOFT_MAP_NORMAL */
    LOFT_TEXCOORD,      /* as many floats as LOFT_MAP_TEXCOORD has */
    LOFT_INDEX,         /* 1 float, from LOFT_MAP_INDEX */
    LOFT_EDGE, /* 1 uint, in lines of faces: the model edge, for loft_patches_find_edge() */
    /* These two are no part of a vertex. A mesh of instances feeds them to the vertex shader. */
    LOFT_INSTANCE,        /* 1 uint: the number of the instance */
    LOFT_INSTANCE_MATRIX, /* a mat4, so four locations: from the mesh's positions to the world */
    /* These three take a pass of their own, which only meshes that ask for them pay for. */
    LOFT_TANGENT,            /* 3 floats: the unit vector along du, or where that is 0 its limit */
    LOFT_SECOND_DERIVATIVES, /* a mat3, so three locations: the columns are duu, duv and dvv */
    /* A mat2x4, so two locations. Each column is a principal direction, of unit length, and then
     * its curvature, which is positive where the surface bends away from its normal. The greater is
     * first. A curve has its principal normal with its curvature, and then its binormal with 0. */
    LOFT_CURVATURE
} loft_attribute;

#define LOFT_NO_EDGE 0xFFFFFFFFU /* a border that no trim gave */

#define LOFT_MAX_ATTRIBUTES 16
#define LOFT_BIT(attribute) (1U << (attribute))

typedef enum loft_primitive {
    LOFT_PRIMITIVE_DEFAULT, /* triangles for surfaces, lines for curves, points for samples */
    LOFT_POINTS,
    LOFT_LINES,
    LOFT_TRIANGLES /* counter-clockwise about the normal */
} loft_primitive;

/* Vertices at one position get the same bits for their normals, if those are within half a degree
 * of each other. A surface that is displaced along them then has no crack but at its creases. The
 * mesh needs positions and normals, and its vertices must fit one storage block. */
#define LOFT_SHARED_NORMALS 1U
/* Remembers where each vertex is on its patch, in 20 bytes, for loft_evaluate_pose(). */
#define LOFT_KEEP_PLACES 2U

/* Where each evaluation puts the indices and the draw commands, so that several meshes, and the
 * host's own, can share one multi-draw. The buffers stay the host's. */
typedef struct loft_destination {
    uint32_t index_buffer; /* or 0, for one of the mesh's own */
    uint32_t first_index;  /* an even number */
    /* Or 0. It gets a copy of the command for the whole mesh, or with instances of those of the
     * parts, or with `each_surface` of those of the surfaces. */
    uint32_t command_buffer;
    uint32_t first_command;
    LOFT_BOOL each_surface;
    uint32_t base_vertex, base_instance; /* are added to those of the copies */
    uint64_t reserved[4];
} loft_destination;

typedef struct loft_mesh_desc {
    uint32_t attributes; /* LOFT_BIT of each; 0 means the position, and for surfaces the normal */
    LOFT_BOOL pack_normals;
    loft_primitive primitive;

    /* The host's own layout, in bytes, all multiples of 4. Bytes between attributes are left alone.
     * Those before LOFT_TANGENT must be within a vertex's first 128 bytes. */
    uint32_t stride;         /* at most 2048; 0 packs the vertices */
    const uint32_t *offsets; /* LOFT_MAX_ATTRIBUTES of them */
    uint32_t buffer;         /* a GL buffer to write vertices to; it stays the host's */
    size_t buffer_offset;
    uint64_t flags;                      /* LOFT_SHARED_NORMALS and LOFT_KEEP_PLACES */
    const loft_destination *destination; /* or NULL */
    uint64_t reserved[2];
} loft_mesh_desc;

/* What GL's indirect draws read. */
typedef struct loft_command {
    uint32_t index_count, instance_count, first_index, base_vertex, base_instance;
} loft_command;

/* The buffer names hold until an evaluation has to grow the mesh. */
typedef struct loft_mesh_info {
    uint32_t vertex_buffer;
    uint32_t index_buffer;   /* of GL_UNSIGNED_INT */
    uint32_t command_buffer; /* a loft_command for the whole mesh, then one for each surface */
    uint32_t surfaces;
    loft_primitive primitive;
    uint32_t vertex_count, index_count; /* of an adaptive mesh, its capacity */
    size_t buffer_offset;
    uint32_t stride, attributes;
    uint32_t offsets[LOFT_MAX_ATTRIBUTES], sizes[LOFT_MAX_ATTRIBUTES]; /* in bytes */
    double origin[3];                                                  /* add it to a position */
    /* For a mesh of instances; otherwise 0. The first buffer has a loft_command for each part, and
     * then one for each part's mirrored instances. Their `base_instance` counts records of the
     * second: 80 bytes, with the matrix as 16 floats and then the instance's number. */
    uint32_t part_command_buffer, instance_buffer, parts, unused;
    uint64_t reserved[2];
} loft_mesh_info;

/* A copy of a mesh in memory, laid out as loft_mesh_info says. */
typedef struct loft_mesh_data {
    const void *vertices;
    const uint32_t *indices;
    const loft_command *surfaces; /* each surface's range of indices */
    uint32_t vertex_count, index_count, surface_count;
    uint64_t reserved[4];
} loft_mesh_data;

/* Creates an empty mesh. `desc` may be NULL. Buffers grow to fit, and shrink only with LOFT_FIT,
 * so evaluating the same again allocates and compiles nothing.
 * Errors: ARGUMENT for a bad field, or a name that is no usable GL buffer. MEMORY.
 * Owns: the caller destroys the mesh, which may outlive the set that filled it. Buffers of
 *   the host's must last as long as the mesh is used.
 * Thread: GL. */
LOFT_API loft_status loft_mesh_create(loft_context *context, const loft_mesh_desc *desc,
                                      loft_mesh **mesh);

/* Frees a mesh and its GL objects, but not a buffer of the host's.
 * Errors: none.
 * Owns: the handle, the buffer names and any data that was read are invalid afterwards.
 * Thread: GL. */
LOFT_API void loft_mesh_destroy(loft_mesh *mesh);

/* Feeds an attribute to another location of the host's vertex shader, or with -1 to none. An
 * attribute that held the location loses it.
 * Errors: ARGUMENT for an unknown attribute, or a location from which it does not fit into 0 to 15.
 * Owns: nothing.
 * Thread: GL. */
LOFT_API loft_status loft_mesh_set_location(loft_mesh *mesh, loft_attribute attribute,
                                            int32_t location);

/* Draws with the host's program, framebuffer and state. Primitive restart is off meanwhile. A mesh
 * of instances draws all that are visible, in two calls; for the mirrored ones, the front face is
 * the other way round meanwhile.
 * Errors: CONTEXT if a core context has no program bound. ARGUMENT if the host's buffer is gone,
 *   mapped or too small.
 * Owns: nothing.
 * Thread: GL. */
LOFT_API loft_status loft_mesh_draw(loft_mesh *mesh);

/* Draws some surfaces only, and once, for materials and picking.
 * Errors: as loft_mesh_draw(), and ARGUMENT for a range past the mesh's surfaces.
 * Owns: nothing.
 * Thread: GL. */
LOFT_API loft_status loft_mesh_draw_surfaces(loft_mesh *mesh, uint32_t first, uint32_t count);

/* Gives a mesh's buffers and layout, for a host that draws it by itself.
 * Errors: none; it does nothing if either pointer is NULL.
 * Owns: the buffers stay the mesh's.
 * Thread: any. */
LOFT_API void loft_mesh_get_info(const loft_mesh *mesh, loft_mesh_info *info);

/* Waits for the GPU and copies the mesh back, for export and tests.
 * Errors: ARGUMENT if `data` is NULL, or the host's buffer is unusable. MEMORY.
 * Owns: the memory is the mesh's, and lasts until it is read again or destroyed.
 * Thread: GL. */
LOFT_API loft_status loft_mesh_read(loft_mesh *mesh, loft_mesh_data *data);

#endif
