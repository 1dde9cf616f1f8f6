# Usage: shapes.sh BIN [all]
# Real CAD files and generated solids must come out whole, closed and without folds.
# It checks a quick selection, or with "all" every one, which takes about 15 minutes.
source "$(dirname "$0")/common.sh"
wild=$source_dir/../shared/wild

last_solid=79
selection='Solid_56|Top\.brep|ProMicro|minda-holder|OLED_Module_with|T106|component8'
if [ "${2:-}" = all ]; then
    last_solid=1400
    selection=.
fi

generate-solids . 0 $last_solid >/dev/null 2>&1
solids=(*.brep)
holds "${#solids[@]} > $last_solid / 2"
printf '%s\t-\tyes\n' "${solids[@]}" | check-shapes || status=1

if [ -d "$wild" ]; then
    cd "$wild"
    tail -n +2 reference.tsv | grep -E "$selection" | check-shapes || status=1
    ls cutouts/*.brep | grep -v zero_area | check-shapes || status=1
    for format in stl obj ply glb; do
        exits 0 "no area" loft mesh cutouts/zero_area_torus.brep -o "$work/nothing.$format"
    done
else
    echo "There is no ../shared/wild: the checks on its real files are left out."
fi
exit ${status:-0}
