#include "gpu/buffer.h"

#include "base/maths.h"
#include "gpu/views.h"

#include <inttypes.h>

static size_t size_of_bound(GLenum target)
{
    GLint64 size = 0;
    glGetBufferParameteri64v(target, GL_BUFFER_SIZE, &size);
    return (size_t)size;
}

static loft_status create(lf_device *device, uint64_t wanted, GLenum usage, lf_buffer *buffer)
{
    loft_error *error = &device->heap->error;
    if (wanted > LF_MAX_BUFFER_BYTES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT,
                       "a buffer of %" PRIu64 " bytes is needed; the limit is %" PRIu64, wanted,
                       LF_MAX_BUFFER_BYTES);
    size_t size = (size_t)(wanted + 15) / 16 * 16;
    LF_TRY(lf_charge(device->heap, size));
    buffer->size = size;
    glGenBuffers(1, &buffer->name);
    GLenum target = lf_bind_buffer(&device->state, LF_TRANSFER, buffer->name);
    if (device->quirks & LF_QUIRK_FETCH_TABLES)
        size = lf_size_for_views(size);
    glBufferData(target, (GLsizeiptr)size, NULL, usage);
    /* glGetError would swallow the host's errors, so ask the buffer instead. */
    if (size_of_bound(target) != size)
        return LF_FAIL(error, LOFT_ERROR_MEMORY, "OpenGL has no memory for a buffer of %zu bytes",
                       size);
    return LOFT_OK;
}

void lf_release(lf_device *device, lf_buffer *buffer)
{
    if (buffer->name && device->reachable) {
        lf_drop_views(device, buffer->name);
        glDeleteBuffers(1, &buffer->name);
        lf_forget_buffer(&device->state, buffer->name);
    }
    lf_refund(device->heap, buffer->size);
    *buffer = (lf_buffer){0};
}

static bool is_too_large(lf_wanted wanted)
{
    return wanted.size && (wanted.size + 15) / 16 * 16 < wanted.buffer->size;
}

loft_status lf_reserve(lf_device *device, const lf_wanted *wanted, size_t count, bool *grew)
{
    return lf_resize(device, wanted, count, 0, grew);
}

loft_status lf_resize(lf_device *device, const lf_wanted *wanted, size_t count, uint32_t exact,
                      bool *changed)
{
    lf_buffer fresh[LF_MOST_WANTED] = {{0}};
    loft_status status = LOFT_OK;
    for (size_t i = 0; i < count && status == LOFT_OK; i++)
        if (wanted[i].size > wanted[i].buffer->size ||
            ((exact >> i & 1) && is_too_large(wanted[i])))
            status = create(device, wanted[i].size, GL_DYNAMIC_COPY, &fresh[i]);
    for (size_t i = 0; i < count; i++) {
        if (status == LOFT_OK && fresh[i].name) {
            lf_release(device, wanted[i].buffer);
            *wanted[i].buffer = fresh[i];
            if (changed)
                *changed = true;
        } else {
            lf_release(device, &fresh[i]);
        }
    }
    return status;
}

static loft_status reserve_as(lf_device *device, size_t size, GLenum usage, lf_buffer *buffer)
{
    if (size <= buffer->size)
        return LOFT_OK;
    lf_release(device, buffer);
    loft_status status = create(device, size, usage, buffer);
    if (status != LOFT_OK)
        lf_release(device, buffer);
    return status;
}

loft_status lf_reserve_for_reading(lf_device *device, lf_buffer *buffer, size_t size)
{
    return reserve_as(device, size, GL_STREAM_READ, buffer);
}

loft_status lf_reserve_staging(lf_device *device)
{
    if (device->quirks & LF_QUIRK_UNBOUND_SEEMS_IDLE)
        LF_TRY(reserve_as(device, sizeof(uint32_t), GL_DYNAMIC_COPY, &device->scrap));
    loft_status status = reserve_as(device, LF_STAGING_BYTES, GL_STREAM_DRAW, &device->staging);
    if (status != LOFT_OK)
        lf_release(device, &device->scrap);
    return status;
}

loft_status lf_fill(lf_device *device, lf_buffer *buffer, const void *data, uint64_t size)
{
    LF_TRY(lf_reserve(device, &(lf_wanted){buffer, LF_MAX(size, 16)}, 1, NULL));
    lf_upload(device, *buffer, 0, data, (size_t)size);
    return LOFT_OK;
}

loft_status lf_borrow(lf_device *device, GLuint name, size_t offset, uint64_t size,
                      lf_buffer *buffer)
{
    loft_error *error = &device->heap->error;
    if (offset % 4)
        return LF_REFUSE(error, "the buffer offset %zu is not a multiple of 4", offset);
    lf_drop_views(device, name); /* since they were made, the name may have gone to a new buffer */
    if (device->state.keeping == LF_KEEP_NOTHING) {
        *buffer = (lf_buffer){.name = name, .is_hosts = true, .size = offset + (size_t)size};
        return LOFT_OK;
    }
    if (!glIsBuffer(name))
        return LF_REFUSE(error, "%u is not the name of a GL buffer", name);
    GLenum target = lf_bind_buffer(&device->state, LF_TRANSFER, name);
    GLint access = 0, mapped = GL_FALSE;
    glGetBufferParameteriv(target, GL_BUFFER_MAPPED, &mapped);
    glGetBufferParameteriv(target, GL_BUFFER_ACCESS_FLAGS, &access);
    if (mapped && !(access & GL_MAP_PERSISTENT_BIT))
        return LF_REFUSE(error, "GL buffer %u is mapped", name);
    size_t has = size_of_bound(target);
    if (offset > has || size > has - offset)
        return LF_REFUSE(error,
                         "GL buffer %u has %zu bytes, but %" PRIu64 " are needed from offset %zu",
                         name, has, size, offset);
    *buffer = (lf_buffer){.name = name, .is_hosts = true, .size = has};
    return LOFT_OK;
}

void lf_mark_in_use(lf_device *device, lf_slice hosts)
{
    const size_t bytes = LF_MIN(hosts.size, sizeof(uint32_t));
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    lf_copy(device, (lf_buffer){.name = hosts.buffer}, hosts.start, device->scrap, 0, bytes);
}

void lf_upload(lf_device *device, lf_buffer buffer, size_t offset, const void *data, size_t size)
{
    if (!size)
        return;
    if (device->quirks & LF_QUIRK_UNBOUND_SEEMS_IDLE)
        lf_bind_storage(&device->state, 0, lf_whole(buffer));
    glBufferSubData(lf_bind_buffer(&device->state, LF_TRANSFER, buffer.name), (GLintptr)offset,
                    (GLsizeiptr)size, data);
}

void lf_discard(lf_buffer buffer)
{
    glInvalidateBufferData(buffer.name);
}

void lf_replace(lf_device *device, lf_buffer buffer, const void *data, size_t size)
{
    lf_discard(buffer);
    lf_upload(device, buffer, 0, data, size);
}

void lf_update(lf_device *device, lf_buffer buffer, size_t offset, const void *data, size_t size)
{
    for (size_t done = 0; done < size; done += LF_STAGING_BYTES) {
        size_t piece = LF_MIN(size - done, (size_t)LF_STAGING_BYTES);
        lf_replace(device, device->staging, (const char *)data + done, piece);
        lf_copy(device, device->staging, 0, buffer, offset + done, piece);
    }
}

void lf_start_filling(lf_filler *filler, lf_device *device, lf_buffer buffer)
{
    filler->device = device;
    filler->buffer = buffer;
    filler->sent = filler->held = 0;
    lf_discard(buffer);
}

loft_status lf_start_table(lf_filler *filler, lf_device *device, lf_buffer *buffer, uint64_t size,
                           const char *what)
{
    LF_TRY(lf_check_block(device, size, what, LF_SET_CURE));
    uint64_t room = buffer->name ? lf_round_up_a_little(size) : size;
    if (size > buffer->size)
        LF_TRY(lf_reserve(device, &(lf_wanted){buffer, room}, 1, NULL));
    lf_start_filling(filler, device, *buffer);
    return LOFT_OK;
}

void lf_append(lf_filler *filler, const void *record, size_t size)
{
    if (size > sizeof filler->staged - filler->held)
        lf_end_filling(filler);
    memcpy(filler->staged + filler->held, record, size);
    filler->held += size;
}

void lf_end_filling(lf_filler *filler)
{
    lf_upload(filler->device, filler->buffer, filler->sent, filler->staged, filler->held);
    filler->sent += filler->held;
    filler->held = 0;
}

/* Any target can be the source, so this takes one that Loft changes anyway. */
void lf_copy(lf_device *device, lf_buffer from, size_t from_offset, lf_buffer to, size_t to_offset,
             size_t size)
{
    GLenum source = lf_bind_buffer(&device->state, LF_STORAGE, from.name);
    GLenum target = lf_bind_buffer(&device->state, LF_TRANSFER, to.name);
    glCopyBufferSubData(source, target, (GLintptr)from_offset, (GLintptr)to_offset,
                        (GLsizeiptr)size);
}

void lf_read(lf_device *device, lf_buffer for_reading, void *data, size_t size)
{
    glGetBufferSubData(lf_bind_buffer(&device->state, LF_TRANSFER, for_reading.name), 0,
                       (GLsizeiptr)size, data);
}

/* NVIDIA's driver may move a buffer that the CPU reads to the host's memory, for good. */
loft_status lf_download(lf_device *device, lf_buffer buffer, size_t offset, void *data, size_t size)
{
    const size_t most = (size_t)4 << 20; /* of one piece; each costs a wait */
    LF_TRY(lf_reserve_for_reading(device, &device->reading, LF_MIN(size, most)));
    for (size_t done = 0; done < size; done += most) {
        const size_t piece = LF_MIN(most, size - done);
        lf_copy(device, buffer, offset + done, device->reading, 0, piece);
        lf_read(device, device->reading, (char *)data + done, piece);
    }
    return LOFT_OK;
}

void lf_clear(lf_device *device, lf_buffer buffer, size_t offset, size_t size)
{
    glClearBufferSubData(lf_bind_buffer(&device->state, LF_TRANSFER, buffer.name), GL_R32UI,
                         (GLintptr)offset, (GLsizeiptr)size, GL_RED_INTEGER, GL_UNSIGNED_INT, NULL);
}

uint32_t lf_items_in_block(const lf_device *device, size_t item_size)
{
    return (uint32_t)((device->max_block - device->alignment) / item_size);
}

loft_status lf_check_block(lf_device *device, uint64_t size, const char *what, const char *cure)
{
    if (size > device->max_block)
        return LF_FAIL(&device->heap->error, LOFT_ERROR_LIMIT,
                       "%s takes %" PRIu64 " bytes, but must fit one storage block of %zu; %s",
                       what, size, device->max_block, cure);
    return LOFT_OK;
}

uint32_t lf_slice_bytes(const lf_device *device, lf_slice *slice, lf_buffer buffer, size_t offset,
                        size_t size)
{
    size_t lead = offset % device->alignment, start = offset - lead;
    /* Tables are read in whole entries of 16 bytes, and a block is never smaller than one. */
    size = LF_MIN(LF_MAX((lead + size + 15) / 16 * 16, 16), buffer.size - start);
    *slice = (lf_slice){buffer.name, start, size, buffer.is_hosts};
    return (uint32_t)lead;
}

uint32_t lf_slice_items(const lf_device *device, lf_slice *slice, lf_buffer buffer, size_t first,
                        size_t count, size_t item_size)
{
    uint32_t lead = lf_slice_bytes(device, slice, buffer, first * item_size, count * item_size);
    return (uint32_t)(lead / item_size - first);
}
