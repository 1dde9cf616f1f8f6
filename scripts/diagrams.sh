#!/bin/bash
# Usage: diagrams.sh BIN [FOLDER]
# Draws the manual's diagrams from Loft's own output. BIN is the build's folder of programs.
set -euo pipefail
figures=$(dirname "$0")/../docs/figures
out=${2:-$figures}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$1/draw-rates" >"$work/rates.svg"
cp "$work/rates.svg" "$out/rates.svg"

"$1/debug-face" dump "$figures/arch.obj" 0 "$work/arch" >/dev/null
"$1/debug-face" replay "$work/arch.face" "$work/step" >/dev/null
for stage in read-loops cut-at-turns triangulate form-cells; do
    runs=("$work"/step-*-"$stage".svg) # a stage may run again; the last run counts
    cp "${runs[-1]}" "$out/$stage.svg"
done
