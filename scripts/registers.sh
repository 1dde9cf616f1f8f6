#!/bin/bash
# Usage: registers.sh [BUILD]
# Compiles every kernel for two real GPUs, and prints the table in docs/gpus.md. It fails if a kernel
# does not compile, or passes one of these limits.
set -euo pipefail
most_registers=96 # VGPRs on navi21, with no spill
most_instructions=150 most_blending=125 # for a vertex of a bicubic grid, on navi21
most_seconds=2    # to compile one kernel, on either driver

cd "$(dirname "$0")/.."
build=${1:-build}
for driver in navi21 nouveau; do
    scripts/with_mesa.sh $driver "$build/bin/compile-kernels" 2>"$build/$driver.log" || {
        tail "$build/$driver.log" >&2
        exit 1
    }
done

scripts/with_mesa.sh navi21 env AMD_DEBUG=cs,asm,useaco "$build/bin/compile-kernels" bicubic 2>&1 |
    awk -v most=$most_instructions -v most_in_block=$most_blending -f scripts/instructions.awk

awk -v most_registers=$most_registers -v most_seconds=$most_seconds '
function after(label) { return substr($0, index($0, label) + length(label)) + 0 }
function fail(why) { print FILENAME ": " kernel ": " why >"/dev/stderr"; failed = 1 }

# Notes the most registers of the variants in one cell of the table.
function note(registers,    part, order, cell) {
    split(kernel, part, / \| /)
    order = part[1] ~ /^(grid|samples|jobs|patches)$/ ? part[2] : "any"
    row = part[1] (order == "any" ? "" : ", order " order)
    if (!(row in known))
        rows[known[row] = ++row_count] = row
    cell = row SUBSEP (part[3] == "faces" ? "everything" : part[3] == "curves" ? "rational" : part[3])
    if (registers > table[cell])
        table[cell] = registers
}

/^device: / { devices += /navi21, ACO|NV162/ }
/^kernel: / { kernel = substr($0, length("kernel: ") + 1); compiled = 0; kernels++ }

# The first figures are those of the kernel. Later ones are of helpers that the driver makes.
/^Shader Stats: / && kernel && !compiled++ {
    note(after(" VGPRS: "))
    if (after(" VGPRS: ") > most_registers)
        fail(after(" VGPRS: ") " registers")
    if (after("Spilled VGPRs: ") + after("Spilled SGPRs: ") + after("Scratch: "))
        fail("it spills")
}
/^driver: type: 5,/ && kernel { compiled++ } # nouveau reports only kernels that it has compiled

/^seconds: / {
    if (!compiled)
        fail("it did not compile")
    if ($2 > most_seconds)
        fail($2 " s to compile")
    if ($2 > slowest[FILENAME])
        slowest[FILENAME] = $2
    kernel = ""
}

END {
    if (devices != 2 || !kernels)
        fail("the drivers did not load")
    print "| kernel | plain | rational | everything |\n|---|--:|--:|--:|"
    for (r = 1; r <= row_count; r++)
        print "| " rows[r] " | " table[rows[r], "plain"] " | " table[rows[r], "rational"] " | " \
            table[rows[r], "everything"] " |" | "sort -V"
    close("sort -V")
    for (log_file in slowest)
        print "slowest compile in " log_file ": " slowest[log_file] " s"
    exit failed
}' "$build/navi21.log" "$build/nouveau.log"
