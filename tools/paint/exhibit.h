/* A scene with what the painter needs of it: edges, colours, and which of its pieces are shown.
 *
 * A piece is what can be shown or hidden by itself. The first are placed: an instance, or one body
 * of an instance that has several. The fixed ones follow those. */
#ifndef EXHIBIT_H
#define EXHIBIT_H

#include "paint/plain_mesh.h"

typedef struct placed_piece {
    uint32_t instance;
    uint32_t first, count; /* faces */
    const loft_body *body; /* or NULL */
} placed_piece;

/* The three sets come first, for what has no instances. The last stands for the curves and points
 * that the file hides. */
enum { POINTS_PIECE = LOFT_SET_COUNT, HIDDEN_WIRES_PIECE, FIXED_PIECES };

/* Flags, as in looks.glsl. A surface is either hidden by its file, or plain. */
enum { LOOK_HIDDEN = 1, LOOK_MARKED = 2, LOOK_PLAIN = 4 };

/* The contours of a set's mesh. */
enum { SECTION_LINES, SILHOUETTE_LINES, CONTOUR_KINDS };

/* What the caps of a section need: see caps.c. */
typedef struct cap_looks {
    GLuint buffers[LOFT_SET_COUNT];
    uint32_t faces; /* that the set had when they were filled */
} cap_looks;

typedef struct matrix {
    double at[16]; /* column-major */
} matrix;

typedef struct exhibit {
    scene scene;
    double centre[3]; /* its instances count from here */
    loft_mesh *edges[LOFT_SET_COUNT];
    loft_mesh *contours[CONTOUR_KINDS][LOFT_SET_COUNT];
    cap_looks caps;
    bool has_curvature; /* in the scene's meshes */
    plain_mesh triangles, points;
    /* How many are drawn, by the newest report of each mesh and of its edges. */
    uint64_t primitives[LOFT_SET_COUNT], lines[LOFT_SET_COUNT];
    GLuint looks[POINTS_PIECE + 1],
        piece_looks; /* of the surfaces of each set, and of the points */
    bool has_transparency, has_hidden_wires;

    placed_piece *placed;
    uint32_t placed_count;
    uint32_t *first_piece; /* of each instance, and then their count */
    bool *hidden, *marked; /* for each piece; call exhibit_update() after changing them */

    /* Each placed piece moves away from `middle` by so many times its own distance. */
    double explosion, middle[3];
    double (*piece_centres)[3]; /* NULL until it first explodes */

    double *net; /* the control points of the untrimmed surfaces, one after another, as edited */
    size_t net_points;
} exhibit;

/* Gives false with the scene's error set. Close the exhibit either way. What the file hides starts
 * so, unless the options ask for it. */
bool exhibit_open(exhibit *e, loft_context *loft, loaded *file, const options *o);
/* Takes more of its faces, and shows the instances of those. */
bool exhibit_add_faces(exhibit *e, loaded *more);
void exhibit_close(exhibit *e);
void exhibit_update(exhibit *e);
/* False for want of memory. */
bool exhibit_explode(exhibit *e, double explosion, const double middle[3]);

static inline bool has_instances(const exhibit *e, int set)
{
    return set == LOFT_SET_FACES && e->scene.instances;
}

static inline uint32_t piece_count(const exhibit *e)
{
    return e->placed_count + FIXED_PIECES;
}

static inline uint32_t fixed_piece(const exhibit *e, int which)
{
    return e->placed_count + (uint32_t)which;
}

/* How far a piece is from its place in the file, along one axis. */
static inline double shift_of_piece(const exhibit *e, uint32_t piece, int axis)
{
    const bool moves = e->piece_centres && piece < e->placed_count;
    return moves ? e->explosion * (e->piece_centres[piece][axis] - e->middle[axis]) : 0;
}

/* As it is drawn. A fixed piece has the identity. */
matrix matrix_of_piece(const exhibit *e, uint32_t piece);

/* Whether a curve or a point is drawn. `which` is its fixed piece. */
static inline bool is_wire_shown(const exhibit *e, int which, bool is_hidden_in_file)
{
    return !e->hidden[fixed_piece(e, is_hidden_in_file ? HIDDEN_WIRES_PIECE : which)];
}

/* Round the pieces that are shown. */
box exhibit_visible_box(const exhibit *e);

/* As in looks.glsl. */
typedef struct look {
    unsigned char color[4];
    uint32_t flags;
} look;

look look_of(const loft_label *label, uint32_t flags);
void fill_buffer(GLuint buffer, const void *data, size_t size);

/* pieces.c. Lists the pieces, and hides those that the file hides. False for want of memory. */
bool list_pieces(exhibit *e, bool shows_hidden);

#endif
