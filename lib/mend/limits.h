/* What the readers must know of the repairs. lib/occt uses this header from C++. */
#ifndef LF_MEND_LIMITS_H
#define LF_MEND_LIMITS_H

enum { LF_MOST_FACETS = 250000 }; /* triangles of a model that become plane faces */

/* In tolerances of its edge. A curve that ends further from its vertex may be one of a loose pair.
 */
#define LF_LOOSE_END 4.0

#endif
