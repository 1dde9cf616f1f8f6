/* Tries the kernel settings against the default. */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>

void sweep_kernels(void)
{
    static const loft_kernel settings[] = {
        {LOFT_WALK_ROWS, 1, 1, 64},     {LOFT_WALK_ROWS, 1, 64, 32},
        {LOFT_WALK_ROWS, 8, 64, 32},    {LOFT_WALK_ROWS, 64, 64, 8},
        {LOFT_WALK_ROWS, 64, 64, 32},   {LOFT_WALK_COLUMNS, 1, 16, 32},
        {LOFT_WALK_COLUMNS, 1, 16, 64}, {LOFT_WALK_COLUMNS, 1, 64, 32},
        {LOFT_WALK_COLUMNS, 1, 64, 64}, {LOFT_WALK_COLUMNS, 1, 64, 128},
        {LOFT_WALK_COLUMNS, 1, 64, 256}};
    workload w = make_workload(2048, 4, 33);
    entrant by_default = grid_entrant(&w, LOFT_POINTS);
    loft_context_info info;
    loft_context_get_info(by_default.loft, &info);
    result r = {0};
    const loft_kernel *best = settings;
    double most = 0;
    for (const loft_kernel *k = settings; k < settings + sizeof settings / sizeof *settings; k++) {
        if (k->walk == LOFT_WALK_ROWS && !info.software)
            continue; /* a GPU would walk columns all the same */
        entrant e = new_entrant(&(loft_context_desc){.kernel = *k}, LOFT_POINTS);
        e.grid = by_default.grid;
        create_set(&e, &w);
        r = (result){0};
        snprintf(r.name, sizeof r.name, "%s-%u-%u-%u",
                 k->walk == LOFT_WALK_ROWS ? "rows" : "columns", k->lines, k->run, k->group_size);
        enter(&r, (contender){.name = "loft", .run = run_grid, .data = &e});
        enter(&r, (contender){.name = "default", .run = run_grid, .data = &by_default});
        race(&r);
        check_mesh(&r, e.mesh, &w, NULL);
        retire(&e, &r);
        report(&r);
        if (r.off <= 1 && r.contenders[1].seconds / r.contenders[0].seconds > most) {
            most = r.contenders[1].seconds / r.contenders[0].seconds;
            best = k;
        }
    }
    retire(&by_default, &r);
    report_best_kernel(best, most);
    free(w.points);
}
