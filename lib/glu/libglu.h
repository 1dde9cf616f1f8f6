/* The system's libGLU, for the shapes that Loft does not draw. */
#ifndef LF_LIBGLU_H
#define LF_LIBGLU_H

#include "glu/renderer.h"

/* Loads it at the first call. */
bool lf_has_libglu(void);

/* Options of lf_send_to_libglu(). */
enum {
    LF_QUIETLY = 1,     /* its errors are not reported */
    LF_AS_TRIANGLES = 2 /* the tessellator's strips and fans become GL_TRIANGLES, as Loft's are */
};

/* Sends the inputs, with the renderer's properties and callbacks. Gives 0 or GLU's error. */
uint32_t lf_send_to_libglu(loft_glu *glu, lf_glu_inputs inputs, uint32_t options);
void lf_delete_libglu_renderer(loft_glu *glu);

#endif
