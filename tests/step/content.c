/* What a file says besides its faces. */
#include "step/readers.h"

#include <sys/stat.h>
#include <unistd.h>

static bool says(const char *text, const char *words)
{
    return text && strstr(text, words);
}

static const loft_body *body_named(const loft_model *model, const char *name)
{
    for (uint32_t k = 0; k < model->details->body_count; k++)
        if (!strcmp(model->details->bodies[k].name, name))
            return &model->details->bodies[k];
    fail_at(__FILE__, __LINE__, "there is no body \"%s\"", name);
}

/* A reader may mark either the body or its instance. */
static bool is_hidden(const loft_model *model, const loft_body *body)
{
    const bool *instances = model->details->hidden_instances;
    for (uint32_t i = 0; instances && i < model->instance_count; i++)
        if (instances[i] && body->first - model->instances[i].first < model->instances[i].count)
            return true;
    return body->hidden;
}

static step_text three_placements(int hidden)
{
    step_text s = step_begin();
    const int box = step_box(&s, "", vec_of(0, 0, 0), 2);
    const step_product top = step_part(&s, "top", NULL, 0), part = step_part(&s, "part", &box, 1);
    for (int k = 0; k < 3; k++) {
        const step_occurrence placed = step_place(&s, top, part, "", frame_at(5 * k, 0, 0));
        if (hidden >> k & 1)
            step_put(&s, "INVISIBILITY((#%d))",
                     step_paint_occurrence(&s, placed, box, step_style(&s, 0xFF, 0)));
    }
    step_end(&s);
    return s;
}

void check_hidden_shapes(step_reader *read)
{
    loft_model *model = read_text(read, hidden_cubes(), 0);
    TRUE(!is_hidden(model, body_named(model, "shown")) &&
         is_hidden(model, body_named(model, "by style")) &&
         is_hidden(model, body_named(model, "by layer")) &&
         body_named(model, "by layer")->count == 6);
    NEAR(measure_model(model, 1).volume, 36000, 1e-3);
    loft_model_destroy(model);
    for (uint64_t labels = 0; labels <= LOFT_NO_LABELS; labels++) {
        model = read_text(read, hidden_cubes(), LOFT_NO_HIDDEN | labels);
        TRUE(says(model->note, "hidden shapes") && !model->missing);
        NEAR(measure_model(model, 1).volume, 1000, 1e-3);
        loft_model_destroy(model);
    }

    model = read_text(read, three_placements(2), 0);
    const bool *hidden = model->details->hidden_instances;
    TRUE(model->instance_count == 3 && hidden && !hidden[0] && hidden[1] && !hidden[2]);
    loft_model_destroy(model);
    model = read_text(read, three_placements(2), LOFT_NO_HIDDEN);
    TRUE(model->instance_count == 2 && model->tree->count == 3 &&
         model->instances[1].matrix[12] == 10);
    loft_model_destroy(model);
    const step_text none = three_placements(7);
    loft_error error;
    TRUE(read(&(loft_load_desc){"none", none.at, none.size, .flags = LOFT_NO_HIDDEN}, &model,
              &error) == LOFT_ERROR_FORMAT &&
         says(error.message, "only hidden"));
    free(none.at);
}

void check_names(step_reader *read)
{
    loft_model *model = read_text(read, small_assembly(), 0);
    TRUE(body_named(model, "tip")->count == 2 && body_named(model, "block")->count == 6);
    const char *const *occurrences = model->details->occurrences;
    int found = 0;
    for (uint32_t n = 0; occurrences && n < model->tree->count; n++) {
        const loft_node *node = &model->tree->nodes[n];
        if (*occurrences[n] && !strcmp(node->name, "part"))
            found += !strcmp(occurrences[n], node->matrix[12] == 20 ? "A2" : "A1");
    }
    TRUE(found == 2);
    NEAR(model->labels[LOFT_SET_FACES][body_named(model, "tip")->first].color[3] +
             model->instances[0].label.color[3],
         0.5, 1e-3);
    loft_model_destroy(model);
}

void check_encodings(step_reader *read)
{
    static const struct {
        const char *written, *encoding, *wanted;
    } names[] = {{"Geh\xE4use \x80", NULL, "Gehäuse €"},
                 {"Gehäuse", "gbk", "Gehäuse"},
                 {"\xD6\xA7\xBC\xDC"
                  "2",
                  "gbk", "支架2"},
                 {"\x83\x5C\x95\x5C", "shift_jis", "ソ表"}, /* each ends in a backslash */
                 {"\x95\x5C\\X2\\0416\\X0\\", "shift_jis", "表Ж"},
                 {"\xC1\xEE\xEB\xF2", "cp1251", "Болт"},
                 {"\\X\\E4\\S\\v\\X4\\0001F527\\X0\\", NULL, "äö🔧"},
                 {"it''s a\\\\b; #9=(", NULL, "it's a\\b; #9=("},
                 {"it's 6'", NULL, "it's 6'"},
                 {"bro\r\nken", NULL, "broken"}};
    for (size_t k = 0; k < COUNT(names); k++) {
        step_text s = step_begin();
        step_part(&s, names[k].written, (int[]){step_ball(&s, "", vec_of(0, 0, 0), 1)}, 1);
        step_end(&s);
        loft_load_desc desc = {"names", s.at, s.size, .encoding = names[k].encoding};
        loft_model *model;
        loft_error error;
        EXPECT(read(&desc, &model, &error) == LOFT_OK, "%s", error.message);
        EXPECT(!strcmp(model->instances->label.name, names[k].wanted) && !model->missing,
               "%s became %s", names[k].wanted, model->instances->label.name);
        TRUE(says(model->note, "Windows-1252") == (k == 0));
        loft_model_destroy(model);
        desc.encoding = "no such";
        TRUE(read(&desc, &model, &error) == LOFT_ERROR_ARGUMENT &&
             says(error.message, "\"no such\""));
        free(s.at);
    }

    const step_text lower = hidden_cubes();
    for (char *c = lower.at; *c; c++)
        *c = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    loft_model *model = read_text(read, lower, LOFT_NO_HIDDEN);
    NEAR(measure_model(model, 1).volume, 1000, 1e-3);
    loft_model_destroy(model);
}

static unsigned color_of_instance(const loft_model *model, uint32_t number)
{
    const float *own = model->labels[LOFT_SET_FACES][model->instances[number].first].color;
    const float *color = own[3] > 0 ? own : model->instances[number].label.color;
    return (unsigned)(lroundf(255 * color[0]) << 16 | lroundf(255 * color[1]) << 8 |
                      lroundf(255 * color[2]));
}

/* A group has a red part twice, once in yellow. It is placed as it is, in blue, and with the first
 * part alone in green. */
void check_nested_colors(step_reader *read)
{
    static const unsigned wanted[] = {0xFF0000, 0xFFFF00, 0x0000FF, 0x0000FF, 0x00FF00, 0xFFFF00};
    step_text s = step_begin();
    const int box = step_box(&s, "", vec_of(0, 0, 0), 1),
              red = step_paint(&s, box, step_style(&s, 0xFF0000, 0));
    const step_product top = step_part(&s, "top", NULL, 0), group = step_part(&s, "group", NULL, 0);
    const step_product part = step_part(&s, "part", &box, 1);
    const step_occurrence first = step_place(&s, group, part, "", frame_at(0, 0, 0));
    const step_occurrence second = step_place(&s, group, part, "", frame_at(2, 0, 0));
    step_paint_occurrence(&s, second, box, step_style(&s, 0xFFFF00, 0));
    step_occurrence groups[3];
    for (int k = 0; k < 3; k++)
        groups[k] = step_place(&s, top, group, "", frame_at(0, 2 * k, 0));
    step_paint_occurrence(&s, groups[1], box, step_style(&s, 0x0000FF, 0));
    const int green =
        step_put(&s, "PRESENTATION_STYLE_ASSIGNMENT((#%d))", step_style(&s, 0x00FF00, 0));
    step_put(&s, "CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',(#%d),#%d,#%d,(#%d,#%d))", green,
             box, red, groups[2].relationship, first.relationship);
    step_end(&s);
    loft_model *model = read_text(read, s, 0);
    TRUE(model->instance_count == COUNT(wanted));
    for (uint32_t i = 0; i < COUNT(wanted); i++)
        EXPECT(color_of_instance(model, i) == wanted[i], "instance %u is %06X", i,
               color_of_instance(model, i));
    loft_model_destroy(model);
}

void check_wires(step_reader *read)
{
    loft_model *model = read_text(read, small_assembly(), 0);
    TRUE(model->curves.count == 2);
    for (uint32_t k = 0; k < 2; k++) {
        const vec point = curve_point(&(loft_curve){.nurbs = &model->curves.nurbs[k]}, 0.3);
        NEAR(vec_distance(point, k ? vec_of(20, 5, 0) : vec_of(1, 2, 8)), 1, 1e-9);
    }
    loft_model_destroy(model);

    step_text s = step_begin();
    const int set = step_put(&s, "GEOMETRIC_SET('',(#%d))", step_point(&s, vec_of(1, 2, 3)));
    const step_product dot = step_part(&s, "dot", &set, 1);
    step_place(&s, step_part(&s, "top", NULL, 0), dot, "", frame_at(10, 0, 0));
    step_put(&s, "DRAUGHTING_CALLOUT('',())");
    step_end(&s);
    model = read_text(read, s, 0);
    TRUE(!model->faces.count && model->details->point_count == 1 &&
         model->details->points->at[0] == 11 && says(model->note, "annotations"));
    loft_model_destroy(model);
}

/* ---- Parts in other files ---- */

static void save(const char *path, step_text text)
{
    TRUE(loft_file_write(path, text.at, text.size, NULL) == LOFT_OK);
    free(text.at);
}

/* A cube of side 1, and a part in the file of that name. */
static loft_model *read_with_part(step_reader *read, const char *name, uint64_t flags)
{
    step_text s = step_begin();
    const step_product top = step_part(&s, "top", NULL, 0);
    step_place(&s, top, step_part(&s, "own", (int[]){step_box(&s, "", vec_of(0, 0, 0), 1)}, 1), "",
               frame_at(0, 0, 0));
    step_place(&s, top, step_external_part(&s, "far", name), "", frame_at(5, 0, 0));
    step_end(&s);
    save("in/top.step", s);
    loft_model *model;
    loft_error error;
    EXPECT(read(&(loft_load_desc){"in/top.step", .flags = flags}, &model, &error) == LOFT_OK, "%s",
           error.message);
    return model;
}

static void make_folder(const char *path)
{
#ifdef _WIN32
    TRUE(mkdir(path) == 0);
#else
    TRUE(mkdir(path, 0700) == 0);
#endif
}

void check_part_files(step_reader *read)
{
    static const char *const files[] = {"in/TAIL.stp", "in/Sub/Fin.stp", "secret.stp"};
    static const struct {
        const char *name;
        uint64_t flags;
        const char *note, *missing;
    } trials[] = {{"TAIL.stp", LOFT_STAY_IN_FOLDER, NULL, NULL},
                  {"tail.STP", 0, NULL, NULL},
                  {"C:\\cad\\TAIL.stp", LOFT_STAY_IN_FOLDER, NULL, NULL},
                  {"sub\\fin.stp", LOFT_STAY_IN_FOLDER, NULL, NULL},
                  {"../secret.stp", 0, "secret.stp", NULL},
                  {"../secret.stp", LOFT_STAY_IN_FOLDER, NULL, "not in the assembly's folder"},
                  {"../absent.stp", LOFT_STAY_IN_FOLDER, NULL, "not in the assembly's folder"},
                  {"top.step", 0, NULL, "contains itself"}};
    char folder[40];
    snprintf(folder, sizeof folder, "part-files-%ld", (long)getpid());
    make_folder(folder);
    TRUE(chdir(folder) == 0);
    make_folder("in");
    make_folder("in/Sub");
    for (size_t k = 0; k < COUNT(files); k++) {
        step_text s = step_begin();
        step_part(&s, "cube", (int[]){step_box(&s, "", vec_of(0, 0, 0), 2)}, 1);
        step_end(&s);
        save(files[k], s);
    }
    for (size_t k = 0; k < COUNT(trials); k++) {
        loft_model *model = read_with_part(read, trials[k].name, trials[k].flags);
        EXPECT(trials[k].missing ? says(model->missing, trials[k].missing) : !model->missing,
               "%s: %s", trials[k].name, model->missing);
        TRUE(trials[k].note ? says(model->note, trials[k].note) : !model->note);
        NEAR(measure_model(model, 1).volume, trials[k].missing ? 1 : 9, 1e-6);
        loft_model_destroy(model);
    }
    for (size_t k = 0; k < COUNT(files); k++)
        TRUE(remove(files[k]) == 0);
    TRUE(remove("in/top.step") == 0 && rmdir("in/Sub") == 0 && rmdir("in") == 0 &&
         chdir("..") == 0 && rmdir(folder) == 0);
}
