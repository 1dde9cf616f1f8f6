/* Finds what is at a pixel, by drawing the numbers and the points of all that is near it. */
#include "paint/layers.h"

#include <string.h>

/* In pixels: how near an edge and a vertex must be. */
enum { EDGE_REACH = 4, PICK_REACH = 9, PICK_SIDE = 2 * PICK_REACH + 1 };

typedef struct picked_numbers {
    uint32_t piece, surface, edge, tag;
} picked_numbers;

typedef struct picked_pixels {
    picked_numbers numbers[PICK_SIDE * PICK_SIDE];
    float points[PICK_SIDE * PICK_SIDE][4]; /* as the camera sees them */
} picked_pixels;

/* Its second and third attachments take what model.frag writes for picking. */
static void bind_pick_target(painter *p)
{
    if (!p->pick_target) {
        GLuint images[2];
        p->pick_target = bind_new_framebuffer(PICK_SIDE, PICK_SIDE, 0);
        glGenRenderbuffers(2, images);
        for (GLenum k = 0; k < 2; k++) {
            glBindRenderbuffer(GL_RENDERBUFFER, images[k]);
            glRenderbufferStorage(GL_RENDERBUFFER, k ? GL_RGBA32F : GL_RGBA32UI, PICK_SIDE,
                                  PICK_SIDE);
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1 + k, GL_RENDERBUFFER,
                                      images[k]);
        }
        glDrawBuffers(3, (GLenum[]){GL_NONE, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT2});
    }
    glBindFramebuffer(GL_FRAMEBUFFER, p->pick_target);
}

static void draw_pixels(painter *p, int x, int y, picked_pixels *pixels)
{
    const int *size = p->camera.size;
    bind_pick_target(p);
    begin_layers(p, p->program);
    glViewport(PICK_REACH - x, PICK_REACH + y + 1 - size[1], size[0], size[1]);
    glClearBufferuiv(GL_COLOR, 1, (GLuint[4]){0});
    glClear(GL_DEPTH_BUFFER_BIT);
    draw_layer(p, SURFACES, FLAT, (vec4){0, 0, 0, 1});
    if (painter_shows_edges(p))
        draw_layer(p, EDGES, FLAT, (vec4){0, 0, 0, 1});
    draw_caps(p);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    glReadPixels(0, 0, PICK_SIDE, PICK_SIDE, GL_RGBA_INTEGER, GL_UNSIGNED_INT, pixels->numbers);
    glReadBuffer(GL_COLOR_ATTACHMENT2);
    glReadPixels(0, 0, PICK_SIDE, PICK_SIDE, GL_RGBA, GL_FLOAT, pixels->points);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static pick pick_at(const painter *p, picked_pixels *pixels, int pixel)
{
    const picked_numbers here = pixels->numbers[pixel];
    const bool is_edge = here.tag % 2 && here.tag != CAP_TAG;
    if (!here.tag || (is_edge && here.edge == LOFT_NO_EDGE))
        return (pick){0};
    pick found = {.piece = here.piece,
                  .surface = is_edge || here.tag == CAP_TAG ? NOTHING : here.surface,
                  .edge = is_edge ? here.edge : NOTHING,
                  .has_point = true};
    if (here.tag != CAP_TAG) {
        found.exhibit = &p->exhibits[(here.tag / 2 - 1) / LOFT_SET_COUNT];
        found.set = (int)((here.tag / 2 - 1) % LOFT_SET_COUNT);
    }
    mat4 view, projection;
    vec3 placed;
    camera_matrices(&p->camera, view, projection);
    glm_inv_tr(view);
    glm_mat4_mulv3(view, pixels->points[pixel], 1, placed);
    painter_unplace(p, placed, found.point);
    return found;
}

/* Takes an end of the edge as the best so far, if it is nearer to the cursor. */
static void try_ends(const painter *p, pick on_edge, const vec2 cursor, pick *best, float *nearest)
{
    loft_edge_info edge;
    if (!loft_patches_describe_edge(on_edge.exhibit->scene.sets[on_edge.set], on_edge.edge, &edge))
        return;
    for (int end = 0; end < 2; end++) {
        box at = empty_box();
        vec3 pixel;
        box_add(&at, matrix_of_piece(on_edge.exhibit, on_edge.piece).at, edge.ends[end]);
        painter_project(p, at.low, pixel);
        const bool is_cut_away =
            p->has_section && dot_product(p->section.normal, at.low) > p->section.offset;
        const float distance = glm_vec2_distance(pixel, (float *)cursor);
        if (pixel[2] <= 0 || is_cut_away || distance >= *nearest)
            continue;
        *nearest = distance;
        *best = on_edge;
        best->is_vertex = true;
        memcpy(best->point, at.low, sizeof best->point);
    }
}

pick painter_pick(painter *p, int x, int y, bool snaps)
{
    picked_pixels pixels;
    draw_pixels(p, x, y, &pixels);
    pick best = pick_at(p, &pixels, PICK_SIDE * PICK_SIDE / 2), vertex = {0};
    int to_edge = EDGE_REACH * EDGE_REACH + 1;
    float to_vertex = PICK_REACH;
    for (int pixel = 0; pixel < PICK_SIDE * PICK_SIDE; pixel++) {
        const pick here = pick_at(p, &pixels, pixel);
        if (!here.exhibit || here.edge == NOTHING)
            continue;
        const int dx = pixel % PICK_SIDE - PICK_REACH, dy = pixel / PICK_SIDE - PICK_REACH;
        if (dx * dx + dy * dy < to_edge) {
            to_edge = dx * dx + dy * dy;
            best = here;
        }
        if (snaps)
            try_ends(p, here, (vec2){(float)x, (float)y}, &vertex, &to_vertex);
    }
    return vertex.is_vertex ? vertex : best;
}
