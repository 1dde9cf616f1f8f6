#include "gpu/dispatch.h"

#include "base/maths.h"
#include "gpu/views.h"

_Static_assert(LF_BUFFER_NAMES <= 32, "a word has a bit for each name");

static uint32_t listed_buffers(const lf_dispatch *dispatch)
{
    uint32_t listed = 0;
    for (int name = 0; name < LF_BUFFER_NAMES; name++)
        listed |= (uint32_t)(dispatch->buffers[name].buffer != 0) << name;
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

static void run_tasks(lf_device *device, const lf_dispatch *dispatch, const lf_program *program)
{
    const lf_variant *variant = &dispatch->variant;
    uint32_t group_tasks = lf_group_tasks(device, variant);
    uint32_t groups = lf_divide_up(dispatch->tasks, group_tasks);
    uint32_t affordable = lf_affordable(device, variant->task_cost) / group_tasks;
    uint32_t most = LF_MIN(device->max_groups, LF_MAX(affordable, 1));
    lf_range_args *range = dispatch->args.words;
    for (uint32_t done = 0; done < groups; done += most) {
        uint32_t count = LF_MIN(groups - done, most);
        lf_spend(device, (uint64_t)count * group_tasks * variant->task_cost);
        *range = (lf_range_args){done * group_tasks, dispatch->tasks};
        send_args(program, dispatch->args);
        glDispatchCompute(count, 1, 1);
        device->dispatches++;
    }
}

static void run_groups(lf_device *device, const lf_dispatch *dispatch, const lf_program *program)
{
    send_args(program, dispatch->args);
    lf_bind_buffer(&device->state, LF_DISPATCH_COMMANDS, dispatch->groups.buffer);
    glDispatchComputeIndirect((GLintptr)dispatch->groups.start);
    device->dispatches++;
}

loft_status lf_run_kernel(lf_device *device, const lf_dispatch *dispatch)
{
    if (!dispatch->tasks && !dispatch->groups.buffer)
        return LOFT_OK;
    if (!lf_save_program(&device->state))
        return LF_FAIL(&device->heap->error, LOFT_ERROR_CONTEXT,
                       "the current program was deleted or failed to link again, so Loft could not "
                       "give it back; bind another one, or none");
    const lf_program *program;
    LF_TRY(lf_find_program(device, &dispatch->variant, listed_buffers(dispatch), &program));
    glUseProgram(program->name);
    bind_buffers(device, dispatch, program);
    if (dispatch->groups.buffer)
        run_groups(device, dispatch, program);
    else
        run_tasks(device, dispatch, program);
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
