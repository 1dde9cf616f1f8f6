/* Small arithmetic: whole numbers, vectors and boxes. */
#ifndef LF_MATHS_H
#define LF_MATHS_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define LF_PI 3.14159265358979323846
#define LF_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define LF_MIN(a, b) ((a) < (b) ? (a) : (b))
#define LF_MAX(a, b) ((a) > (b) ? (a) : (b))

/* For a function that is quick only where its arguments are constants. */
#if defined(__GNUC__)
#define LF_ALWAYS_INLINE inline __attribute__((always_inline))
#define LF_NEVER_INLINE __attribute__((noinline))
#else
#define LF_ALWAYS_INLINE __forceinline
#define LF_NEVER_INLINE __declspec(noinline)
#endif

/* Coordinates and weights stay well inside the range of a float, products included. */
#define LF_MAX_COORDINATE 1e24
#define LF_MIN_WEIGHT 1e-12
#define LF_MAX_WEIGHT 1e12

/* To a number with four significant bits, which is at most an eighth more. */
static inline uint64_t lf_round_up_a_little(uint64_t number)
{
    uint64_t step = 1;
    while (number / step >= 16)
        step *= 2;
    return (number + step - 1) / step * step;
}

static inline uint32_t lf_divide_up(uint32_t a, uint32_t b)
{
    return a / b + (a % b != 0);
}

/* As fmin() and fmax(), which pass over a NaN; but compilers call those out of line. */
static inline double lf_min(double a, double b)
{
    return isnan(a) ? b : b < a ? b : a;
}

static inline double lf_max(double a, double b)
{
    return isnan(a) ? b : b > a ? b : a;
}

static inline double lf_clamp(double x, double low, double high)
{
    return lf_min(lf_max(x, low), high);
}

static inline uint32_t lf_float_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

typedef struct lf_vec {
    double x, y, z;
} lf_vec;

static inline lf_vec lf_vec_of(const double *p)
{
    return (lf_vec){p[0], p[1], p[2]};
}

static inline void lf_vec_store(lf_vec a, double *p)
{
    p[0] = a.x;
    p[1] = a.y;
    p[2] = a.z;
}

static inline lf_vec lf_add(lf_vec a, lf_vec b)
{
    return (lf_vec){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline lf_vec lf_sub(lf_vec a, lf_vec b)
{
    return (lf_vec){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline lf_vec lf_scale(lf_vec a, double k)
{
    return (lf_vec){a.x * k, a.y * k, a.z * k};
}

/* a + k b */
static inline lf_vec lf_add_scaled(lf_vec a, lf_vec b, double k)
{
    return lf_add(a, lf_scale(b, k));
}

static inline double lf_dot(lf_vec a, lf_vec b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline lf_vec lf_cross(lf_vec a, lf_vec b)
{
    return (lf_vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double lf_length(lf_vec a)
{
    return sqrt(lf_dot(a, a));
}

static inline double lf_distance(lf_vec a, lf_vec b)
{
    return lf_length(lf_sub(a, b));
}

/* The zero vector stays zero. */
static inline lf_vec lf_unit(lf_vec a)
{
    double length = lf_length(a);
    return length > 0 ? lf_scale(a, 1 / length) : a;
}

/* Each part rounded to a float. GCC 12's vectoriser drops a plain cast there and back. */
static inline lf_vec lf_round_to_floats(lf_vec a)
{
    const volatile float x = (float)a.x, y = (float)a.y, z = (float)a.z;
    return (lf_vec){x, y, z};
}

static inline bool lf_in_range(lf_vec a)
{
    return fabs(a.x) <= LF_MAX_COORDINATE && fabs(a.y) <= LF_MAX_COORDINATE &&
           fabs(a.z) <= LF_MAX_COORDINATE;
}

static inline double lf_component(lf_vec v, int axis)
{
    return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}

typedef struct lf_box {
    lf_vec low, high;
} lf_box;

#define LF_EMPTY_BOX ((lf_box){{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}})

static inline void lf_box_add(lf_box *box, lf_vec p)
{
    box->low = (lf_vec){LF_MIN(box->low.x, p.x), LF_MIN(box->low.y, p.y), LF_MIN(box->low.z, p.z)};
    box->high =
        (lf_vec){LF_MAX(box->high.x, p.x), LF_MAX(box->high.y, p.y), LF_MAX(box->high.z, p.z)};
}

static inline bool lf_box_is_empty(lf_box box)
{
    return !(box.low.x <= box.high.x);
}

/* `k` is from 0 to 7. */
static inline lf_vec lf_box_corner(lf_box box, int k)
{
    return (lf_vec){k & 1 ? box.high.x : box.low.x, k & 2 ? box.high.y : box.low.y,
                    k & 4 ? box.high.z : box.low.z};
}

static inline void lf_box_include(lf_box *box, lf_box other)
{
    if (lf_box_is_empty(other))
        return;
    lf_box_add(box, other.low);
    lf_box_add(box, other.high);
}

static inline lf_box lf_box_widened(lf_box box, double margin)
{
    const lf_vec step = {margin, margin, margin};
    return (lf_box){lf_sub(box.low, step), lf_add(box.high, step)};
}

/* The two must meet. */
static inline lf_box lf_box_overlap(lf_box a, lf_box b)
{
    return (lf_box){
        {lf_max(a.low.x, b.low.x), lf_max(a.low.y, b.low.y), lf_max(a.low.z, b.low.z)},
        {lf_min(a.high.x, b.high.x), lf_min(a.high.y, b.high.y), lf_min(a.high.z, b.high.z)}};
}

static inline double lf_box_diagonal(lf_box box)
{
    return lf_box_is_empty(box) ? 0 : lf_distance(box.low, box.high);
}

/* Unlike ==, this tells 0 from -0 and finds a NaN equal to itself. */
static inline bool lf_same_bits(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

#endif
