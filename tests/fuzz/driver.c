/* libFuzzer's entry point for the target that TARGET names. */
#include "support.h"

#ifndef TARGET
#define TARGET fuzz_readers
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (!loft) {
        start_tests();
        use_context((loft_context_desc){.memory_budget = 1 << 28});
    }
    TARGET(bytes, size);
    if (gl_errors)
        abort();
    return 0;
}
