/* Which drivers get which workarounds. */
#include "gpu/quirks.h"
#include "support.h"

enum {
    OLD_ZINK = LF_QUIRK_HIDE_ARGUMENTS | LF_QUIRK_FINISH_BEFORE_FIXED,
    NVIDIA = LF_QUIRK_UNBOUND_SEEMS_IDLE | LF_QUIRK_MESHES_OF_QUADS,
    FAULTS = LF_QUIRK_MASK_LOOPS | LF_QUIRK_CAP_LOOPS,
    SPEED = LF_QUIRK_FETCH_TABLES | LF_QUIRK_STORE_DOUBLES
};

START_TEST(each_quirk_is_on_only_where_it_is_needed)
{
    static const char old[] = "4.5 (Core Profile) Mesa 22.3.6",
                      current[] = "4.6 (Core Profile) Mesa 25.0.7-2~bpo12+1";
    static const struct {
        const char *renderer, *vendor, *version;
        uint32_t quirks;
    } drivers[] = {
        {"NVIDIA GeForce RTX 3060/PCIe/SSE2", "NVIDIA Corporation", "4.6.0 NVIDIA 550.54", NVIDIA},
        {"NV166", "Mesa", current, 0},
        {"AMD Radeon RX 6800 (navi21, LLVM 15.0.6, DRM 3.49)", "AMD", old, 0},
        {"Mesa Intel(R) UHD Graphics 620 (KBL GT2)", "Intel", old, 0},
        {"virgl (NVIDIA GeForce RTX 3060)", "Mesa/X.org", old, 0},
        {"llvmpipe (LLVM 15.0.6, 256 bits)", "Mesa/X.org", old, FAULTS | SPEED},
        {"llvmpipe (LLVM 15.0.6, 256 bits)", "Mesa", current, SPEED},
        {"GPU", "Mesa/X.org", old, FAULTS},
        {"GPU", "Mesa", current, 0},
        {"zink (llvmpipe (LLVM 15.0.6))", "Collabora Ltd", old, FAULTS | OLD_ZINK},
        {"zink (AMD RADV NAVI21)", "Collabora Ltd", old, OLD_ZINK},
        {"zink Vulkan 1.4(AMD RADV NAVI21)", "Mesa", "4.6 (Core Profile) Mesa 26.2.3", 0},
    };
    for (size_t k = 0; k < COUNT(drivers); k++) {
        uint32_t found = lf_find_quirks(drivers[k].renderer, drivers[k].vendor, drivers[k].version);
        EXPECT(found == drivers[k].quirks, "%s, %s: 0x%x", drivers[k].renderer, drivers[k].version,
               found);
    }
}
END_TEST

SUITE(quirks, each_quirk_is_on_only_where_it_is_needed)
