#!/bin/bash
# Usage: figures.sh RUN.json...
# Turns the output of `loft-bench --json` into the table of docs/benchmark.md, on standard output,
# and its chart, docs/benchmark.svg. Each figure is the median of the runs.
set -euo pipefail

rows=$(jq -rs '
    def median: sort | .[length / 2 | floor];
    . as $runs | .[0].cases | to_entries[] | .key as $case | .value.vertices as $vertices
    | .value.seconds | keys_unsorted[] | select(. != "loft") as $peer
    | [$runs[].cases[$case].seconds] as $times
    | [$times[] | .[$peer] / .loft] as $ratios
    | [$case, $peer, $vertices / ([$times[].loft] | median) / 1e6,
       ($ratios | median), ($ratios | min), ($ratios | max)] | @tsv' "$@")

short='function short(x) { return sprintf(x < 1 ? "%.2f" : x < 10 ? "%.1f" : "%.0f", x) }'

awk "$short"'
    BEGIN { print "| case | million vertices a second | contender | its time / ours | range |\n|---|--:|---|--:|--:|" }
    { printf "| %s | %s | `%s` | %s | %s to %s |\n", $1 == last ? "" : $1, $1 == last || $1 == "edit" ? "" : short($3),
             $2, short($4), short($5), short($6); last = $1 }' <<<"$rows"

awk -v device="$(jq -r '.device | @html' "$1")" -v count="$(wc -l <<<"$rows")" "$short"'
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
