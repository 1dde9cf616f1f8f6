/* One free-form element of an OBJ file, from its curv, curv2 or surf statement to its end. */
#ifndef LF_OBJ_ELEMENT_H
#define LF_OBJ_ELEMENT_H

#include "io/model.h"

typedef enum lf_element_kind { LF_NO_ELEMENT, LF_CURV, LF_CURV2, LF_SURF } lf_element_kind;

typedef struct lf_obj_point {
    double at[3], weight;
} lf_obj_point;

typedef struct lf_obj_element {
    lf_element_kind kind;
    uint32_t line, parm_line[2];
    const char *name;
    bool bezier, rational;
    uint32_t degree[2];
    double range[2][2];
    LF_ARRAY(lf_obj_point) points;
    LF_ARRAY(double) parm[2];
    LF_ARRAY(loft_loop) loops;
    bool whole; /* a hole came before any trim */
} lf_obj_element;

/* Checks the element, and raises an error at the line that is at fault. */
loft_nurbs lf_obj_nurbs(lf_io_model *m, const lf_obj_element *element);

#endif
