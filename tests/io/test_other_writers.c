/* Free-form OBJ as other programs write it, and the export's care for closed meshes. */
#include "support.h"

static loft_model *parse(const char *text)
{
    loft_model *model;
    loft_error error;
    EXPECT(loft_model_parse("f", text, strlen(text), &model, &error) == LOFT_OK, "%s",
           error.message);
    return model;
}

static loft_model *parse_curve(const char *range, const char *knots, const char *after)
{
    char text[400];
    snprintf(text, sizeof text,
             "v 0 0 0\nv 3 1 0\nv 5 4 1\nv 2 7 0\nv 0 3 2\ncstype bspline\ndeg 2\n"
             "curv %s 1 2 3 4 5\nparm u %s\nend\n%s",
             range, knots, after);
    return parse(text);
}

/* Destroys both. The first has a note with those words, or none. */
static void expect_same_curve(loft_model *untidy, loft_model *tidy, const char *note)
{
    readout a = grid_of(new_nurbs(untidy->curves.nurbs, 1), 5, 0, 0);
    readout b = grid_of(new_nurbs(tidy->curves.nurbs, 1), 5, 0, 0);
    TRUE(same_mesh(&a, &b) && !tidy->note);
    TRUE(note ? untidy->note && strstr(untidy->note, note) : !untidy->note);
    loft_model_destroy(untidy);
    loft_model_destroy(tidy);
}

START_TEST(untidy_knots_give_the_tidy_curve)
{
    const char *even = "0 1 2 3 4 5 6 7", *doubled = "0 0 0 0.7 0.7 1 1 1";
    expect_same_curve(parse_curve("0 7", even, ""), parse_curve("2 5", even, ""), "[2, 5]");
    expect_same_curve(parse_curve("2 5", "1 2 3 4 5 6", ""), parse_curve("2 5", even, ""), NULL);
    expect_same_curve(parse_curve("1 6", "1 2 3 4 5 6", ""), parse_curve("2 5", even, ""),
                      "[2, 5]");
    expect_same_curve(parse_curve("0 1", "0 0 0 0.7 0.6999999 1 1 1", ""),
                      parse_curve("0 1", doubled, ""), NULL);
    expect_same_curve(parse_curve("0 1", doubled, "f 1 2 3\nl 1 2\np 1\n"),
                      parse_curve("0 1", doubled, ""), "left out: 3, from line 11");

    loft_model *m = parse("v 0 0 0\nv 1 0 0\nv 2 0 1\nv 0 1 0\nv 1 1 0\nv 2 1 1\ncstype bspline\n"
                          "deg 2 1\nsurf 0 1 0 1 1 2 3 4 5 6\nparm u 0 0 1 1\nparm v 0 1\n");
    TRUE(m->surfaces.nurbs->count[0] == 3 && m->surfaces.nurbs->count[1] == 2);
    loft_model_destroy(m);
}
END_TEST

static soup sewn_mesh(loft_model *m, uint32_t faces, uint32_t surfaces)
{
    TRUE(loft_model_sew(m, NULL) == LOFT_OK && loft_model_sew(m, NULL) == LOFT_OK);
    TRUE(m->faces.count == faces && m->surfaces.count == surfaces);
    return tessellate(new_faces(m->faces.faces, faces), (loft_adaptive_desc){.tolerance = 1e-3});
}

/* A tube of radius 2 and height 3, and two lids whose circles start elsewhere. */
static const char drum[] =
    "v 2 0 0\nv 2 2 0 0.7071068\nv 0 2 0\nv -2 2 0 0.7071068\nv -2 0 0\nv -2 -2 0 0.7071068\n"
    "v 0 -2 0\nv 2 -2 0 0.7071068\nv 2 0 3\nv 2 2 3 0.7071068\nv 0 2 3\nv -2 2 3 0.7071068\n"
    "v -2 0 3\nv -2 -2 3 0.7071068\nv 0 -2 3\nv 2 -2 3 0.7071068\n"
    "v -3 -3 0\nv 3 -3 0\nv -3 3 0\nv 3 3 0\nv -3 -3 3\nv 3 -3 3\nv -3 3 3\nv 3 3 3\n"
    "vp 0 2\nvp -3.464102 2 0.5\nvp -1.732051 -1\nvp 0 -4 0.5\nvp 1.732051 -1\nvp 3.464102 2 0.5\n"
    "cstype rat bezier\ndeg 2\ncurv2 1 2 3 4 5 6 1\nparm u 0 1 2 3\n"
    "deg 2 1\nsurf 0 4 0 1 1 2 3 4 5 6 7 8 1 9 10 11 12 13 14 15 16 9\nparm u 0 1 2 3 4\n"
    "cstype bezier\ndeg 1 1\n"
    "surf -3 3 -3 3 17 19 18 20\nparm u -3 3\nparm v -3 3\ntrim 0 3 1\n"
    "surf -3 3 -3 3 21 22 23 24\nparm u -3 3\nparm v -3 3\ntrim 0 3 1\n";

START_TEST(trimmed_lids_close_a_tube)
{
    loft_model *m = parse(drum);
    soup s = sewn_mesh(m, 3, 0);
    TRUE(soup_open_edges(&s) == 0 && m->in_solid[2]);
    NEAR(soup_volume(&s), 12 * PI, 0.03);
    loft_model_destroy(m);
}
END_TEST

/* A twisted square with a hole, and the patch that fills it. */
START_TEST(two_trims_get_a_fitted_edge)
{
    loft_model *m =
        parse("v 0 0 0\nv 4 0 0\nv 0 4 0\nv 4 4 2\nvp 0.5 0.2\nvp 1 0.5\nvp 0.5 0.9\nvp 0 0.5\n"
              "cstype bezier\ndeg 2\ncurv2 1 2 3 4 1\nparm u 0 1 2\ndeg 1 1\n"
              "surf 0 1 0 1 1 2 3 4\ntrim 0 2 1\nsurf 0 1 0 1 1 2 3 4\nhole 2 0.7 1 0.7 0 1\n");
    soup s = sewn_mesh(m, 2, 0);
    for (const triangle *t = s.triangles; t != s.triangles + s.count; t++)
        NEAR(t->at[0].position[2], t->at[0].position[0] * t->at[0].position[1] / 8, 1e-5);
    loft_mesh *mesh = new_mesh(0, LOFT_LINES);
    OK(loft_evaluate_adaptive(new_faces(m->faces.faces, 2),
                              &(loft_adaptive_desc){.tolerance = 1e-3}, mesh));
    soup lines = read_soup(mesh);
    size_t on_border = 0;
    for (const triangle *t = lines.triangles; t != lines.triangles + lines.count; t++)
        on_border += fmodf(t->at[0].position[0], 4) == 0 || fmodf(t->at[0].position[1], 4) == 0;
    TRUE(soup_open_edges(&s) == on_border);
    loft_model_destroy(m);
}
END_TEST

/* One parabola is the whole side of a strip, and is shared out between two others. */
static const char strips[] =
    "v 0 0 0\nv 2 0 4\nv 4 0 0\nv 0 1 0\nv 2 1 4\nv 4 1 0\n"
    "v 0 -1 0\nv 1 -1 2\nv 2 -1 2\nv 1 0 2\nv 2 0 2\nv 3 -1 2\nv 4 -1 0\nv 3 0 2\n"
    "v 0 2 0\nv 2 2 4\nv 4 2 0\ncstype bezier\ndeg 2 1\nsurf 0 1 0 1 1 2 3 4 5 6\n";

START_TEST(a_t_junction_has_no_crack_and_exact_neighbours_stay_surfaces)
{
    char text[600];
    snprintf(text, sizeof text, "%ssurf 0 1 0 1 7 8 9 1 10 11\nsurf 0 1 0 1 9 12 13 11 14 3\n",
             strips);
    loft_model *m = parse(text);
    soup s = sewn_mesh(m, 3, 0);
    size_t on_border = 0;
    for (size_t k = 0; k < 3 * s.count; k++) {
        const float *a = s.triangles[k / 3].at[k % 3].position;
        const float *b = s.triangles[k / 3].at[(k + 1) % 3].position;
        on_border += (a[1] == b[1] && fabsf(a[1]) == 1) || (a[0] == b[0] && fmodf(a[0], 4) == 0);
    }
    TRUE(soup_open_edges(&s) == on_border && !m->in_solid[0]);
    loft_model_destroy(m);

    snprintf(text, sizeof text, "%ssurf 0 1 0 1 17 16 15 6 5 4\n", strips);
    m = parse(text);
    TRUE(loft_model_sew(m, NULL) == LOFT_OK && m->surfaces.count == 2 && m->faces.count == 0);
    loft_model_destroy(m);
}
END_TEST

/* A tetrahedron. One side of its edge from 0 to 1 has many points, and flat triangles join those.
 */
static loft_summary export_tetrahedron(uint32_t triangles_dropped)
{
    enum { INNER = 30 };
    float vertices[4 + INNER][6] = {{0, 0, 0}, {32, 0, 0}, {0, 32, 0}, {0, 0, 32}};
    uint32_t indices[4 + 2 * INNER][3] = {{1, 2, 3}, {0, 3, 2}, {0, 2, 1}};
    uint32_t count = 3;
    for (uint32_t k = 0; k <= INNER; k++) {
        uint32_t from = k ? 3 + k : 0, to = k < INNER ? 4 + k : 1;
        vertices[from][0] = (float)k;
        memcpy(indices[count++], (uint32_t[]){from, to, 3}, sizeof indices[0]);
        if (k)
            memcpy(indices[count++], (uint32_t[]){0, to, from}, sizeof indices[0]);
    }
    const loft_model model = {.faces.count = 1, .in_solid = (bool[]){true}};
    const loft_mesh_info info = {
        .primitive = LOFT_TRIANGLES, .stride = 24, .sizes = {12, 12}, .offsets = {0, 12}};
    const loft_command range = {.first_index = 3 * triangles_dropped,
                                .index_count = 3 * (count - triangles_dropped)};
    const loft_mesh_data data = {
        .vertices = vertices, .indices = indices[0], .surface_count = 1, .surfaces = &range};
    loft_summary summary;
    TRUE(loft_export(&(loft_export_desc){.model = &model,
                                         .info[LOFT_SET_FACES] = &info,
                                         .data[LOFT_SET_FACES] = &data},
                     &summary, NULL) == LOFT_OK);
    return summary;
}

START_TEST(removing_flat_triangles_opens_nothing_and_open_edges_are_counted)
{
    loft_summary whole = export_tetrahedron(0), holed = export_tetrahedron(1);
    TRUE(whole.closed && whole.open_edges == 0 && whole.open_faces[0] == UINT32_MAX);
    NEAR(whole.volume, 32 * 32 * 32 / 6.0, 1e-9);
    TRUE(!holed.closed && holed.open_edges == 3 && holed.open_faces[0] == 0);
}
END_TEST

SUITE(other_writers, untidy_knots_give_the_tidy_curve, trimmed_lids_close_a_tube,
      two_trims_get_a_fitted_edge, a_t_junction_has_no_crack_and_exact_neighbours_stay_surfaces,
      removing_flat_triangles_opens_nothing_and_open_edges_are_counted)
