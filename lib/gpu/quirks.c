/* The one table of what drivers need done in an unusual way. A driver that is not named here gets
 * none of it. Each entry was tried, on and off, with Mesa 22.3.6, 25.0.7 and 26.2.3, or with
 * NVIDIA's driver 580 on an H100. */
#include "gpu/quirks.h"

#include "base/maths.h"

#include <stdlib.h>

typedef enum driver {
    LLVMPIPE,          /* Mesa's software GL driver */
    LLVMPIPE_COMPILER, /* that, or zink on lavapipe: both run kernels through the same compiler */
    ZINK,              /* Mesa's GL over Vulkan, on any device */
    NVIDIA             /* NVIDIA's own driver */
} driver;

enum { STILL_NEEDED = INT32_MAX };

static const struct {
    uint32_t quirk;
    driver driver;
    long unneeded_from; /* the first major version of Mesa that was seen to do without */
} table[] = {
    /* Needed in 22.3, and not in 25.0. Invocations that have left a loop keep computing, with loads
     * that give zero, and a value from such an iteration can outlive the loop. Assignments inside a
     * branch are masked properly, so the bodies of those loops are put in one. */
    {LF_QUIRK_MASK_LOOPS, LLVMPIPE_COMPILER, 25},

    /* Needed in 22.3, and not in 25.0. All the loops of an invocation end after 65,535 iterations
     * in total. So an invocation gets fewer vertices, and long rows take several points at a time.
     */
    {LF_QUIRK_CAP_LOOPS, LLVMPIPE_COMPILER, 25},

    /* For speed, in 22.3 to 26.2. A load from a storage block goes one component and one invocation
     * at a time, but a texel is fetched whole. Reading tables through buffer textures makes high
     * orders faster, and kernels quicker to compile. */
    {LF_QUIRK_FETCH_TABLES, LLVMPIPE, STILL_NEEDED},

    /* For speed, in 22.3 to 26.2. A store costs the same for each component, whatever its width, so
     * two words travel as one double. On other drivers, a double need not keep arbitrary bits. */
    {LF_QUIRK_STORE_DOUBLES, LLVMPIPE, STILL_NEEDED},

    /* Needed in 22.3 and 25.0, and not in 26.2. A kernel is compiled again for each value of a
     * uniform that steers a branch, and the wrong copy is then run. A uniform whose index is not a
     * constant is left alone, so the arguments are read at such an index. */
    {LF_QUIRK_HIDE_ARGUMENTS, ZINK, 26},

    /* Needed in 22.3, and not in 25.0. Among draws with glBegin and display lists, a draw with no
     * program now and then gets wrong vertices from the dispatch before it. Barriers do not help,
     * and a flush only makes it rarer, so such a draw waits. */
    {LF_QUIRK_FINISH_BEFORE_FIXED, ZINK, 25},

    /* Once a buffer has left its storage slot, the driver forgets that a queued kernel uses it. A
     * later glBufferSubData then overtakes the kernel, whatever the barriers. Discarding does not
     * prevent that, and a new glBufferData only mostly. So Loft puts a buffer in a slot while it
     * uploads to it. And it copies a word out of a host's buffer after each kernel that used it,
     * since the driver does remember a copy. */
    {LF_QUIRK_UNBOUND_SEEMS_IDLE, NVIDIA, STILL_NEEDED},

    /* The driver's glEvalMesh2 draws quads, and runs in other directions than Mesa's and Loft's.
     * That shows with flat shading, a stipple or outlined polygons, so those are left to it. */
    {LF_QUIRK_MESHES_OF_QUADS, NVIDIA, STILL_NEEDED},
};

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool is_driver(driver which, const char *renderer, const char *vendor)
{
    /* Mesa's force_gl_renderer can give llvmpipe any name, but its faults stay. The versions that
     * have them share this vendor with only virgl and softpipe, which lacks GL 4.3. */
    bool renamed = strcmp(vendor, "Mesa/X.org") == 0 && !starts_with(renderer, "virgl");
    if (which == NVIDIA)
        return starts_with(vendor, "NVIDIA");
    if (which == LLVMPIPE_COMPILER)
        return strstr(renderer, "llvmpipe") || renamed;
    return starts_with(renderer, which == ZINK ? "zink" : "llvmpipe");
}

/* From a version such as "4.5 (Core Profile) Mesa 22.3.6". 0, as if very old, if it does not say.
 */
static long mesa_major_version(const char *version)
{
    const char *name = strstr(version, "Mesa ");
    return name ? strtol(name + strlen("Mesa "), NULL, 10) : 0;
}

uint32_t lf_find_quirks(const char *renderer, const char *vendor, const char *version)
{
    uint32_t quirks = 0;
    for (size_t i = 0; i < LF_COUNT(table); i++)
        if (is_driver(table[i].driver, renderer, vendor) &&
            mesa_major_version(version) < table[i].unneeded_from)
            quirks |= table[i].quirk;
    return quirks;
}
