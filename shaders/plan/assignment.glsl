// Writes what the kernels that fill the mesh have to do, and the sizes of their dispatches.

layout(std430, binding = SLOT_SUMS) buffer SumWords { uint sum_words[]; };

// A task of faces.comp is a vertex, and one of a COALESCED stitch.comp is a primitive. Others are units.
const bool VERTEX_TASKS_ARE_UNITS = FACES == 0, INDEX_TASKS_ARE_UNITS = COALESCED == 0;

// llvmpipe takes long to compile each word that is loaded or stored, so kernels write the fields of
// the sums one by one, and only those that they change.
void assign(Assignment a)
{
    // The first invocation of stitch.comp may have the totals to write.
    uint index_tasks = max(max(a.index_tasks.y - a.index_tasks.x, a.surfaces.y - a.surfaces.x), 1u);
    GroupArgs groups = args.groups;
    write_assignment(sum_words, SUMS_ASSIGNMENT_AT, a);
    WRITE_GROUPS(sum_words, SUMS_VERTEX_GROUPS_AT, a.vertex_tasks.y - a.vertex_tasks.x, groups.vertex_tasks, groups.max_groups)
    WRITE_GROUPS(sum_words, SUMS_INDEX_GROUPS_AT, index_tasks, groups.index_tasks, groups.max_groups)
}
