/* Loft evaluates Bezier and NURBS curves and surfaces in OpenGL compute shaders.
 * This header includes all of libloft but the porting macros of gl_compat.h. */
#ifndef LOFT_H
#define LOFT_H

#include <loft/adaptive.h>
#include <loft/contours.h>
#include <loft/eval.h>
#include <loft/faces.h>
#include <loft/glu.h>
#include <loft/grid.h>
#include <loft/inspect.h>
#include <loft/instances.h>
#include <loft/parts.h>
#include <loft/precompile.h>

#endif
