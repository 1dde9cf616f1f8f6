/* The names and the tree of a model, for loft info. As lines, both are shortened unless the options
 * ask for all. As JSON they are whole. */
#ifndef OUTLINE_H
#define OUTLINE_H

#include "options.h"

void print_names(const loft_model *model, const options *o);
void print_tree(const loft_model *model, const options *o);

#endif
