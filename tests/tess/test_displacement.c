/* What a host needs that displaces its surfaces, and draws their shadows. */
#include "sight.h"
#include "support.h"

static const double square[] = {0, 0, 0, 4, 0, 0, 0, 1, 0, 4, 1, 0};

static loft_patches *new_square(void)
{
    return new_patches((loft_patches_desc){.count = 1, .order = {2, 2}, .points.doubles = square});
}

static loft_patches *new_torus(void)
{
    static double points[81][3], weights[81];
    const loft_nurbs torus = nurbs_torus(3, 1, points, weights);
    return new_nurbs(&torus, 1);
}

static size_t count_with(loft_patches *set, loft_adaptive_desc desc, loft_adaptive_extension more)
{
    more.size = sizeof more;
    desc.extension = &more;
    return tessellate(set, desc).count;
}

static loft_adaptive_desc seen_by(const loft_view *view)
{
    return (loft_adaptive_desc){
        .pixels = 1, .viewport = {SCREEN_WIDTH, SCREEN_HEIGHT}, .view_count = 1, .views = view};
}

/* The square lies 0.5 to the right of this. */
static const loft_view beside = {.matrix = {[0] = 1, [5] = 1, [10] = 1, [12] = 1.5F, [15] = 1}};

START_TEST(a_margin_keeps_what_may_be_moved_into_view)
{
    loft_patches *set = new_square();
    loft_adaptive_desc desc = seen_by(&beside);
    const loft_placement plain = {0, 1, {1, [5] = 1, [10] = 1}};
    for (int placed = 0; placed < 2; placed++) {
        TRUE(count_with(set, desc, (loft_adaptive_extension){.margin = 0.45}) == 0);
        TRUE(count_with(set, desc, (loft_adaptive_extension){.margin = 0.55}) == 2);
        /* With so many triangles it is graded, which culls again. */
        TRUE(count_with(set, desc,
                        (loft_adaptive_extension){.margin = 0.55, .longest_pixels = 30}) > 200);
        loft_instances_destroy(desc.instances);
        if (!placed)
            OK(loft_instances_create(set, &(loft_instances_desc){.count = 1, .placements = &plain},
                                     &desc.instances));
    }
}
END_TEST

/* With a view, in pixels and of the edges whose ends are both seen. */
static double longest_edge_of(const soup *s, const loft_view *view)
{
    double longest = 0;
    for (const triangle *t = s->triangles; t < s->triangles + s->count; t++) {
        for (int k = 0; k < 3; k++) {
            const vec a = vec_floats(t->at[k].position),
                      b = vec_floats(t->at[(k + 1) % 3].position);
            const double scale = view ? fmin(pixels_a_unit(view, a), pixels_a_unit(view, b)) : 1;
            longest = fmax(longest, scale * vec_distance(a, b));
        }
    }
    return longest;
}

START_TEST(no_edge_is_longer_than_asked)
{
    const loft_face ball = {.surface = {LOFT_SURFACE_SPHERE, .radius = 2}};
    loft_patches *sets[] = {new_square(), new_torus(), new_faces(&ball, 1)};
    const loft_view close = view_towards(vec_of(2, 0.3, 0), vec_of(0.2, -0.3, 0.1), 20, false);
    for (size_t k = 0; k < COUNT(sets); k++) {
        loft_adaptive_extension more = {sizeof more, .longest_edge = 0.2};
        for (uint64_t flags = 0; flags <= (k == 1); flags += LOFT_PARAMETRIC) {
            const soup s = tessellate(
                sets[k], (loft_adaptive_desc){.tolerance = 1, .flags = flags, .extension = &more});
            const double longest = longest_edge_of(&s, NULL);
            EXPECT(longest <= 0.2 && longest > (flags ? 0.03 : 0.08), "set %zu has %g", k, longest);
            TRUE(k == 0 || soup_open_edges(&s) == 0);
        }
        more = (loft_adaptive_extension){sizeof more, .longest_pixels = 60};
        loft_adaptive_desc desc = seen_by(&close);
        desc.extension = &more;
        const soup s = tessellate(sets[k], desc);
        const double longest = longest_edge_of(&s, &close);
        EXPECT(longest <= 60 && longest > 15 && s.count < 200000, "set %zu has %g in %zu", k,
               longest, s.count);
    }
}
END_TEST

START_TEST(the_hosts_rates_go_with_culling)
{
    loft_patches *set = new_square();
    const loft_view whole = {.matrix = {[0] = 0.1F, [5] = 1, [10] = 1, [15] = 1}};
    loft_adaptive_desc desc = {
        .edge_rates = (uint32_t[]){4, 3, 4, 3}, .view_count = 1, .views = &whole};
    TRUE(tessellate(set, desc).count == 24);
    desc.views = &beside;
    TRUE(tessellate(set, desc).count == 0);
}
END_TEST

START_TEST(each_view_has_its_own_error_and_may_clamp_depth)
{
    loft_patches *torus = new_torus();
    loft_view views[2];
    views[0] = views[1] = view_towards((vec){0}, vec_of(0, -9, 9), 30, true);
    loft_adaptive_desc desc = seen_by(views);
    const size_t usual = tessellate(torus, desc).count;
    loft_view_extension own[2] = {{sizeof *own, .pixels = 4}, {sizeof *own, .pixels = 4}};
    const loft_adaptive_extension more = {.views = own};
    desc.view_count = 2;
    TRUE(count_with(torus, desc, more) < usual / 2);
    own[1].viewport[0] = 4 * SCREEN_WIDTH;
    own[1].viewport[1] = 4 * SCREEN_HEIGHT;
    TRUE(count_with(torus, desc, more) == usual);

    views[0].matrix[14] -= 3; /* all is before the near plane */
    desc.view_count = 1;
    own[0].pixels = 0;
    TRUE(count_with(torus, desc, more) == 0);
    own[0].flags = LOFT_DEPTH_CLAMP;
    TRUE(count_with(torus, desc, more) == usual);
}
END_TEST

START_TEST(extensions_are_checked_and_may_have_any_size)
{
    loft_patches *set = new_square();
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    struct {
        loft_adaptive_extension known;
        double later;
    } more = {.known.longest_pixels = 5};
    const loft_adaptive_desc desc = {.extension = &more.known};
    REFUSED(loft_evaluate_adaptive(set, &desc, mesh), "sizeof");
    more.known.size = offsetof(loft_adaptive_extension, longest_pixels);
    OK(loft_evaluate_adaptive(set, &desc, mesh));
    more.known.size = sizeof more;
    REFUSED(loft_evaluate_adaptive(set, &desc, mesh), "needs an error in pixels");
    more.known.longest_pixels = 0;
    more.known.margin = -1;
    REFUSED(loft_evaluate_adaptive(set, &desc, mesh), "margin is -1");
    more.later = 1;
    REFUSED(loft_evaluate_adaptive(set, &desc, mesh), "later release");
}
END_TEST

static size_t cracks_once_displaced(loft_mesh *mesh)
{
    loft_mesh_info info;
    loft_mesh_get_info(mesh, &info);
    soup s = read_soup(mesh);
    for (triangle *t = s.triangles; t < s.triangles + s.count; t++) {
        for (corner *c = t->at; c < t->at + 3; c++) {
            uint32_t packed;
            memcpy(&packed, c->normal, sizeof packed);
            for (int k = 0; k < 3; k++)
                c->position[k] += info.sizes[LOFT_NORMAL] == 4 ? (float)(packed >> 10 * k & 1023)
                                                               : 8 * c->normal[k];
        }
    }
    return soup_open_edges(&s);
}

START_TEST(a_smooth_surface_has_no_crack_once_displaced)
{
    loft_model *knot;
    TRUE(loft_model_builtin(&knot, NULL) == LOFT_OK);
    const loft_face ring = {.surface = {LOFT_SURFACE_TORUS, .radius = 3, .minor = 1}};
    loft_patches *sets[] = {new_nurbs(knot->surfaces.nurbs, knot->surfaces.count), new_torus(),
                            new_faces(&ring, 1)};
    loft_model_destroy(knot);
    const loft_adaptive_desc request = {.tolerance = 0.02, .capacity = 60000};
    loft_mesh *plain = new_mesh(0, LOFT_TRIANGLES);
    OK(loft_evaluate_adaptive(sets[0], &request, plain));
    TRUE(cracks_once_displaced(plain) > 100);
    for (int packs = 0; packs < 2; packs++) {
        loft_mesh *mesh =
            new_mesh_as((loft_mesh_desc){.pack_normals = packs, .flags = LOFT_SHARED_NORMALS});
        for (size_t k = 0; k < (packs ? 1 : COUNT(sets)); k++) {
            OK(loft_evaluate_adaptive(sets[k], &request, mesh));
            TRUE(cracks_once_displaced(mesh) == 0);
        }
        OK(loft_evaluate_grid(sets[0], &(loft_grid_desc){.segments = {3}}, mesh));
        TRUE(cracks_once_displaced(mesh) == 0);
    }
}
END_TEST

START_TEST(a_crease_stays_a_crease)
{
    loft_mesh *mesh = new_mesh_as((loft_mesh_desc){.flags = LOFT_SHARED_NORMALS});
    for (int is_crease = 0; is_crease < 2; is_crease++) {
        const double rise = tan((is_crease ? 1 : 0.2) * PI / 180);
        const double points[] = {-1, 0, 0, 0, 0, 0,    -1, 1, 0, 0, 1, 0,
                                 0,  0, 0, 1, 0, rise, 0,  1, 0, 1, 1, rise};
        loft_patches *set =
            new_patches((loft_patches_desc){.count = 2, .order = {2, 2}, .points.doubles = points});
        OK(loft_evaluate_grid(set, &(loft_grid_desc){.segments = {1}}, mesh));
        const readout r = read_mesh(mesh);
        TRUE(same_bytes(field(&r, 1, LOFT_NORMAL), field(&r, 4, LOFT_NORMAL), 12) == !is_crease);
        TRUE(field(&r, 5, LOFT_NORMAL)[0] < -0.003F);
    }
    mesh = new_mesh_as((loft_mesh_desc){LOFT_BIT(LOFT_POSITION), .flags = LOFT_SHARED_NORMALS});
    REFUSED(loft_evaluate_grid(new_square(), NULL, mesh), "need positions and normals");
}
END_TEST

SUITE(displacement, a_margin_keeps_what_may_be_moved_into_view, no_edge_is_longer_than_asked,
      the_hosts_rates_go_with_culling, each_view_has_its_own_error_and_may_clamp_depth,
      extensions_are_checked_and_may_have_any_size, a_smooth_surface_has_no_crack_once_displaced,
      a_crease_stays_a_crease)
