/* GL buffers under the memory budget, and slices on them that fit a storage block. */
#ifndef LF_BUFFER_H
#define LF_BUFFER_H

#include "gpu/device.h"

#define LF_MAX_BUFFER_BYTES ((uint64_t)0xFFFF0000) /* drivers keep offsets in 32 bits */

enum { LF_STAGING_BYTES = 16384 }; /* the size of the pieces in which data is sent */

typedef struct lf_wanted {
    lf_buffer *buffer;
    uint64_t size;
} lf_wanted;

enum { LF_MOST_WANTED = 16 };

/* Makes up to LF_MOST_WANTED buffers at least as large as wanted: all of them, or on failure none.
 * One that grows gets a new name and loses its contents, and `grew`, if given, is then set. */
loft_status lf_reserve(lf_device *device, const lf_wanted *wanted, size_t count, bool *grew);
/* The same, but buffer i gets just the size that is wanted if bit i of `exact` is set. */
loft_status lf_resize(lf_device *device, const lf_wanted *wanted, size_t count, uint32_t exact,
                      bool *changed);
/* Reserves one buffer and fills it. */
loft_status lf_fill(lf_device *device, lf_buffer *buffer, const void *data, uint64_t size);
/* Makes a buffer that the GPU fills and the CPU reads, unless it is large enough. */
loft_status lf_reserve_for_reading(lf_device *device, lf_buffer *buffer, size_t size);
/* Makes the device's buffers for lf_update() and lf_mark_in_use(). */
loft_status lf_reserve_staging(lf_device *device);
void lf_release(lf_device *device, lf_buffer *buffer);

/* Checks that the host's buffer exists, is not mapped and has `size` bytes from `offset` on. Use no
 * more than those: a host that wants no queries is taken at its word. */
loft_status lf_borrow(lf_device *device, GLuint name, size_t offset, uint64_t size,
                      lf_buffer *buffer);

/* Makes the driver see that queued work uses that buffer of the host's, so that the host's next
 * write waits its turn. See LF_QUIRK_UNBOUND_SEEMS_IDLE. */
void lf_mark_in_use(lf_device *device, lf_slice hosts);

/* A driver may make the CPU wait if it writes to a buffer that queued work still uses. So each way
 * of writing says why it need not. */

/* To a buffer that no work has used since it was made or discarded. */
void lf_upload(lf_device *device, lf_buffer buffer, size_t offset, const void *data, size_t size);
/* Gives up the contents. Queued work keeps the old storage, and the name stays. */
void lf_discard(lf_buffer buffer);
/* Discards, and then uploads from the start. */
void lf_replace(lf_device *device, lf_buffer buffer, const void *data, size_t size);
/* Changes a part. The data goes to the staging buffer, and the GPU copies it in its turn. */
void lf_update(lf_device *device, lf_buffer buffer, size_t offset, const void *data, size_t size);
void lf_copy(lf_device *device, lf_buffer from, size_t from_offset, lf_buffer to, size_t to_offset,
             size_t size);

/* Replaces a table's contents with many small records. */
typedef struct lf_filler {
    lf_device *device;
    lf_buffer buffer;
    size_t sent, held;
    unsigned char staged[LF_STAGING_BYTES];
} lf_filler;

/* Checks that the table fits a storage block, makes room for it, and starts filling it. */
loft_status lf_start_table(lf_filler *filler, lf_device *device, lf_buffer *buffer, uint64_t size,
                           const char *what);
void lf_start_filling(lf_filler *filler, lf_device *device, lf_buffer buffer);
void lf_append(lf_filler *filler, const void *record, size_t size);
void lf_end_filling(lf_filler *filler);

/* Each waits for any queued work that writes the buffer. The first is for one that
 * lf_reserve_for_reading() has made, and the second for any other. */
void lf_read(lf_device *device, lf_buffer for_reading, void *data, size_t size);
loft_status lf_download(lf_device *device, lf_buffer buffer, size_t offset, void *data,
                        size_t size);

void lf_clear(lf_device *device, lf_buffer buffer, size_t offset, size_t size);

/* How many items surely fit one slice, wherever it starts. */
uint32_t lf_items_in_block(const lf_device *device, size_t item_size);
/* Refuses a table that a kernel must see whole, if it passes one block. `cure` tells the user what
 * to do. */
loft_status lf_check_block(lf_device *device, uint64_t size, const char *what, const char *cure);
#define LF_SET_CURE "divide the model into several sets, or its file into several"

/* Sets `slice` to hold `size` bytes from `offset` on. Slices start aligned, so this returns how
 * many bytes into the slice `offset` is. */
uint32_t lf_slice_bytes(const lf_device *device, lf_slice *slice, lf_buffer buffer, size_t offset,
                        size_t size);
/* Sets `slice` to hold items [first, first + count), and returns what to add to an item's number to
 * index the slice. `item_size` is a power of two, at most 16. */
uint32_t lf_slice_items(const lf_device *device, lf_slice *slice, lf_buffer buffer, size_t first,
                        size_t count, size_t item_size);

/* The slice of a whole buffer. A kernel sees no more of it than one storage block. */
static inline lf_slice lf_whole(lf_buffer buffer)
{
    return (lf_slice){buffer.name, 0, buffer.size, buffer.is_hosts};
}

#endif
