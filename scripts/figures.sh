#!/bin/bash
# Usage: figures.sh RUN.json...
# Turns the output of `loft-bench --json` into the table of docs/benchmark.md, on standard output,
# and its chart, docs/benchmark.svg. Each figure is the median of the runs that have its case. Runs
# on another driver than the first run's make the last column.
set -euo pipefail

# bicubic-33 still races OpenSubdiv, but grid-vs-samples shows that under a name that explains it.
# The cases of old programs, of large sets and of growth have tables of their own.
rows=$(jq -rs '
    def median: sort | .[length / 2 | floor];
    def timings($case): map(.cases[$case].seconds // empty);
    .[0].driver as $driver | map(select(.driver == $driver)) as $runs
    | map(select(.driver != $driver)) as $others
    | $runs | map(.cases) | add | to_entries[] | .key as $case | .value.vertices as $vertices
    | .value.seconds | keys_unsorted[] | select(. != "loft") as $peer
    | select([$case, $peer] != ["bicubic-33", "opensubdiv"] and ($case | test("^(old-|assembly-|replace-|step-(solids|instances|holes))") | not))
    | ($runs | timings($case)) as $times | ($times | map(.[$peer] / .loft)) as $ratios
    | [$case, $peer, $vertices / ($times | map(.loft) | median) / 1e6,
       ($ratios | median), ($ratios | min), ($ratios | max),
       ($others | timings($case) | map(.[$peer] / .loft) | median)] | @tsv' "$@")
version='.driver | sub(".*[)] "; "")'
first=$(jq -r "$version" "$1")
other=$(jq -rs ".[0].driver as \$first | map(select(.driver != \$first)) | .[0] // {driver: \"\"} | $version" "$@")

short='function short(x) { return sprintf(x < 1 ? "%.2f" : x < 10 ? "%.1f" : "%.0f", x) }'

awk -F '\t' -v first="$first" -v other="$other" "$short"'
    BEGIN {
        printf "| case | million vertices a second | contender | its time / ours, %s | range | %s |\n", first, other
        print "|---|--:|---|--:|--:|--:|"
    }
    {
        is_new = $1 != last
        has_rate = is_new && $1 != "edit" && $3 >= 0.1
        printf "| %s | %s | `%s` | %s | %s | %s |\n", is_new ? $1 : "", has_rate ? short($3) : "", $2,
               short($4), $5 == $6 ? "" : short($5) " to " short($6), $7 == "" ? "" : short($7)
        last = $1
    }' <<<"$rows"

awk -v device="$(jq -r '.device | @html' "$1"), $first" -v count="$(wc -l <<<"$rows")" "$short"'
    function at(ratio) { return 390 + 110 * log(ratio) / log(10) }
    BEGIN {
        height = 70 + 20 * count
        printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"800\" height=\"%d\" font-family=\"sans-serif\" font-size=\"12\">\n", height
        print "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
        printf "<text x=\"10\" y=\"20\" font-weight=\"bold\">Its time / ours, on %s</text>\n", device
        for (k = -1; k <= 3; k++)
            printf "<path d=\"M%.0f 32V%d\" stroke=\"#ccc\"/><text x=\"%.0f\" y=\"%d\" text-anchor=\"middle\">%g</text>\n",
                   at(10 ^ k), height - 28, at(10 ^ k), height - 12, 10 ^ k
    }
    {
        y = 18 + 20 * NR; left = $4 < 1 ? at($4) : at(1); right = $4 < 1 ? at(1) : at($4)
        printf "<text x=\"10\" y=\"%d\">%s: %s</text>", y + 11, $1, $2
        printf "<rect x=\"%.0f\" y=\"%d\" width=\"%.0f\" height=\"14\" fill=\"%s\"/>", left, y, right - left + 1, $4 < 1 ? "#d9822b" : "#2b6cb0"
        printf "<text x=\"%.0f\" y=\"%d\">%s</text>\n", right + 6, y + 11, short($4)
    }
    END { print "</svg>" }' <<<"$rows" >"$(dirname "$0")/../docs/benchmark.svg"
