/* Writing a file whole or not at all, with errors that name it. */
#ifndef LF_OUTPUT_H
#define LF_OUTPUT_H

#include "base/error.h"
#include "platform/files.h"

loft_status lf_output_open(lf_replacement *output, const char *path, loft_error *error);

/* Puts the file in place if `status` is LOFT_OK and every write succeeded; otherwise drops it. */
loft_status lf_output_close(lf_replacement *output, const char *path, loft_status status,
                            loft_error *error);

#endif
