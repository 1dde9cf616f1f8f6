/* Every number that decides how faces are meshed, by the stage that uses it first.
 *
 * Each comment gives the unit, and then the reason. The units are:
 *
 *     model size   the diagonal of a box round all the faces
 *     face size    the diagonal of a box round the face's surface, within its bounds
 *     extent       the width of the face's bounds, in u or in v
 *     period       one turn round a closed surface, in u or in v
 *     edge         the whole range of an edge's curve
 *
 * LF_HAIRLINE, which lib/spline needs too, is in spline/spline.h. */
#ifndef LF_TUNING_H
#define LF_TUNING_H

#include "base/maths.h"

/* ---- Used throughout ---- */

/* Radians. No piece and no cell turns by much more, so a few samples describe each. The excess lets
 * a quarter circle be two pieces in spite of rounding. */
#define LF_MAX_TURN (LF_PI / 4 + 0.02)
/* Edges. Floats on the GPU tell no closer cuts apart. */
#define LF_SAME_CUT 5e-7
/* Of a range. Samples stay this far inside, since an end may be a kink or belong to another span.
 */
#define LF_END_INSET 1e-6
/* A tangent. Below it an angle is taken for its tangent, which is within 0.1% and saves atan2(). */
#define LF_SMALL_ANGLE 0.05
/* A ratio of length to width. In a thinner cell, rounding and a file's gaps can pass for width. */
#define LF_THIN 300

/* ---- Finding pcurves ---- */

/* Steps along an edge, at which it is projected before a pcurve is fitted. A line or an ellipse on
 * an analytic surface cannot wander between few of them. */
enum { LF_TRACK_STEPS = 12, LF_SIMPLE_TRACK_STEPS = 4 };
/* Steps along each of so many edges, which choose the sheet. Thirds, since an edge may end at
 * poles. */
enum { LF_SHEET_SAMPLES = 3, LF_MOST_SHEET_EDGES = 8 };
/* Face sizes. An edge goes through a pole if it comes within twice its tolerance, kept between
 * these. */
#define LF_LEAST_POLE_REACH 1e-5
#define LF_MOST_POLE_REACH 2e-3
/* Periods. Edges that leave a pole in directions this close may be a cusp or a seam. */
#define LF_SAME_WAY_AT_POLE 2e-3
/* Of the distance from an edge's start to its middle. Ends that are closer tell no direction. */
#define LF_OPEN_EDGE 0.01
/* Legs. Of a loop's first so many, one that is no seam is projected first. */
enum { LF_MOST_FIRST_LEGS = 16 };
/* Of a loop's box. A loop that runs clockwise round less is a sliver, and no hole. */
#define LF_LEAST_HOLE 1e-3

/* ---- Reading loops ---- */

/* Samples. A box round a pcurve takes these, and more for each span, which may bulge on its own. */
enum { LF_BOX_SAMPLES = 4, LF_SAMPLES_PER_SPAN = 2 };
/* Of the surface's domain. Loops that cover less are points or seams, and do not bound the face. */
#define LF_FLAT_LOOPS 1e-9
/* Of a parameter's own size. Narrower bounds are rounding, and are widened to the second number,
 * so that dividing by the extent stays safe. */
#define LF_FLAT_BOUNDS 1e-12
#define LF_WIDENED_BOUNDS 1e-6
/* Extents. A shorter step stays at one point on any surface, so it is no sign of a pole. */
#define LF_POLE_LEAST_STEP 1e-3
/* Face sizes. Points this close are one pole: files round the control points that meet there. */
#define LF_POLE_RADIUS 1e-6
/* Samples along a step. Thirds, since a closed curve can meet itself at a half and at its end. */
enum { LF_POLE_SAMPLES = 3 };
/* Edges. Where a pcurve is compared with its edge. It is off the middle, so that the two directions
 * of a closed edge give different points. */
#define LF_EDGE_PROBE 0.3
/* Edges. A pcurve that is further ahead of its edge there must be matched point by point. */
#define LF_UNEVEN_PACE 1e-3
/* Samples and Gauss-Newton steps, to find the point of a pcurve that is nearest to one of its edge.
 * The samples find the right bend of a winding curve, and the steps then converge. */
enum { LF_PROJECTION_SAMPLES = 24, LF_PROJECTION_STEPS = 6 };
/* Of the pcurve. A match this far from the guess is at the wrong end of a closed curve. */
#define LF_PROJECTION_REACH 0.9
/* Face sizes. A smaller gap in a loop is closed by moving an end; a wider one gets a new edge. */
#define LF_GAP_TO_BRIDGE 1e-3
/* Spans of such an edge. Its cubics are then within 1e-5 of the radius on half a circle. */
enum { LF_BRIDGE_SPANS = 16 };
/* A ratio of distances from a model vertex. Below it, neither of two ends is known to be truer. */
#define LF_CLEARLY_NEARER 4
/* Face sizes. Files blunt their poles by far less, so a wider circle is no pole. */
#define LF_FALSE_POLE 0.05
/* Periods. A loop's count of turns stops here, to fit an int. Only small counts describe a face. */
enum { LF_MOST_WRAPS = 9 };

/* ---- Closing the boundary ---- */

/* Periods. Wider bounds overlap themselves. The excess allows for a file's rounded value of pi. */
#define LF_OVERLAPPING_BOUNDS 1.002
/* Extents. The two sides of one seam come from the same numbers, so they differ by less. */
#define LF_SAME_SEAM 1e-9
/* Periods. Two loops whose boxes differ by less lie on each other. */
#define LF_SAME_LOOP 1e-7
/* Uses and loops. Searching a lone loop for a seam, and joining loops without cutting their surface
 * open, take the square of these. */
enum { LF_MOST_FLAT_USES = 2000, LF_MOST_UNOPENED_LOOPS = 100 };
/* Steps of the polyline that joins two such loops. */
enum { LF_SEAM_STEPS = 32 };
/* Periods. A narrower band between loops may only be a gap between the samples of their boxes. */
#define LF_LEAST_FREE_BAND 1e-4
/* Periods. Where a face is cut open, and where it is tested for being inside. These are no round
 * fractions, so that they meet no vertex and run along no pcurve. */
#define LF_SEAM_PLACE 0.0618033
#define LF_PROBE_PLACE 0.3719
/* Periods. The test point is this far off the free line: within the band, but not on its border. */
#define LF_PROBE_OFFSET 1e-5
/* Periods. docs/limits.md states it. Each turn costs a cut in every use that makes it. */
enum { LF_MOST_TURNS = 1000 };
/* Samples along a curved pcurve, beside those for its spans, to find where it crosses lines. */
enum { LF_CROSSING_SAMPLES = 8 };
/* Steps to solve for one crossing. Every third is a bisection, which keeps it from stalling. */
enum { LF_CROSSING_STEPS = 60, LF_BISECTION_INTERVAL = 3 };
/* Of the step between two samples. A crossing this close is exact for floats. */
#define LF_CROSSING_PRECISION 1e-10

/* ---- Sampling curvature, and laying the lattice ---- */

/* Steps between stations across a face, at least. A wave of a cubic then has several samples. Each
 * span also gets as many as its degree, so that no polynomial on it is zero at them all. Among more
 * cubic spans than this, two will do: a Bernstein cubic peaks at under 1.2 times its value midway.
 */
enum { LF_LEAST_STATION_STEPS = 12 };
/* The same for degree 1, where only twist varies, and does so evenly. */
enum { LF_LEAST_LINEAR_STEPS = 2 };
/* Radians, as lf_change_in_span() counts them: the most that a step may hold. Curvature peaks where
 * the tangents turn or the weights change quickly. The most steps in a span bound the cost. */
#define LF_STATION_CHANGE 0.4
enum { LF_MOST_SPAN_STEPS = 32 };
/* Radians between stations along a circular arc: about three in each band of the lattice. */
#define LF_ARC_STATION_STEP 0.3
/* Radians. Where a surface bends the same all round, one short step gives its rate of turning. */
#define LF_UNIFORM_ARC_STEP 0.01
/* Of a step. The outermost samples stay this far inside, because a pole has no normal. */
#define LF_STATION_INSET 1e-3
/* Of a box. It is shrunk by this before its curvature is looked up, so that a cell does not take
 * that of a neighbour which it only touches. */
#define LF_LOOKUP_INSET 1e-3
/* Radians. A larger jump of the normal, or of an edge's tangent, is meant, and is not rounding. */
#define LF_CREASE_ANGLE 2e-3
/* Of the normal's turn in a step beside it, and radians. A smaller jump is a crease too if it
 * passes both, since the curvature round it would not answer for it. Less than the second is
 * rounding. */
#define LF_KINK_SHARE 0.1
#define LF_LEAST_KINK 1e-5
/* A ratio. A larger jump in speed at a knot kinks a cell's straight lines, as a crease does. */
#define LF_CREASE_SPEED_RATIO 1.5
/* Model sizes. The lattice is laid to waste little at this tolerance, half of the default one. */
#define LF_TYPICAL_TOLERANCE 5e-4
/* A ratio, and segments. A band ends where even spacing would take more than this times the
 * segments that it needs, plus this many. Below that, rounding up one more band costs more. */
#define LF_WASTE_RATIO 1.4
#define LF_WASTE_SEGMENTS 0.7
/* Of the narrower band beside a line. A vertex this close stands for the line. It is under a half,
 * so that no vertex stands for two. */
#define LF_LINE_REACH 0.4
/* Reaches. Two bands that are wider together differ about twentyfold. A cell in both would be
 * refined all over as the narrow one needs, so the line between them counts as a crease. */
#define LF_UNEVEN_BANDS 50
/* Radians. A flat surface counts as turning this much, so that its metric is not zero. */
#define LF_LEAST_TURN 1e-6

/* ---- Cutting edges ---- */

/* Radians. A polyline is cut at every real corner, since no rate would bound the error there. */
#define LF_POLYLINE_KINK 1e-9
/* Radians. A pcurve that gives no positions is cut only where a cell could not follow its kink. */
#define LF_PCURVE_KINK 0.2
/* Radians. A piece may turn further in (u, v) than in space. Its edge and its pcurve often turn
 * about alike, and with equal limits each would add cuts close to the other's. */
#define LF_MAX_PCURVE_TURN (1.3 * LF_MAX_TURN)
/* Samples of a curve's tangent between two cuts: those beside the ones for its spans, and the most
 * in all, which bounds the work on a curve of very many spans. */
enum { LF_TURN_SAMPLES = 3, LF_MOST_TURN_SAMPLES = 256 };

/* ---- Triangulating ---- */

/* Extents. A vertex this close to a crease or to the bounds is there but for rounding. */
#define LF_SNAP_DISTANCE 1e-6
/* Of a piece. Its end slopes are taken this far inside, on its own side of any knot. */
#define LF_SLOPE_INSET 1e-7
/* Of a piece's length. If its pcurve strays less from the chord, floats cannot tell them apart. */
#define LF_STRAIGHT_PIECE 1e-6
/* Face sizes. Even in an exact file, a piece that strays less is not curved for its cell. */
#define LF_LEAST_NOISE 1e-6
/* Of a piece's length. Running further ahead of an even pace skews triangles on any surface. */
#define LF_LARGE_SLIP 0.05
/* Model sizes. A slip that causes less error is below the finest tolerance that floats can keep. */
#define LF_HARMLESS_SLIP 4e-7
/* Extents. A collapsed edge that is shorter in (u, v) too is a mere point, and not a pole. */
#define LF_LEAST_POLE 1e-5
/* Factor and offset from (u, v) to whole numbers. They are no round numbers, so that a file's round
 * numbers do not fall halfway between two whole ones, where rounding would part them. */
#define LF_GRID_FACTOR 1.7320508
#define LF_GRID_OFFSET 0.318
/* Pieces. The boundary's vertices go in this far apart at first, and closer by the ratio in each
 * pass. In the order of a loop, each new vertex could flip the edges of all the others. */
enum { LF_FIRST_INSERTION_STRIDE = 4096, LF_INSERTION_RATIO = 8 };
/* Edges. A shorter piece is not halved: its halves would be only a few times LF_SAME_CUT. */
#define LF_SHORTEST_HALVED 4e-6
/* Of a piece. A crossing this near its end is moved to the end, rather than leave a sliver. */
#define LF_CROSSING_AT_END 1e-3
/* Face sizes. Two pieces with the same ends, and middles this close, are one curve walked twice. */
#define LF_SAME_PIECE 1e-7
/* Rounds that may cut a piece which its cell cannot see. In a cusp that would never end. A piece
 * longer than LF_LONG_PIECE face sizes gets twice as many, so that a cusp cannot use them all up.
 */
enum { LF_PATIENT_ROUNDS = 16 };
#define LF_LONG_PIECE 3e-3
/* Limits on untangling, in rounds and in steps. Loops that wind through each other can cross
 * without end. docs/limits.md states both. A face with many pieces gets more steps. */
enum { LF_MOST_ROUNDS = 60, LF_MOST_EFFORT = 100000000, LF_EFFORT_PER_PIECE = 10 };
/* A step is about one move to the next half-edge. A use takes 3 to search, and 8 cuts shift in 1.
 */
enum { LF_STEPS_PER_USE = 3, LF_CUTS_PER_STEP = 8 };
/* Pieces. Untangling may bring a face to this many, plus the factor times those that it had. */
enum { LF_SPARE_PIECES = 4096, LF_PIECE_GROWTH = 32 };

/* Steps for each half-edge of a detour, which also costs a filler. */
enum { LF_STEPS_PER_DETOUR = 100 };
/* A ratio of width to length. In floats, a face that is thinner all over has no area. */
#define LF_NO_WIDTH 2e-8
/* Model sizes. An edge's tolerance counts as the rounding of floats at least. A larger one than the
 * second is a modeller's failure, and moving edges that far would spoil their faces. */
#define LF_LEAST_TOLERANCE 5e-7
#define LF_MOST_TOLERANCE 1e-2
/* Each unit of a winding number is a copy of the cells. Beyond this, only odd and even count. */
enum { LF_MOST_WINDING = 16 };

/* ---- Forming cells ---- */

/* A ratio of the areas at a quadrilateral's corners. Beyond it, one corner is close to straight,
 * and the rows would crowd there. */
enum { LF_MOST_CORNER_RATIO = 4 };
/* Of the distance of its ends. Curved rails keep this far apart, or rows would crowd. */
#define LF_LEAST_CLEARANCE 0.5
/* A sine. Columns that are closer to a rail's direction make slivers, which can fold on a curved
 * surface. */
#define LF_LEAST_COLUMN_SINE 0.3
/* Radians. Cells are chosen for this angle, which is the usual one in CAD viewers. */
#define LF_TYPICAL_ANGLE 0.5
/* Triangles. A segment of a side makes one in its cell, and often one in the cell beyond. */
#define LF_SIDE_SEGMENT_COST 1.5
/* A factor on the cost of a strained cell, whose rates have been capped, or which may fold. */
#define LF_STRAIN_COST 4
/* Triangles. For a cell that takes no more, no other is tried. */
#define LF_CHEAP_CELL 3
/* A ratio of costs. Another cell must save this much, since the costs are only estimates. */
#define LF_LEAST_SAVING 1.1

/* ---- Fold rates: fold_rates.c defines a load, and its terms A, B and C ---- */

/* Of a cell. The outer samples stay this far inside, since a side may be a pole. Along a curved
 * rail they go nearer to the ends, where it may run into a cusp. */
#define LF_FOLD_INSET 0.03
#define LF_CURVED_FOLD_INSET 0.015
/* Loads. B and C may each take this much, which leaves 0.3 for A. */
#define LF_SKEW_SHARE 0.35
/* Loads. The same in the regular grid, where A is 0. The rest is a margin. */
#define LF_GRID_SKEW_SHARE 0.4
/* A factor on A, for what lies between the samples. */
#define LF_BOW_MARGIN 1.2
/* Of a cell. A sample this close to the middle counts for both halves of a triangle. */
#define LF_MIDDLE_SLACK 0.01
/* Segments. Rates stop here, which keeps their products finite as floats. */
#define LF_HUGE_RATE 1e6
/* Quadrilaterals. A cell that needs more may fold by as much as its face's edges may stray. */
#define LF_FLAWLESS_COST 12
/* Model sizes. Shorter segments would be bent by rounding, so they cannot prevent a fold. */
#define LF_SHORTEST_SEGMENT 3e-5
/* Bow plus twice the wedge. Above it, keeping rows in step costs less than the rates would. A rate
 * in step spreads to the cells beyond, so the lower number is only for a cell that narrows to an
 * apex, or is LF_LONG_CELL times as long as it is wide. */
#define LF_STEP_PAYS 8
#define LF_STEP_PAYS_EARLY 2
#define LF_LONG_CELL 3
/* A ratio of rates. A neighbour may raise a rate that is in step; the other direction allows this.
 */
#define LF_STEP_HEADROOM 2
/* Rounds in which each direction's least rate is raised to meet the other's. The square root in
 * that rule makes them settle quickly. */
enum { LF_SETTLING_ROUNDS = 4 };
/* Steps along a cell's bottom, to find one that runs back across a pole's meridians. */
enum { LF_OVERHANG_STEPS = 8 };
/* A sine. A row that turns back by less is parallel to the column, but for rounding. */
#define LF_OVERHANG_SINE 1e-9
/* Of a cell's most room. With less at an inner sample, the columns graze the bottom. */
#define LF_GRAZING_ROOM 0.5
/* Model sizes. A shorter bottom is not halved for being grazed: its halves would be slivers. */
#define LF_SHORTEST_GRAZED 0.01
/* Quadrilaterals. A cell that needs more costs less when it is divided. */
#define LF_MOST_CELL_COST 150
/* Segments. The same for one rate, if it is in step. */
#define LF_MOST_STEPPED_RATE 24
/* Segments. The most that a least rate may be, where dividing has not helped. */
#define LF_MOST_LEAST_RATE 48
/* Segments. The same where the surface is close to singular, and the load has no bound. That is
 * where the sine between its parameter lines falls to the ratio below, within the cell. */
#define LF_MOST_PINCHED_RATE 12
#define LF_PINCHED_SINE_RATIO 0.7

/* ---- Refining ---- */

/* Rounds and new lines for one face. Dividing does not help where a surface is singular. */
enum { LF_MOST_REFINING_ROUNDS = 7, LF_MOST_REFINING_LINES = 112 };
/* New lines, where none runs across them. Each then adds only a cell or two. */
enum { LF_MOST_LONE_LINES = 448 };
/* Those that mere savings may use. The rest are kept for cells that would fold. */
enum { LF_SAVING_ROUNDS = 3, LF_SAVING_LINES = 48 };
/* Quadrilaterals. A triangle that needs more costs more than a line of the lattice. */
#define LF_SQUARING_COST 5
/* Edges. A shorter piece is not halved, since each half would be a hairline. */
#define LF_SHORTEST_REFINED (2 * LF_HAIRLINE)
/* Of the cell's width. A new line keeps this far from the old ones, or it would only add slivers.
 * They are for a line through a corner, across a long cell, along a ruling, and round a pole. */
#define LF_CORNER_LINE_GAP 0.1
#define LF_HALVING_LINE_GAP 0.05
#define LF_RULING_GAP 0.05
#define LF_COLLAR_LINE_GAP 0.25
/* A ratio of bends. A cell that bends so much less one way than the other is straight that way. */
#define LF_STRAIGHT_BEND 0.01
/* Inner vertices. A cell on such a surface that has fewer is not worth new rulings. */
#define LF_RULING_PAYS 2

/* ---- Zipping and orienting ---- */

/* Radians. A sharper corner is the tip of a sliver. Every triangle has a corner that is not. */
#define LF_TIP_ANGLE 1.04
/* Rounds, and loose pieces without a pair, whose search takes their square. Fillers do the rest. */
enum { LF_MOST_ZIPPING_ROUNDS = 12, LF_MOST_ZIPPED = 1500 };
/* Of an open shell's area. Faces with less that disagree with the rest are slivers. */
#define LF_SLIVER_SHARE 0.01

/* ---- Writing records ---- */

/* A factor. Curvature is sampled and not bounded, and is that of small triangles; this covers both.
 */
#define LF_BEND_MARGIN 1.2
/* Boxes of a cell. A rail that starts faster does so at a singular point, for a negligible way. */
#define LF_MOST_RAIL_PACE 30
/* Radians. The lattice keeps a cell from turning further; more comes from a sample at a pole. */
#define LF_MOST_CELL_TURN (2 * LF_MAX_TURN)
/* Radians. Where a curve stops to turn on the spot, no rate would meet an angle. */
#define LF_MOST_SIDE_TURN (2 * LF_PI)
/* Spans. A piece with more takes half the samples in each, since each is a small part of it. */
enum { LF_FEW_SPANS = 4 };
/* Steps along an arc, whose bend peaks at an end or in the middle. */
enum { LF_ARC_BEND_STEPS = 2 };
/* Steps for each span that a pcurve or its surface has under a piece, and as many again in all. */
enum { LF_PCURVE_BEND_STEPS = 4 };

/* Of a span's distance from the origin. In floats, a narrower one's normal can be a degree off. */
#define LF_NARROW_SPAN 1e-5

#endif
