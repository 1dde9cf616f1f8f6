// Cells: the quadrilaterals that adaptive evaluation refines. A patch is one cell, and a trimmed
// face is many. Sides 0 to 3 run counter-clockwise from the side v = 0, and side k starts at
// corner k. A triangle is a cell with a collapsed side.

// A cell's flags; bits 0 to 3 say which sides are collapsed. lib/trim/prepare.h has the same.
const uint CELL_ROWS_IN_STEP = 16u;     // the inside takes the rate of side 0
const uint CELL_COLUMNS_IN_STEP = 512u; // and of sides 1 and 3
const uint CELL_REVERSED = 32u; // wind clockwise
const uint CELL_CURVE = 64u;    // not a surface: side 0 is all that there is
const uint CELL_RING = 128u;    // a grid inside, stitched to each side
const uint CELL_ACROSS = 256u;  // no ring, and side 1 is stitched to side 3, not 0 to 2

// A cell's measures, as entries of 16 bytes:
//   0  bend uu, uv, vv (bounds on the second derivatives), flags
//   1  turn in u and v (radians); for faces, bow in u and v
//   2  the edge of each side; sides with the same edge get the same rate
//   3  low and 4 high corner of a box
//   5  bend and 6 turn of each side's own curve, for faces only
//   7  wedge and least rate in u and v, for faces only; lib/trim/cell.h explains them and bow
const uint MEASURE_ENTRIES = FACES != 0 ? 8u : 5u;

const uint MAX_RATE = 16384u;

// What the faces' shape buffer holds for each cell, side and node: see lf_record in lib/trim.
const uint CELL_ENTRIES = 6u, SIDE_ENTRIES = 4u;
const uint NONE = ~0u;
