# Reads glslang's listing of SPIR-V. Within `function_name`, it follows the values that are stored in the
# variables `wanted` back to their sources. It fails on arithmetic without NoContraction, or on none at all.
function bare(id) { sub(/[(:].*/, "", id); return id }
function name_of(id) { return match(id, /\([a-z_A-Z0-9]+/) ? substr(id, RSTART + 1, RLENGTH - 1) : "" }

function follow(id,    count, k, list) {
    if (seen[id]++ || (id in parameters && !(id in roots)))
        return
    if (operation[id] ~ /^(FAdd|FSub|FMul|FDiv|VectorTimesScalar)$/) {
        arithmetic++
        loose += !(id in exact)
    }
    count = split(sources[id], list, " ")
    for (k = 1; k <= count; k++)
        follow(list[k])
}

$1 == "Decorate" && $3 == "NoContraction" { exact[bare($2)] }
/ Function None / { inside = name_of($1) == function_name }
!inside { next }

$3 == "FunctionParameter" { parameters[bare($1)] } # what they hold is the caller's to answer for

# A part of a variable counts as the variable.
$1 == "Store" {
    target = bare($2) in whole ? whole[bare($2)] : $2
    sources[bare(target)] = sources[bare(target)] " " bare($3)
    if (index(wanted, " " name_of(target) " "))
        roots[bare(target)]
}
$1 ~ /^[0-9]+:$/ {
    id = bare($1)
    operation[id] = $3
    if ($3 == "AccessChain")
        whole[id] = $4
    last = $3 ~ /^(CompositeExtract|AccessChain)$/ ? 4 : $3 == "VectorShuffle" ? 5 : $3 == "FunctionCall" ? 3 : NF
    for (k = $3 == "Select" ? 5 : 4; k <= last; k++)
        sources[id] = sources[id] " " bare($k)
}

END {
    for (root in roots)
        follow(root)
    exit loose || !arithmetic
}
