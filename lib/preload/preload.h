/* libloft-preload: it defines GL's and GLU's functions, so that LD_PRELOAD puts them before the
 * system's. Each of these hooks is the function that gl_compat.h or glu_compat.h gives that name.
 */
#ifndef LF_PRELOAD_H
#define LF_PRELOAD_H

#include "platform/libraries.h"

#define LF_EXPORTED __attribute__((visibility("default")))

typedef struct lf_hook {
    const char *name;
    lf_any_function *ours;
    lf_any_function **real; /* where the system's function is kept, once it is known */
} lf_hook;

/* hooks.c. NULL for a name that is not hooked. */
const lf_hook *lf_find_hook(const char *name);
/* Whether this thread is inside a hook. Loft's own calls of GL reach the hooks too, and go on. */
bool lf_is_inside_loft(void);

/* lookups.c. Gives the system's function, which it keeps in `*real`; or NULL. */
lf_any_function *lf_find_real(const char *name, lf_any_function **real);

static inline lf_any_function *lf_real(const char *name, lf_any_function **real)
{
    lf_any_function *known = __atomic_load_n(real, __ATOMIC_RELAXED);
    return known ? known : lf_find_real(name, real);
}

#endif
