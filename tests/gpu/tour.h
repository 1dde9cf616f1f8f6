/* Every public operation of libloft that does work, one step at a time. */
#ifndef TOUR_H
#define TOUR_H

#include "support.h"

typedef struct tour {
    loft_context_desc desc;
    loft_context *context;
    loft_patches *bezier, *nurbs, *faces;
    loft_mesh *mesh, *full;
    loft_mesh *animated; /* with all that a renderer may ask for */
    loft_eval *eval;
    loft_instances *instances; /* of the faces */
    GLuint points;             /* the host's buffer */
    GLuint output;             /* and one for indices and commands */
} tour;

/* The steps from TOUR_EDITS on may allocate each time, and those from TOUR_READS on may wait. */
enum { TOUR_STEPS = 38, TOUR_EDITS = 31, TOUR_READS = 35 };

tour new_tour(loft_context_desc desc);
/* A step that fails can be taken again. Steps that draw need a program. */
loft_status take_step(tour *t, int step);
/* Takes steps [first, end), which must succeed. */
void take_steps(tour *t, int first, int end);
/* `order` picks one of the orders of destroying. */
void end_tour(tour *t, unsigned order);

/* Binds a program that takes any mesh. */
GLuint use_plain_program(void);

#endif
