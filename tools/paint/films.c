/* Transparency, exactly: the transparent fragments of each pixel are listed, and then blended in
 * the order of their depths (Yang and others, "Real-Time Concurrent Linked List Construction on the
 * GPU", 2010). Where they do not all fit, the picture is done in bands of rows. */
#include "paint/layers.h"

#include "tool_shaders.h"

enum { FILM_BYTES = 12, COUNT_BYTES = 4, HEADS_SLOT = 2, FILMS_SLOT = 3 }; /* as in films.glsl */
enum { FIRST_FILMS = 1 << 20, MOST_LIST_BYTES = 1 << 27, MOST_BAND_PIXELS = 1 << 22 };

static bool open_films(films *f)
{
    if (!f->heads) {
        f->gather =
            link_program(&(program_desc){.vertex = (const char *)shader_model_vert,
                                         .fragment = (const char *)shader_gather_films_frag});
        f->blend = link_program(&(program_desc){.vertex = (const char *)shader_screen_vert,
                                                .fragment = (const char *)shader_blend_films_frag});
        glGenBuffers(1, &f->heads);
        glGenBuffers(1, &f->list);
        glBindBuffer(GL_SHADER_STORAGE_BUFFER, f->heads);
        glBufferData(GL_SHADER_STORAGE_BUFFER, MOST_BAND_PIXELS * sizeof(uint32_t), NULL,
                     GL_DYNAMIC_COPY);
    }
    return f->gather && f->blend;
}

/* Grows the list to hold so many, as far as a storage block allows. Gives whether it has grown. */
static bool make_room(films *f, uint32_t count)
{
    GLint64 block = 0;
    glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &block);
    const double most = fmin((double)block, MOST_LIST_BYTES) / FILM_BYTES - 1;
    const uint32_t room = (uint32_t)fmin(1.25 * count, most);
    if (room <= f->room)
        return false;
    f->room = room;
    glBindBuffer(GL_SHADER_STORAGE_BUFFER, f->list);
    glBufferData(GL_SHADER_STORAGE_BUFFER, COUNT_BYTES + (GLsizeiptr)room * FILM_BYTES, NULL,
                 GL_DYNAMIC_COPY);
    return true;
}

static void bind_cleared(GLuint slot, GLuint buffer, GLsizeiptr bytes)
{
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, slot, buffer);
    glClearBufferSubData(GL_SHADER_STORAGE_BUFFER, GL_R32UI, 0, bytes, GL_RED_INTEGER,
                         GL_UNSIGNED_INT, NULL);
}

/* Gives how many there are, which may be more than the list has taken. */
static uint32_t gather(painter *p, int first_row, int rows)
{
    const films *f = &p->films;
    const int width = p->camera.size[0];
    glScissor(0, first_row, width, rows);
    bind_cleared(HEADS_SLOT, f->heads, (GLsizeiptr)sizeof(uint32_t) * width * rows);
    bind_cleared(FILMS_SLOT, f->list, COUNT_BYTES);
    begin_layers(p, f->gather);
    glUniform2i(BAND, width, first_row);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    draw_surfaces(p);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT);

    /* Reading the list itself could have the driver move it to the host's memory. */
    uint32_t count = 0;
    glBindBuffer(GL_COPY_READ_BUFFER, f->list);
    glBindBuffer(GL_COPY_WRITE_BUFFER, p->line_buffer);
    glBufferData(GL_COPY_WRITE_BUFFER, sizeof count, NULL, GL_STREAM_READ);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, sizeof count);
    glGetBufferSubData(GL_COPY_WRITE_BUFFER, 0, sizeof count, &count);
    return count;
}

static void blend(const painter *p, int first_row)
{
    glUseProgram(p->films.blend);
    glUniform2i(BAND, p->camera.size[0], first_row);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    glBindVertexArray(p->empty_array);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisable(GL_BLEND);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
}

static void draw_band(painter *p, int first_row, int rows)
{
    films *f = &p->films;
    const bool fits_heads = (double)rows * p->camera.size[0] <= MOST_BAND_PIXELS;
    uint32_t count = fits_heads ? gather(p, first_row, rows) : 0;
    if (count > f->room && make_room(f, count) && count <= f->room)
        count = gather(p, first_row, rows);
    if (rows > 1 && (!fits_heads || count > f->room)) {
        draw_band(p, first_row, rows / 2);
        draw_band(p, first_row + rows / 2, rows - rows / 2);
    } else if (count && count <= f->room) {
        blend(p, first_row);
    }
}

void draw_films(painter *p)
{
    bool has_any = false;
    for (int i = 0; i < p->count; i++)
        has_any |= p->exhibits[i].has_transparency;
    if (!has_any || !open_films(&p->films))
        return;
    make_room(&p->films, FIRST_FILMS);
    glEnable(GL_SCISSOR_TEST);
    glDepthMask(GL_FALSE);
    glPolygonOffset(2, 4); /* a face that touches an opaque one is behind it */
    draw_band(p, 0, p->camera.size[1]);
    glDepthMask(GL_TRUE);
    glDisable(GL_SCISSOR_TEST);
}
