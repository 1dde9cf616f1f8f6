/* The readers of each format. */
#ifndef LF_READERS_H
#define LF_READERS_H

#include "io/read/text.h"

/* .bpt and Newell's form. The text is at the line with the patch count. */
void lf_read_patch_list(lf_text *text);

/* Whether a line starts with one of OBJ's statements. */
bool lf_is_obj_line(lf_text line);
/* The text is at the first statement. */
void lf_read_obj(lf_text *text);

void lf_read_step_model(lf_io_model *m);

#endif
