/* The stages that a face goes through. prepare.c runs them in order, and docs/faces.md shows them.
 *
 * Each comment says what the stage takes, what it gives, and what holds afterwards;
 * lf_check_invariants() tests the last. A stage returns what happened, as an lf_outcome.
 * Only a failed allocation leaves it by a jump. */
#ifndef LF_STAGES_H
#define LF_STAGES_H

#include "trim/face.h"

/* loops.c
 * Takes: the host's description.
 * Gives: the surface, its bounds, an edge use for each trim and each wide gap, and the wraps.
 * Holds: every use starts and ends at a cut. Each loop is an unbroken path in (u, v), though it may
 *        end whole periods from its start. */
lf_outcome lf_read_loops(lf_face *face);
/* Its first part, which needs nothing of any other face. It may be done ahead. */
loft_status lf_read_trims(lf_face *face);

/* boundary.c
 * Takes: those loops.
 * Gives: more uses, for the borders of a whole surface and for a seam that cuts a closed one open.
 * Holds: the uses enclose the face in the plane of (u, v): an even number of them end at any point.
 *        On a closed surface, trims that contradict each other can leave loose ends. Then
 *        lf_triangulate() gives up. */
lf_outcome lf_close_boundary(lf_face *face);

/* lattice.c
 * Takes: the surface within its bounds, and the model's size.
 * Gives: its sampled curvature, its speed and metric, and the lattice.
 * Holds: the lines ascend from one end of the bounds to the other. Every crease is a line, and the
 *        normal turns by about LF_MAX_TURN at most between two lines. */
lf_outcome lf_lay_lattice(lf_face *face);

/* cuts.c
 * Takes: the uses and the lattice.
 * Gives: cuts in the shared edges.
 * Holds: there is a cut at or near each crossing of a line, and exactly on each crease. */
lf_outcome lf_cut_at_lattice(lf_face *face);

/* cuts.c
 * Takes: the uses, with every face's cuts at its lattice.
 * Gives: more cuts.
 * Holds: between two cuts, an edge and its pcurve have no kink and turn little. */
lf_outcome lf_cut_at_turns(lf_face *face);

/* triangulate.c
 * Takes: the uses with their cuts, and the lattice.
 * Gives: the pieces, a constrained Delaunay triangulation, and the winding numbers. It cuts
 *        edges further where pieces cross, or where a cell would overlap its curved side.
 * Holds: what cdt.h states. The winding number changes between odd and even exactly at the pieces
 *        that are constraints, and at the detours of those that the plain method could not make so.
 *        lf_is_triangulated() is true until an edge is cut again. */
lf_outcome lf_triangulate(lf_face *face);
bool lf_is_triangulated(const lf_face *face);

/* form_cells.c
 * Takes: the triangles whose winding number is not 0.
 * Gives: cells, each with its fold rates.
 * Holds: the cells cover each such triangle once, unless it lies along a pole and so has no area.
 *        Only a cell's bottom and top follow curved pieces. */
lf_outcome lf_form_cells(lf_face *face);

/* refine.c
 * Takes: the cells.
 * Gives: new lines and cuts, where a cell would need very many triangles.
 * Holds: either nothing has changed, or lf_is_triangulated() is false. */
lf_outcome lf_refine(lf_face *face);

/* zip.c
 * Takes: the cells, and the pieces that are no side of any.
 * Gives: cuts and merged model vertices, where those loose pieces lie on each other.
 * Holds: `loose` is set. If it has cut an edge, lf_is_triangulated() is false. */
lf_outcome lf_zip(lf_face *face);

/* zip.c
 * Takes: the loose pieces, once no face will cut an edge or merge a vertex again.
 * Gives: one course for each pair of them, and `zipped`.
 * Holds: the two pieces of a pair, in whichever faces, get the same positions at any rate. */
lf_outcome lf_join_loose_pieces(lf_face *face);

/* write_sides.c
 * Takes: the pieces, once those of all the faces are joined.
 * Gives: a rate slot for each course, and a spline for each edge, that no earlier face has claimed.
 * Holds: one piece of each course is `drawn`, unless it is a seam of Loft's. */
lf_outcome lf_claim_edges(lf_face *face);

/* write_face.c
 * Takes: the cells, once lf_orient_faces() has run.
 * Gives: their records and measures, those of any fillers, and those of their sides and nodes.
 * Holds: each side of a cell runs from the node of one corner to that of the next. Every face on a
 *        piece of an edge has the same rate slot for it. */
lf_outcome lf_write_records(lf_face *face);

#endif
