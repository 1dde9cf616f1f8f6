/* Finds what is at a pixel, by drawing the numbers of all that is near it. */
#include "paint/layers.h"

enum { PICK_REACH = 4, PICK_SIDE = 2 * PICK_REACH + 1 }; /* pixels */

/* Its second attachment takes the numbers that model.frag writes. */
static void bind_pick_target(painter *p)
{
    if (!p->pick_target) {
        GLuint numbers;
        p->pick_target = bind_new_framebuffer(PICK_SIDE, PICK_SIDE, 0);
        glGenRenderbuffers(1, &numbers);
        glBindRenderbuffer(GL_RENDERBUFFER, numbers);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32UI, PICK_SIDE, PICK_SIDE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, numbers);
        glDrawBuffers(2, (GLenum[]){GL_NONE, GL_COLOR_ATTACHMENT1});
        glReadBuffer(GL_COLOR_ATTACHMENT1);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, p->pick_target);
}

typedef struct picked_pixel {
    uint32_t piece, surface, edge, tag;
} picked_pixel;

static pick choose_pick(painter *p, picked_pixel pixels[PICK_SIDE][PICK_SIDE])
{
    picked_pixel best = pixels[PICK_REACH][PICK_REACH];
    int nearest = PICK_REACH * PICK_REACH + 1;
    for (int y = -PICK_REACH; y <= PICK_REACH; y++) {
        for (int x = -PICK_REACH; x <= PICK_REACH; x++) {
            picked_pixel here = pixels[PICK_REACH + y][PICK_REACH + x];
            if (here.tag % 2 && here.edge != LOFT_NO_EDGE && x * x + y * y < nearest) {
                nearest = x * x + y * y;
                best = here;
            }
        }
    }
    bool is_edge = best.tag % 2;
    if (!best.tag || (is_edge && best.edge == LOFT_NO_EDGE))
        return (pick){0};
    uint32_t k = best.tag / 2 - 1;
    return (pick){&p->exhibits[k / LOFT_SET_COUNT], (int)(k % LOFT_SET_COUNT), best.piece,
                  is_edge ? NOTHING : best.surface, is_edge ? best.edge : NOTHING};
}

pick painter_pick(painter *p, int x, int y)
{
    picked_pixel pixels[PICK_SIDE][PICK_SIDE];
    const int *size = p->camera.size;
    bind_pick_target(p);
    begin_layers(p, p->program);
    glViewport(PICK_REACH - x, PICK_REACH + y + 1 - size[1], size[0], size[1]);
    glClearBufferuiv(GL_COLOR, 1, (GLuint[4]){0});
    glClear(GL_DEPTH_BUFFER_BIT);
    draw_layer(p, SURFACES, FLAT, (vec4){0, 0, 0, 1});
    if (p->show & SHOW_EDGES)
        draw_layer(p, EDGES, FLAT, (vec4){0, 0, 0, 1});
    glReadPixels(0, 0, PICK_SIDE, PICK_SIDE, GL_RGBA_INTEGER, GL_UNSIGNED_INT, pixels);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    return choose_pick(p, pixels);
}
