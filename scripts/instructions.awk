# Counts what a lane runs for each vertex of a bicubic grid, in the code that AMD's driver prints.
#
# That is the kernel's last loop. It leaves out the branches that do not hold the vertex's store:
# those for a border, and for a normal at a pole.
/^kernel: / { is_grid = $2 == "grid" }
/^driver: / { is_grid = is_grid && !count } # the same code follows, and then that of helpers
is_grid && /^BB[0-9]+:/ { start_of[substr($1, 1, length($1) - 1)] = count + 1 }
is_grid && /^\t[a-z]/ {
    name[++count] = $1
    target[count] = $2
    if ($1 ~ /^buffer_store/ && !store)
        store = count
    if ($1 == "s_branch")
        last = count
}

END {
    for (k = start_of[target[last]]; store && k <= last; k++) {
        all++
        blending++
        if (name[k] != "s_cbranch_execz")
            continue
        end = start_of[target[k]]
        if (k < store && end > store)
            blending = 0 # what came before only finds the vertex
        else if (k > store && !block)
            block = blending
        if (k > store || end <= store)
            k = end - 1
    }
    print "a bicubic vertex with a normal: " all " instructions, " block " of them to blend, normalise and store"
    exit !(block && all <= most && block <= most_in_block)
}
