/* libFuzzer's entry points for the STEP reader. It needs no GL. Start it on make-step's samples. */
#include "step/samples.h"

#include <loft/io.h>
#include <stdlib.h>

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    uint64_t state = seed;
    return seed % 4 ? mutate_step((char *)bytes, size, room, &state)
                    : LLVMFuzzerMutate(bytes, size, room);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const loft_load_desc desc = {"fuzz", size ? (const void *)bytes : "", size,
                                 .flags = size & (LOFT_NO_HIDDEN | LOFT_KEEP_TRIANGLES),
                                 .encoding = size % 8 == 1 ? "gbk" : NULL};
    loft_model *model;
    loft_error error = {0};
    if (loft_model_load(&desc, &model, &error) != LOFT_OK) {
        if (!*error.message)
            abort();
        return 0;
    }
    loft_prepared *prepared = NULL;
    if (model->faces.count &&
        loft_prepare_faces(&model->faces, &(loft_prepare_desc){.tasks.threads = 1}, &prepared,
                           NULL) == LOFT_ERROR_ARGUMENT)
        abort(); /* what a reader accepts, the library must */
    loft_prepared_destroy(prepared);
    loft_model_destroy(model);
    return 0;
}
