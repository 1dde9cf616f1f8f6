#include "tess/plan/part_tables.h"

#include "loft_shaders.h"
#include "tess/plan/demand_buffers.h"

enum { MOST_LEVELS = 6 }; /* of detail, for one part; adaptive.h states it */

static void release(void *instances, void *attachment)
{
    lf_device *device = &((loft_instances *)instances)->context->device;
    lf_part_tables *tables = attachment;
    lf_free(device->heap, tables->records.at);
    lf_free_range_list(device, &tables->list);
    lf_release(device, &tables->parts);
    lf_release(device, &tables->followed);
}

static const lf_attachment_kind part_tables_kind = {sizeof(lf_part_tables), release};

static bool repeats_a_part(const loft_instances *instances)
{
    for (const lf_part *part = instances->parts.at; part != LF_END(instances->parts); part++)
        if (part->instances > 1)
            return true;
    return false;
}

/* A plan has all the levels or one, so that adding instances compiles no new kernels. It has fewer
 * only if the tables that grow with them might not fit a storage block. */
static uint32_t choose_levels(const loft_patches *patches, const lf_plan_desc *plan, bool repeats)
{
    if (!(plan->desc->flags & LOFT_LEVELS) || !repeats)
        return 1;
    const lf_cells *cells = &patches->cells;
    uint64_t part_bytes = (sizeof(lf_cell_range) + sizeof(lf_range_start)) *
                          ((uint64_t)plan->desc->instances->parts.count + LF_MOST_LARGE);
    uint64_t level_bytes =
        LF_MAX(LF_MAX(lf_demand_bytes(cells, 1, true), lf_rate_bytes(cells, 1)), part_bytes);
    uint64_t fit = patches->context->device.max_block / level_bytes;
    return (uint32_t)LF_MAX(LF_MIN((uint64_t)MOST_LEVELS, fit), 1);
}

/* As in part.glsl. */
static uint32_t ordered_bits(double value, float towards)
{
    float rounded = nextafterf((float)value, towards);
    uint32_t bits;
    memcpy(&bits, &rounded, sizeof bits);
    return bits >> 31 ? ~bits : bits | 1U << 31;
}

/* The points of patches may change on the GPU, so their boxes start empty, and are found there. */
static void set_box(const loft_patches *patches, lf_part *part, lf_part_record *record)
{
    bool known =
        !patches->kind->measure && lf_find_part_box(patches, part) && !lf_box_is_empty(part->box);
    for (int k = 0; k < 3; k++) {
        double origin = lf_component(patches->origin, k);
        record->low[k] =
            known ? ordered_bits(lf_component(part->box.low, k) - origin, -HUGE_VALF) : UINT32_MAX;
        record->high[k] =
            known ? ordered_bits(lf_component(part->box.high, k) - origin, HUGE_VALF) : 0;
    }
}

static loft_status make_tables(const loft_instances *instances, lf_part_tables *tables)
{
    lf_device *device = &instances->context->device;
    tables->records.count = 0;
    if (!LF_RESERVE(device->heap, tables->records, instances->parts.count))
        return LOFT_ERROR_MEMORY;
    uint32_t listed = 0;
    tables->states = 0;
    for (lf_part *part = instances->parts.at; part != LF_END(instances->parts); part++) {
        lf_part_record *record = &tables->records.at[tables->records.count++];
        *record = (lf_part_record){.first_listed = listed, .first_state = tables->states};
        set_box(instances->set, part, record);
        listed += part->instances;
        tables->states += lf_levels_of(part, tables->levels);
    }
    tables->args = (lf_part_args){.parts = (uint32_t)instances->parts.count,
                                  .large_room = LF_MIN(listed, (uint32_t)LF_MOST_LARGE)};

    uint64_t part_bytes = tables->args.parts * (uint64_t)sizeof(lf_part_record) + LF_ENTRY_BYTES +
                          tables->states * (uint64_t)sizeof(lf_part_state);
    uint64_t followed_bytes = (tables->args.large_room + 1) * sizeof(lf_visible_instance) +
                              tables->states * (uint64_t)sizeof(lf_matrix);
    LF_TRY(lf_check_block(device, LF_MAX(part_bytes, followed_bytes), "the table of the parts",
                          "make fewer and larger parts"));
    LF_TRY(lf_list_parts(instances, tables->records.at, tables->levels, &tables->list));
    const lf_wanted wanted[] = {{&tables->parts, lf_with_slack(instances->set, part_bytes)},
                                {&tables->followed, lf_with_slack(instances->set, followed_bytes)}};
    return lf_reserve(device, wanted, LF_COUNT(wanted), NULL);
}

loft_status lf_update_part_tables(const loft_patches *patches, lf_plan_desc *plan)
{
    loft_instances *instances = plan->desc->instances;
    lf_part_tables *tables =
        lf_attach(&patches->context->heap, &instances->attachments, &part_tables_kind);
    if (!tables)
        return LOFT_ERROR_MEMORY;
    bool stale =
        tables->set_revision != patches->revision || tables->revision != instances->revision;
    if (stale)
        tables->repeats = repeats_a_part(instances);
    plan->levels = choose_levels(patches, plan, tables->repeats);
    if (stale || tables->levels != plan->levels) {
        tables->set_revision = tables->boxed = 0;
        tables->levels = plan->levels;
        LF_TRY(make_tables(instances, tables));
        tables->set_revision = patches->revision;
        tables->revision = instances->revision;
    }
    plan->parts = tables;
    plan->list = &tables->list;
    plan->meshed_cells = LF_MAX(tables->list.cells, patches->cells.count);
    return LOFT_OK;
}

static loft_status find_boxes(const loft_patches *patches, const lf_part_tables *tables)
{
    const lf_range_list *list = &tables->list;
    const lf_range *coarser = list->ranges.at + list->finest_ranges;
    uint32_t finest_cells =
        coarser < LF_END(list->ranges) ? coarser->record.cells_before : list->cells;
    for (const lf_window *w = list->windows.at;
         w != LF_END(list->windows) && w->first_cell < finest_cells; w++) {
        lf_part_boxes_args args = {0};
        lf_dispatch dispatch = {.variant.shader = lf_shader_part_boxes,
                                .args = LF_ARGS(args),
                                .buffers = {[LF_BUFFER_PARTS] = lf_whole(tables->parts)},
                                .tasks = LF_MIN(w->cells, finest_cells - w->first_cell)};
        args.window = lf_list_window(patches, list, w, &dispatch);
        LF_TRY(lf_run_kernel(&patches->context->device, &dispatch));
        lf_barrier_for_all();
    }
    return LOFT_OK;
}

loft_status lf_write_part_records(const loft_patches *patches, const lf_plan_desc *plan)
{
    lf_part_tables *tables = plan->parts;
    if (tables->boxed == patches->version + 1)
        return LOFT_OK;
    lf_replace(&patches->context->device, tables->parts, tables->records.at,
               tables->records.count * sizeof(lf_part_record));
    if (patches->kind->measure && tables->list.ranges.count)
        LF_TRY(find_boxes(patches, tables));
    tables->boxed = patches->version + 1;
    return LOFT_OK;
}
