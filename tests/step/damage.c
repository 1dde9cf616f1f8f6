/* A spoilt file must give an error, name what is missing, or have the geometry that it had. */
#include "step/readers.h"

/* Changes with any vertex, curve or placement of the model. */
static double signature_of(const loft_model *model)
{
    double sum = model->details->point_count;
    for (const loft_instance *i = model->instances; i < model->instances + model->instance_count;
         i++) {
        for (const loft_face *face = model->faces.faces + i->first;
             face < model->faces.faces + i->first + i->count; face++) {
            sum += 1000 + face->surface.radius + face->surface.angle + face->reversed;
            for (uint32_t l = 0; l < face->loop_count; l++) {
                for (uint32_t k = 0; k < face->loops[l].count; k++) {
                    const loft_edge *edge = face->loops[l].trims[k].edge;
                    const vec middle = curve_point(&edge->curve, 0.5);
                    for (int row = 0; row < 3; row++)
                        sum +=
                            (row + 1) * (i->matrix[row] * middle.x + i->matrix[4 + row] * middle.y +
                                         i->matrix[8 + row] * middle.z + i->matrix[12 + row]);
                }
            }
        }
    }
    for (uint32_t c = 0; c < model->curves.count; c++)
        sum += 100 + model->curves.nurbs[c].points[0] + model->curves.nurbs[c].points[2];
    return sum;
}

typedef enum harm { DELETED, MISTYPED, REPEATED, GARBLED, CYCLIC, HARMS } harm;

/* `line` is an entity's, within the text. */
static step_text spoil(const step_text *whole, const char *line, harm how)
{
    const char *equals = strchr(line, '='), *end = strchr(line, '\n') + 1,
               *reference = strchr(equals, '#');
    const int id_length = (int)(equals - line);
    step_text s = {malloc(whole->size + 200), .size = 0};
    char *at = s.at + sprintf(s.at, "%.*s", (int)(line - whole->at), whole->at);
    if (how == MISTYPED || how == REPEATED)
        at += sprintf(at, "%.*s=COLOUR_RGB('',0.,0.,0.);\n", id_length, line);
    if (how == GARBLED)
        at += sprintf(at, "%.*s\n", (int)(end - line) - 3, line);
    if (how == CYCLIC && reference && reference < end) {
        at += sprintf(at, "%.*s%.*s", (int)(reference - line), line, id_length, line);
        line = reference + strspn(reference, "#0123456789");
    }
    at += sprintf(at, "%s", how == REPEATED || how == CYCLIC ? line : end);
    s.size = (size_t)(at - s.at);
    return s;
}

void check_spoilt_entities(step_reader *read, int every)
{
    loft_model *model = read_text(read, small_assembly(), 0);
    const double wanted = signature_of(model);
    TRUE(!model->missing);
    loft_model_destroy(model);
    const step_text whole = small_assembly();
    int trial = 0, losses = 0;
    for (const char *line = strstr(whole.at, "\n#") + 1; *line == '#';
         line = strchr(line, '\n') + 1, trial++) {
        for (harm how = DELETED; how < HARMS; how++) {
            if ((trial + (int)how) % every)
                continue;
            const step_text spoilt = spoil(&whole, line, how);
            loft_error error;
            read(&(loft_load_desc){"spoilt", spoilt.at, .size = spoilt.size}, &model, &error);
            const char *said = model ? model->missing : error.message;
            const bool is_named = said && (strchr(said, '#') || strstr(said, "CASCADE failed"));
            EXPECT(said ? is_named : fabs(signature_of(model) - wanted) < 1e-6,
                   "harm %d to %.60s: %s", (int)how, line,
                   said ? said : "the model differs in silence");
            losses += said != NULL;
            loft_model_destroy(model);
            free(spoilt.at);
        }
    }
    TRUE(losses > trial * HARMS / every / 2);
    free(whole.at);
}
