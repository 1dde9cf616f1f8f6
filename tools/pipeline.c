/* From a file to its mesh, for loft mesh and loft info. */
#include "print.h"
#include "scene.h"

#include <inttypes.h>

/* The kernels are compiled when a ball is meshed, which is done while the file is read. */
static void warm_up(loft_context *loft)
{
    const loft_face ball = {.surface = {LOFT_SURFACE_SPHERE, .radius = 1}};
    const loft_mesh_desc layout = {.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL)};
    loft_patches *set = NULL;
    loft_mesh *mesh = NULL;
    if (loft_patches_create_faces(loft, &(loft_faces_desc){.count = 1, .faces = &ball}, &set) ==
            LOFT_OK &&
        loft_mesh_create(loft, &layout, &mesh) == LOFT_OK)
        loft_evaluate_adaptive(set, &(loft_adaptive_desc){.tolerance = 1, .grow = true}, mesh);
    loft_mesh_destroy(mesh);
    loft_patches_destroy(set);
}

typedef struct attempt {
    scene scene;
    loft_summary summary;
    bool is_done;
} attempt;

static attempt mesh_file(loft_context *loft, loaded file, const options *o, const char *output)
{
    attempt a = {0};
    a.is_done = scene_open(&a.scene, loft, &file, 0) && scene_evaluate(&a.scene, o) &&
                scene_export(&a.scene, o, output, &a.summary);
    return a;
}

static harvest harvest_of_mesh(const attempt *a)
{
    harvest h = harvest_of(a->scene.model, a->scene.sets[LOFT_SET_FACES]);
    h.open_edges = a->summary.open_edges;
    return h;
}

/* Gives whether Open CASCADE's mesh has taken the place of the first. */
static bool try_occt(attempt *first, load_desc desc)
{
    desc.is_second_try = true;
    attempt second = mesh_file(first->scene.loft, load_file(&desc), desc.options, NULL);
    first->scene.reading.has_used_occt = true;
    const bool is_better =
        second.is_done && prefer_occt(harvest_of_mesh(first), harvest_of_mesh(&second),
                                      &first->scene.reading, &second.scene.reading);
    scene_close(is_better ? &first->scene : &second.scene);
    if (is_better)
        *first = second;
    return is_better;
}

bool scene_convert(scene *s, loft_context *loft, pending_load *pending, const char *output,
                   loft_summary *summary)
{
    const load_desc *desc = &pending->desc;
    loft_context_info so_far;
    loft_context_get_info(loft, &so_far);
    if (!so_far.dispatches && loft_cad_format(desc->path))
        warm_up(loft);
    const loaded file = finish_load(pending);

    /* A file can be written again if the second reader does better, but a pipe cannot. */
    const file_facts target = output ? examine_file(output) : (file_facts){0};
    const bool is_stream =
        desc->options->to_standard_output || (target.exists && !target.is_regular);
    bool must_write = file.reading.may_try_occt && is_stream;
    attempt a = mesh_file(loft, file, desc->options, must_write ? NULL : output);
    if (file.reading.may_try_occt && (a.scene.left_out || a.summary.open_edges))
        must_write |= try_occt(&a, *desc) && output;
    if (a.is_done && must_write)
        a.is_done = scene_export(&a.scene, desc->options, output, &a.summary);

    *s = a.scene;
    *summary = a.summary;
    scene_report(s);
    if (a.is_done && summary->open_edges)
        complain("%s: warning: a solid that is closed in the file comes out with %" PRIu64
                 " open edges; faces beside them: %s",
                 s->name, summary->open_edges, list_open_faces(summary).text);
    return a.is_done;
}
