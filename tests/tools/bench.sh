# The benchmark's contenders agree with each other and the reference, and its reports are whole.
source "$(dirname "$0")/common.sh"

loft-bench --quick --json --case bicubic-33 --case order-8 --case calls-11 --case samples >run.json
[ "$(grep -c '"agrees": true' run.json)" = 4 ]
grep -q '"bicubic-33": {"vertices": 2230272, "seconds": {"loft": .*"store_limit": ' run.json

loft-bench --quick --json --case old-lists --case old-nurbs-curves --case old-trimmed >old.json
[ "$(grep -c 'CPU time' old.json)" = 3 ]

loft-bench --quick --report --case first-mesh >page.md
for line in '^device  .' '^driver  4\.' '^| first-mesh | yes, .* `own_grid` ' 'loft_context_desc desc = {.kernel'; do
    grep -q "$line" page.md || fail "the report lacks $line: $(cat page.md)"
done
