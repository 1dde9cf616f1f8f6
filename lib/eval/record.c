#include "eval/record.h"

#include <inttypes.h>

enum { AUTOMATIC = -2, CURRENT = -1 }; /* where a channel comes from, if not from a map */

bool lf_record_failure(loft_eval *eval, loft_status status)
{
    eval->failure = status;
    eval->failure_detail = eval->context->heap.error;
    return false;
}

void lf_record_reset(loft_eval *eval)
{
    lf_jobs_reset(&eval->jobs);
    memset(eval->trails, 0, sizeof eval->trails);
    eval->failure = LOFT_OK;
    eval->batch++;
}

static uint32_t enabled_maps(const loft_eval *eval, int dimensions)
{
    return dimensions ? eval->state.enabled >> (dimensions - 1) * LF_TARGETS_EACH : 0;
}

bool lf_has_vertex_map(const loft_eval *eval, int dimensions)
{
    return enabled_maps(eval, dimensions) >> LF_VERTEX_3 & 3;
}

/* The widest enabled map of a channel. A plain vertex has 0 dimensions. */
static int source_of(const loft_eval *eval, int dimensions, lf_channel channel)
{
    static const int lowest[LF_CHANNELS] = {LF_VERTEX_3, LF_NORMAL_3, LF_COLOR_4, LF_TEXTURE_1,
                                            LF_INDEX_1};
    static const int highest[LF_CHANNELS] = {LF_VERTEX_4, LF_NORMAL_3, LF_COLOR_4, LF_TEXTURE_4,
                                             LF_INDEX_1};
    if (channel == LF_NORMAL && dimensions == 2 && (eval->state.enabled >> LF_AUTO_NORMAL_BIT & 1))
        return AUTOMATIC;
    for (int target = highest[channel]; target >= lowest[channel]; target--)
        if (enabled_maps(eval, dimensions) >> target & 1)
            return target;
    return CURRENT;
}

double lf_grid_value(const lf_grid_axis *axis, int64_t index)
{
    if (index == axis->segments)
        return axis->ends[1];
    return axis->ends[0] + (double)index * (axis->ends[1] - axis->ends[0]) / axis->segments;
}

static void add_parameter(lf_jobs *jobs, const double domain[2], double u)
{
    double inverse = 1 / (domain[1] - domain[0]);
    jobs->parameters.at[jobs->parameters.count++] =
        (lf_parameter){(float)((u - domain[0]) * inverse), (float)((domain[1] - u) * inverse)};
}

/* Makes room for vertices, and for each channel's job, `parameters` and net. */
static bool reserve(loft_eval *eval, uint64_t vertices, size_t parameters)
{
    lf_jobs *jobs = &eval->jobs;
    lf_heap *heap = &eval->context->heap;
    if (eval->failure)
        return false;
    if (vertices > LF_MOST_VERTICES - jobs->vertices || jobs->points.count > LF_MOST_VERTICES)
        return lf_record_failure(eval,
                                 LF_FAIL(&heap->error, LOFT_ERROR_LIMIT,
                                         "%" PRIu64 " more vertices pass the limit of %d vertices "
                                         "and control points in one draw or list",
                                         vertices, LF_MOST_VERTICES));
    const size_t points = (size_t)LF_CHANNELS * LOFT_MAX_ORDER * LOFT_MAX_ORDER;
    if (!LF_RESERVE(heap, jobs->jobs, LF_CHANNELS) || !LF_RESERVE(heap, jobs->points, points) ||
        !LF_RESERVE(heap, jobs->parameters, LF_CHANNELS * parameters))
        return lf_record_failure(eval, LOFT_ERROR_MEMORY);
    return true;
}

/* The job for a map, whose net is copied once a batch. */
static lf_job map_job(loft_eval *eval, int dimensions, lf_channel channel, int target)
{
    lf_jobs *jobs = &eval->jobs;
    lf_map *map = &eval->maps[dimensions - 1][target];
    if (map->batch != eval->batch) {
        const double *points = lf_map_points(eval, map);
        map->batch = eval->batch;
        map->first_point = (uint32_t)jobs->points.count;
        for (size_t j = 0; j < map->order[1]; j++) {
            for (size_t i = 0; i < map->order[0]; i++) {
                lf_float4 point = {{0, 0, 0, 1}};
                for (size_t c = 0; c < map->components; c++)
                    point.at[c] = (float)points[(i * map->order[1] + j) * map->components + c];
                jobs->points.at[jobs->points.count++] = point;
            }
        }
    }
    jobs->varying[channel] = true;
    jobs->homogeneous |= target == LF_VERTEX_4;
    return (lf_job){.channel = channel,
                    .auto_normal = channel == LF_POSITION &&
                                   source_of(eval, dimensions, LF_NORMAL) == AUTOMATIC,
                    .first_point = map->first_point,
                    .orders = lf_pack_orders(map->order[0], map->order[1]),
                    .first_vertex = jobs->vertices,
                    .u = (uint32_t)jobs->parameters.count};
}

/* The channel's latest job, if the next vertex would continue it with the same net. */
static lf_job *continued_job(loft_eval *eval, lf_channel channel, uint32_t first_point)
{
    size_t latest = eval->trails[channel].job;
    lf_job *job = latest ? &eval->jobs.jobs.at[latest - 1] : NULL;
    bool continues = job && job->first_point == first_point && job->size[1] == 1 &&
                     job->first_vertex + job->size[0] == eval->jobs.vertices;
    return continues ? job : NULL;
}

static void add_job(loft_eval *eval, lf_job job)
{
    eval->jobs.jobs.at[eval->jobs.jobs.count++] = job;
    eval->trails[job.channel].job = eval->jobs.jobs.count;
}

/* A value without a map is a net of one point, which needs no parameters. */
static void add_constant(loft_eval *eval, lf_channel channel, lf_float4 value, uint32_t vertices)
{
    lf_jobs *jobs = &eval->jobs;
    lf_trail *trail = &eval->trails[channel];
    if (!trail->constant ||
        !lf_same_bits(&jobs->points.at[trail->constant - 1], &value, sizeof value)) {
        jobs->varying[channel] |= trail->constant != 0;
        jobs->constant[channel] = jobs->points.at[jobs->points.count++] = value;
        trail->constant = (uint32_t)jobs->points.count;
    }
    lf_job *job = continued_job(eval, channel, trail->constant - 1);
    if (job)
        job->size[0] += vertices;
    else
        add_job(eval, (lf_job){.channel = channel,
                               .uniform = true,
                               .first_point = trail->constant - 1,
                               .orders = lf_pack_orders(1, 1),
                               .first_vertex = jobs->vertices,
                               .size = {vertices, 1}});
}

/* Records the channels that no map gives, and says which map gives this one, if any. */
static int map_of(loft_eval *eval, int dimensions, lf_channel channel, uint32_t vertices)
{
    int source = source_of(eval, dimensions, channel);
    if (source == AUTOMATIC)
        eval->jobs.varying[channel] = true;
    else if (source == CURRENT)
        add_constant(eval, channel, eval->state.current[channel], vertices);
    return source;
}

bool lf_record_grid(loft_eval *eval, int dimensions, lf_stretch u, lf_stretch v)
{
    lf_jobs *jobs = &eval->jobs;
    if (!reserve(eval, (uint64_t)u.count * v.count, (size_t)u.count + v.count))
        return false;
    for (lf_channel channel = 0; channel < LF_CHANNELS; channel++) {
        int target = map_of(eval, dimensions, channel, u.count * v.count);
        if (target < 0)
            continue;
        const lf_map *map = &eval->maps[dimensions - 1][target];
        lf_job job = map_job(eval, dimensions, channel, target);
        job.size[0] = u.count;
        job.size[1] = v.count;
        job.v = job.u;
        job.u += v.count;
        for (int64_t j = 0; j < v.count; j++)
            add_parameter(jobs, map->domain[1], v.axis ? lf_grid_value(v.axis, v.first + j) : 0);
        for (int64_t i = 0; i < u.count; i++)
            add_parameter(jobs, map->domain[0], lf_grid_value(u.axis, u.first + i));
        add_job(eval, job);
    }
    jobs->vertices += u.count * v.count;
    return true;
}

void lf_record_coord(loft_eval *eval, int dimensions, double u, double v)
{
    lf_jobs *jobs = &eval->jobs;
    if (!reserve(eval, 1, 2))
        return;
    for (lf_channel channel = 0; channel < LF_CHANNELS; channel++) {
        int target = map_of(eval, dimensions, channel, 1);
        if (target < 0)
            continue;
        lf_job job = map_job(eval, dimensions, channel, target);
        const lf_map *map = &eval->maps[dimensions - 1][target];
        add_parameter(jobs, map->domain[0], u);
        add_parameter(jobs, map->domain[1], v);

        /* Each mapped channel adds its pair in turn, so a job's pairs come at a steady step. */
        lf_job *latest = continued_job(eval, channel, job.first_point);
        if (latest && latest->scatter && latest->size[0] == 1)
            latest->scatter = LF_MIN(job.u - latest->u, 2 * LF_CHANNELS);
        if (latest && latest->scatter && latest->auto_normal == job.auto_normal &&
            latest->u + latest->size[0] * latest->scatter == job.u) {
            latest->size[0]++;
        } else {
            job.scatter = 2;
            job.size[0] = job.size[1] = 1;
            job.v = job.u + 1;
            add_job(eval, job);
        }
    }
    jobs->vertices++;
}

void lf_record_vertex(loft_eval *eval, lf_float4 position)
{
    if (!reserve(eval, 1, 0))
        return;
    eval->state.current[LF_POSITION] = position;
    eval->jobs.homogeneous |= position.at[3] != 1;
    for (lf_channel channel = 0; channel < LF_CHANNELS; channel++)
        map_of(eval, 0, channel, 1);
    eval->jobs.vertices++;
}

uint32_t *lf_record_indices(loft_eval *eval, GLenum mode, uint64_t count)
{
    lf_jobs *jobs = &eval->jobs;
    lf_heap *heap = &eval->context->heap;
    if (eval->failure || !count)
        return NULL;
    if (!LF_RESERVE(heap, jobs->indices, (size_t)count) || !LF_RESERVE(heap, jobs->ranges, 1)) {
        lf_record_failure(eval, LOFT_ERROR_MEMORY);
        return NULL;
    }
    bool can_join = mode == GL_POINTS || mode == GL_LINES || mode == GL_TRIANGLES;
    if (!can_join || !jobs->ranges.count || jobs->ranges.at[jobs->ranges.count - 1].mode != mode)
        jobs->ranges.at[jobs->ranges.count++] =
            (lf_index_range){mode, (uint32_t)jobs->indices.count, 0, LF_NONE};
    jobs->ranges.at[jobs->ranges.count - 1].count += (uint32_t)count;
    jobs->indices.count += (size_t)count;
    return jobs->indices.at + jobs->indices.count - count;
}
