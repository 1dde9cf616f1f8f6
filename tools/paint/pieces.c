/* Divides an exhibit's instances into pieces. */
#include "paint/exhibit.h"

#include <stdlib.h>

/* Past so many, the bodies of an instance that hides none stay one piece. */
enum { MOST_PIECES = 1 << 20 };

/* With no room for them yet, it only counts. */
static void add_piece(exhibit *e, placed_piece piece)
{
    if (piece.count && e->placed)
        e->placed[e->placed_count] = piece;
    e->placed_count += piece.count > 0;
}

static bool has_hidden(body_list bodies)
{
    for (uint32_t k = 0; k < bodies.count; k++)
        if (bodies.at[k].hidden)
            return true;
    return false;
}

/* Instances of one part must be divided alike, so `divides` holds for all. */
static void add_pieces(exhibit *e, bool divides)
{
    const loft_model *model = e->scene.model;
    e->placed_count = 0;
    for (uint32_t i = 0; i < model->instance_count && e->placed_count < LOFT_MAX_INSTANCES; i++) {
        const loft_instance *instance = &model->instances[i];
        const body_list bodies = bodies_of(model, instance);
        const uint32_t own = divides || has_hidden(bodies) ? bodies.count : 0;
        uint32_t reached = instance->first;
        e->first_piece[i] = e->placed_count;
        for (uint32_t k = 0; k < own; k++) {
            const loft_body *body = &bodies.at[k];
            add_piece(e, (placed_piece){i, reached, body->first - reached, NULL});
            add_piece(e, (placed_piece){i, body->first, body->count, body});
            reached = body->first + body->count;
        }
        add_piece(e, (placed_piece){i, reached, instance->first + instance->count - reached, NULL});
    }
    e->first_piece[model->instance_count] = e->placed_count;
}

bool list_pieces(exhibit *e, bool shows_hidden)
{
    const loft_model *model = e->scene.model;
    e->first_piece = calloc((size_t)model->instance_count + 1, sizeof *e->first_piece);
    if (!e->first_piece)
        return false;
    add_pieces(e, true);
    const bool divides = e->placed_count <= MOST_PIECES;
    add_pieces(e, divides);
    if (e->placed_count >= LOFT_MAX_INSTANCES)
        return false;
    e->placed = calloc((size_t)e->placed_count + 1, sizeof *e->placed);
    e->hidden = calloc(2 * (size_t)piece_count(e), sizeof(bool));
    if (!e->placed || !e->hidden)
        return false;
    e->marked = e->hidden + piece_count(e);
    add_pieces(e, divides);

    const bool *hidden_instances = model->details ? model->details->hidden_instances : NULL;
    for (uint32_t k = 0; k < e->placed_count && !shows_hidden; k++) {
        const placed_piece *piece = &e->placed[k];
        e->hidden[k] = (piece->body && piece->body->hidden) ||
                       (hidden_instances && hidden_instances[piece->instance]);
    }
    e->hidden[fixed_piece(e, HIDDEN_WIRES_PIECE)] = !shows_hidden;
    return true;
}
