/* loft-io: reads model files, and writes meshes. It makes no GL calls, and ignores the locale.
 * docs/formats.md describes the formats. */
#ifndef LOFT_IO_H
#define LOFT_IO_H

#include <loft/faces.h>
#include <loft/mesh.h>

/* A model has up to three sets. Each is ready for its loft_patches_create call if its count is not
 * 0. */
typedef enum loft_set {
    LOFT_SET_SURFACES,
    LOFT_SET_CURVES,
    LOFT_SET_FACES,
    LOFT_SET_COUNT
} loft_set;

typedef struct loft_label {
    const char *name;    /* as in the file, in UTF-8, or "" */
    const char *problem; /* why the reader could not convert this face, or NULL */
    float color[4];      /* sRGB; an alpha of 0 means that the file gives none */
} loft_label;

/* One placement of a part: some consecutive faces. */
typedef struct loft_instance {
    loft_label label; /* its colour is for the faces without their own */
    uint32_t first, count;
    double matrix[16]; /* column-major; it may mirror */
} loft_instance;

#define LOFT_NO_NODE 0xFFFFFFFFU

/* A group of an assembly, or one of its instances. */
typedef struct loft_node {
    const char *name;  /* as in loft_label */
    uint32_t parent;   /* an earlier node, or LOFT_NO_NODE at the top */
    uint32_t instance; /* or LOFT_NO_NODE for a group */
    double matrix[16]; /* to its parent's coordinates. An instance's own is the product of these. */
} loft_node;

/* Each group is followed at once by all that it holds. Each instance has one node. */
typedef struct loft_tree {
    uint32_t count;
    const loft_node *nodes;
} loft_tree;

/* Some consecutive faces of a part: one of its solids, shells or meshes. */
typedef struct loft_body {
    const char *name; /* as in loft_label */
    uint32_t first, count;
    LOFT_BOOL hidden; /* by a style or a layer of the file */
} loft_body;

/* A face that the file has only as triangles. */
typedef struct loft_triangles {
    uint32_t count, vertex_count;
    const uint32_t *indices; /* three for each triangle, counter-clockwise from outside */
    const double *points;    /* (x, y, z) of each vertex */
    const float *normals;    /* the same; or NULL, and then each triangle has its own */
} loft_triangles;

/* A point that belongs to no face or curve, in its place in the assembly. */
typedef struct loft_point {
    loft_label label;
    double at[3];
    LOFT_BOOL hidden;
} loft_point;

/* More about a model from a CAD file. Only Loft makes these, and later versions may add fields.
 * Each array is NULL if it would have nothing to say. */
typedef struct loft_details {
    /* Some of what is `missing` is lost to a fault of the file, which no reader can make good. */
    LOFT_BOOL is_damaged;
    uint32_t body_count, point_count;
    const loft_body *bodies; /* those that have a name or are hidden, in the order of their faces */
    const loft_point *points;
    /* For each node of the tree: the name of that one placement, such as "R1", or "". */
    const char *const *occurrences;
    const LOFT_BOOL *hidden_instances, *hidden_curves; /* for each of those */
    const loft_triangles *const *triangles; /* for each face, or NULL: see LOFT_KEEP_TRIANGLES */
} loft_details;

typedef struct loft_model {
    const char *format;    /* "bpt", "Newell", "OBJ", "STEP", "IGES", "BREP" or "built-in" */
    const char *note;      /* something about the file that its user should know, or NULL */
    LOFT_BOOL millimetres; /* otherwise the unit is not known */
    loft_nurbs_desc surfaces, curves;
    loft_faces_desc faces;
    const loft_label *labels[LOFT_SET_COUNT]; /* one for each surface, curve and face */
    uint32_t instance_count;                  /* with none, the faces stand where they are */
    const loft_instance *instances;
    void (*destroy)(struct loft_model *model); /* for loft_model_destroy() */
    /* For each face, whether the file has it in a closed shell. It may be NULL if none is. */
    const LOFT_BOOL *in_solid;
    const char *missing;         /* names geometry that the file has and the model lacks, or NULL */
    const loft_tree *tree;       /* the assembly; NULL if there are no instances */
    const loft_details *details; /* or NULL */
} loft_model;

/* Reads STEP, .bpt, Newell's index form or free-form OBJ, whichever the content is. STEP may be
 * packed with gzip or zip, and keep its parts in other files. Where it is damaged but the rest can
 * be read, the model's `missing` says what is lost. `error` may be NULL, here and below. Errors:
 * FILE. FORMAT, with a message that starts "path:line: " if one line is at fault. LIMIT. MEMORY.
 * ARGUMENT for NULL. Owns: the caller destroys the model, which owns all that it points to. Thread:
 * any, and several at once. */
LOFT_API loft_status loft_model_read(const char *path, loft_model **model, loft_error *error);

/* The same from memory. `name` stands for the path in messages. The bytes cannot be packed, and
 * parts in other files count as missing.
 * Errors: as loft_model_read(), but never FILE.
 * Owns: the bytes are not kept. The caller destroys the model.
 * Thread: any, and several at once. */
LOFT_API loft_status loft_model_parse(const char *name, const void *bytes, size_t size,
                                      loft_model **model, loft_error *error);

/* Flags for reading CAD files, here and in loft-occt. */

/* Leaves out the names and colours, which is quicker. */
#define LOFT_NO_LABELS 1U
/* Leaves out what the file hides, with a note. Otherwise the model has it, marked in its details.
 */
#define LOFT_NO_HIDDEN 2U
/* Carries bodies that come as triangles in the details, whatever their size. Each face of theirs is
 * then one with LOFT_NO_GEOMETRY: loft_export() writes its triangles, and a host draws them itself.
 * Otherwise each triangle becomes a plane face, up to 250,000 in a model. */
#define LOFT_KEEP_TRIANGLES 4U
/* Opens no part's file outside the assembly's folder and those below it, even by a link. Such a
 * part is `missing`. Otherwise it is read, and the note names it. */
#define LOFT_STAY_IN_FOLDER 8U

typedef struct loft_load_desc {
    const char *path;
    const void *bytes; /* if they are given, `path` only names them in messages */
    size_t size;
    loft_progress progress; /* it is told of STEP files only */
    uint64_t flags;
    /* Of names in a STEP or IGES file that is not UTF-8, as the system's converter calls it: "gbk",
     * "shift_jis", "cp1251" and so on. NULL means Windows-1252, with a note. */
    const char *encoding;
    uint64_t reserved[5];
} loft_load_desc;

/* Either of those two, with options.
 * Errors: as theirs. CANCELLED. ARGUMENT for a bad descriptor or an unknown encoding.
 * Owns: the caller destroys the model.
 * Thread: any, and several at once. */
LOFT_API loft_status loft_model_load(const loft_load_desc *desc, loft_model **model,
                                     loft_error *error);

/* Joins a model's surfaces and faces where they meet along the same curve, within 2e-5 of the
 * model's size, so that their meshes have no crack. Surfaces that need it become faces, and follow
 * those that the model had. Those that share their control points along whole borders stay
 * surfaces. It does nothing to a model that is sewn already, or that loft-io did not make.
 * Errors: LIMIT if too many borders lie in one place. MEMORY. ARGUMENT for NULL. After any of
 *   them, the model is as it was.
 * Owns: the model's descriptors and labels are replaced.
 * Thread: any, while no other thread uses the model. */
LOFT_API loft_status loft_model_sew(loft_model *model, loft_error *error);

/* Makes a closed, fluted trefoil knot of 768 bicubic spans.
 * Errors: MEMORY. ARGUMENT for NULL.
 * Owns: the caller destroys the model.
 * Thread: any, and several at once. */
LOFT_API loft_status loft_model_builtin(loft_model **model, loft_error *error);

/* Frees a model of loft-io or loft-occt. Sets that were created from it stay valid.
 * Errors: none.
 * Owns: all that the model pointed to is invalid afterwards.
 * Thread: any. */
LOFT_API void loft_model_destroy(loft_model *model);

/* "STEP", "IGES" or "BREP" if the file's content is one of those, even inside a gzip or zip
 * file.
 * Errors: NULL for any other file, and for one that cannot be read.
 * Owns: the text is a constant.
 * Thread: any, and several at once. */
LOFT_API const char *loft_cad_format(const char *path);

typedef enum loft_format {
    LOFT_FORMAT_NONE, /* only measure */
    LOFT_FORMAT_OBJ,
    LOFT_FORMAT_STL,
    LOFT_FORMAT_PLY,
    LOFT_FORMAT_GLB
} loft_format;

/* Writes to the process's standard output, which `path` then only names in messages. */
#define LOFT_TO_STANDARD_OUTPUT 1U

typedef struct loft_export_desc {
    const loft_model *model;
    /* The mesh of each of its sets, with unpacked normals; NULL for an empty set. */
    const loft_mesh_info *info[LOFT_SET_COUNT];
    const loft_mesh_data *data[LOFT_SET_COUNT];
    loft_format format;
    const char *path;
    /* For a .glb with the model's edges: a mesh of lines of its faces. Otherwise NULL. */
    const loft_mesh_info *edge_info;
    const loft_mesh_data *edge_data;
    uint64_t flags; /* 0 or LOFT_TO_STANDARD_OUTPUT */
    uint64_t reserved[1];
} loft_export_desc;

/* Of the mesh as written, with every instance counted. */
typedef struct loft_summary {
    uint64_t vertices, triangles, lines;
    uint64_t rounded_away; /* triangles that the format's floats could not hold, so far from zero */
    LOFT_BOOL closed;      /* there are triangles, and each edge is matched by its opposite */
    double area, volume;   /* the volume is 0 unless the mesh is closed */
    double low[3], high[3];
    uint64_t open_edges; /* edges without an opposite, of faces that are `in_solid` */
    /* The first few faces beside those edges. Any places left over hold UINT32_MAX. */
    uint32_t open_faces[4];
    uint64_t reserved[1];
} loft_summary;

/* Welds equal positions, removes triangles with no area where that opens nothing, and writes the
 * file. `summary` may be NULL. Its memory follows the distinct parts, not their instances.
 * Errors: ARGUMENT for meshes that do not suit the model or the format. LIMIT for the size of a
 *   .glb file. FILE. MEMORY. After any of them, an earlier file is as it was.
 * Owns: nothing is kept.
 * Thread: any, and several at once. */
LOFT_API loft_status loft_export(const loft_export_desc *desc, loft_summary *summary,
                                 loft_error *error);

/* Replaces a file only by a complete one, as loft_export() does.
 * Errors: FILE. ARGUMENT for NULL.
 * Owns: nothing is kept.
 * Thread: any, and several at once. */
LOFT_API loft_status loft_file_write(const char *path, const void *bytes, size_t size,
                                     loft_error *error);

#endif
