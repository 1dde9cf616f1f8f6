/* A face that is triangulated again gets mostly the same cells. It remembers their fold rates,
 * which take longer to find than all else about a cell. */
#ifndef LF_KNOWN_FOLDS_H
#define LF_KNOWN_FOLDS_H

#include "trim/cell.h"

/* As lf_find_fold_rates(). */
lf_fold_rates lf_recall_fold_rates(lf_face *face, const lf_cell *cell);

#endif
