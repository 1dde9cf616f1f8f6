/* Affine maps of space. */
#ifndef LF_MATRIX_H
#define LF_MATRIX_H

#include "base/maths.h"

/* Where the three axes and the origin go. */
typedef struct lf_matrix {
    lf_vec x, y, z, origin;
} lf_matrix;

#define LF_IDENTITY ((lf_matrix){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}})

static inline lf_vec lf_map_vector(const lf_matrix *m, lf_vec v)
{
    return lf_add_scaled(lf_add_scaled(lf_scale(m->x, v.x), m->y, v.y), m->z, v.z);
}

static inline lf_vec lf_map_point(const lf_matrix *m, lf_vec p)
{
    return lf_add(m->origin, lf_map_vector(m, p));
}

/* The map that does `inner` first. */
static inline lf_matrix lf_compose(const lf_matrix *outer, const lf_matrix *inner)
{
    return (lf_matrix){lf_map_vector(outer, inner->x), lf_map_vector(outer, inner->y),
                       lf_map_vector(outer, inner->z), lf_map_point(outer, inner->origin)};
}

/* For a map whose axes are at right angles. */
static inline lf_matrix lf_invert(const lf_matrix *m)
{
    lf_vec x = lf_scale(m->x, 1 / lf_dot(m->x, m->x)), y = lf_scale(m->y, 1 / lf_dot(m->y, m->y)),
           z = lf_scale(m->z, 1 / lf_dot(m->z, m->z));
    lf_matrix inverse = {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}, {0, 0, 0}};
    inverse.origin = lf_scale(lf_map_vector(&inverse, m->origin), -1);
    return inverse;
}

static inline double lf_determinant(const lf_matrix *m)
{
    return lf_dot(lf_cross(m->x, m->y), m->z);
}

/* What takes the cross product of two vectors to that of their images. */
static inline lf_matrix lf_cofactors(const lf_matrix *m)
{
    return (lf_matrix){lf_cross(m->y, m->z), lf_cross(m->z, m->x), lf_cross(m->x, m->y), {0, 0, 0}};
}

/* From and to 4 x 4 numbers, column by column. */
static inline lf_matrix lf_matrix_of(const double numbers[16])
{
    return (lf_matrix){lf_vec_of(numbers), lf_vec_of(numbers + 4), lf_vec_of(numbers + 8),
                       lf_vec_of(numbers + 12)};
}

static inline void lf_matrix_store(const lf_matrix *m, double numbers[16])
{
    const lf_vec columns[4] = {m->x, m->y, m->z, m->origin};
    for (size_t k = 0; k < 4; k++) {
        lf_vec_store(columns[k], numbers + 4 * k);
        numbers[4 * k + 3] = k == 3;
    }
}

#endif
