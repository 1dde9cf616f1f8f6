#include "gpu/dispatch.h"

#include "base/maths.h"
#include "gpu/views.h"
#include "loft_shaders.h"

_Static_assert(LF_BUFFER_NAMES <= 64, "a word has a bit for each name");

static uint64_t listed_buffers(const lf_dispatch *dispatch)
{
    uint64_t listed = 0;
    for (int name = 0; name < LF_BUFFER_NAMES; name++)
        listed |= (uint64_t)(dispatch->buffers[name].buffer != 0) << name;
    return listed;
}

static void bind_buffers(lf_device *device, const lf_dispatch *dispatch, const lf_program *program)
{
    GLuint slot = 0;
    for (lf_buffer_name name = 0; name < LF_BUFFER_NAMES; name++) {
        lf_slice slice = dispatch->buffers[name];
        if (!slice.buffer)
            continue;
        slice.size = LF_MIN(slice.size, device->max_block);
        if (program->storage_slots >> slot & 1)
            lf_bind_storage(&device->state, slot, slice);
        if (program->viewed_slots >> slot & 1)
            lf_bind_view(device, slot, name, slice);
        slot++;
    }
}

static void send_args(const lf_program *program, lf_args args)
{
    glUniform1uiv(program->args, (GLsizei)(args.bytes / sizeof(uint32_t)), args.words);
}

/* Binds all that a dispatch needs, but for its arguments. */
static loft_status start(lf_device *device, const lf_dispatch *dispatch, const lf_program **program)
{
    LF_TRY(lf_find_program(device, &dispatch->variant, listed_buffers(dispatch), program));
    glUseProgram((*program)->name);
    bind_buffers(device, dispatch, *program);
    return LOFT_OK;
}

static loft_status run_groups(lf_device *device, const lf_dispatch *dispatch, lf_slice groups)
{
    const lf_program *program;
    LF_TRY(start(device, dispatch, &program));
    send_args(program, dispatch->args);
    lf_bind_buffer(&device->state, LF_DISPATCH_COMMANDS, groups.buffer);
    glDispatchComputeIndirect((GLintptr)groups.start);
    device->dispatches++;
    return LOFT_OK;
}

/* Runs as many of the groups from the dispatch's `range` on as its count reaches. */
static loft_status run_counted(lf_device *device, const lf_dispatch *dispatch, uint32_t groups)
{
    LF_TRY(lf_reserve(device, &(lf_wanted){&device->groups, sizeof(uint32_t[3])}, 1, NULL));
    const lf_range_args *range = dispatch->args.words;
    lf_size_args args = {.count_word = dispatch->count.word,
                         .before = dispatch->count.before + range->first,
                         .group_tasks = lf_group_tasks(device, &dispatch->variant),
                         .most_groups = groups};
    const lf_dispatch sizing = {
        .variant = {.shader = lf_shader_size, .constants[LF_GROUP_SIZE] = 1},
        .args = LF_ARGS(args),
        .buffers = {[LF_BUFFER_COUNT] = lf_whole(dispatch->count.buffer),
                    [LF_BUFFER_GROUPS] = lf_whole(device->groups)},
        .tasks = 1};
    lf_barrier_for_kernels();
    LF_TRY(lf_run_kernel(device, &sizing));
    lf_barrier_for_kernels();
    return run_groups(device, dispatch, lf_whole(device->groups));
}

static loft_status run_tasks(lf_device *device, const lf_dispatch *dispatch)
{
    const lf_variant *variant = &dispatch->variant;
    uint32_t group_tasks = lf_group_tasks(device, variant);
    uint32_t groups = lf_divide_up(dispatch->tasks, group_tasks);
    uint32_t affordable = lf_affordable(device, variant->task_cost) / group_tasks;
    uint32_t most = LF_MIN(device->max_groups, LF_MAX(affordable, 1));
    lf_range_args *range = dispatch->args.words;
    const lf_program *program;
    LF_TRY(start(device, dispatch, &program));
    for (uint32_t done = 0; done < groups; done += most) {
        uint32_t count = LF_MIN(groups - done, most);
        lf_spend(device, (uint64_t)count * group_tasks * variant->task_cost);
        *range = (lf_range_args){done * group_tasks, dispatch->tasks};
        if (dispatch->count.buffer.name) {
            LF_TRY(run_counted(device, dispatch, count));
            continue;
        }
        send_args(program, dispatch->args);
        glDispatchCompute(count, 1, 1);
        device->dispatches++;
    }
    return LOFT_OK;
}

loft_status lf_run_kernel(lf_device *device, const lf_dispatch *dispatch)
{
    if (!dispatch->tasks && !dispatch->groups.buffer)
        return LOFT_OK;
    if (device->purpose == LF_TO_START_COMPILING)
        return lf_start_program(device, &dispatch->variant, listed_buffers(dispatch));
    if (!lf_save_program(&device->state))
        return LF_FAIL(&device->heap->error, LOFT_ERROR_CONTEXT,
                       "the current program was deleted or failed to link again, so Loft could not "
                       "give it back; bind another one, or none");
    LF_TRY(dispatch->groups.buffer ? run_groups(device, dispatch, dispatch->groups)
                                   : run_tasks(device, dispatch));
    if (device->quirks & LF_QUIRK_UNBOUND_SEEMS_IDLE)
        for (int name = 0; name < LF_BUFFER_NAMES; name++)
            if (dispatch->buffers[name].buffer && dispatch->buffers[name].is_hosts)
                lf_mark_in_use(device, dispatch->buffers[name]);
    return LOFT_OK;
}

void lf_barrier_for_kernels(void)
{
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT |
                    GL_COMMAND_BARRIER_BIT);
}

void lf_barrier_for_all(void)
{
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_COMMAND_BARRIER_BIT |
                    GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT | GL_ELEMENT_ARRAY_BARRIER_BIT |
                    GL_BUFFER_UPDATE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT);
}
