// The tasks of a work group on a GPU: GROUP_LINES of them, of one line each.

shared Task line_tasks[GROUP_LINES]; // one with a run of 0 has no work

// Gives false if that line has no work.
bool fetch_task(uint line)
{
    Task task;
    bool found = find_task(args.range.first + group_number() * GROUP_LINES + line, task);
    if (found)
        line_tasks[line] = task;
    else
        line_tasks[line].run = 0u;
    return found;
}

// The vertices of the lines are numbered straight through. If vertex i lies past the end of its
// line, this moves on to the line that has it. It gives false if none has.
//
// Keep its form: two shorter ones never end on NVIDIA's driver. docs/gpus.md has them.
bool seek_vertex(inout uint line, inout uint i)
{
    while (line < GROUP_LINES) {
        uint run = line_tasks[line].run;
        if (i < run)
            break;
        i -= run;
        line++;
    }
    return line < GROUP_LINES;
}
