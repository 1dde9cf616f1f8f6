# Usage: shapes.sh BIN [all | renew]
# Real CAD files and generated solids must come out whole, closed, near their surfaces and without
# folds. occt/known_shapes.tsv has each one's triangles, and the faults that are known. The test
# fails on a fault that is new, and on a figure that has grown. Open CASCADE reads each file, and
# Loft's own reader reads the STEP files too: those have "loft:" before their names.
#
# It checks a quick selection. With "all" it checks every one, which takes about 9 minutes.
# "renew" does that too, and writes what it finds into known_shapes.tsv.
source "$(dirname "$0")/common.sh"
shared=$source_dir/../shared
known=$source_dir/tests/occt/known_shapes.tsv
mode=${2:-quick}

last_solid=1400
selection=.
if [ "$mode" = quick ]; then
    last_solid=79
    selection='Solid_56|Top\.brep|ProMicro|minda-holder|OLED_Module_with|T106|component8|Audio_Jack|EC11N'
fi

generate-solids . 0 $last_solid >generated 2>/dev/null
solids=(*.brep)
holds "${#solids[@]} > $last_solid / 2"
printf 'Open CASCADE\t%s\n' "$(head -n 1 generated)" >found
printf '%s\t-\tyes\n' "${solids[@]}" | sort -V | check-shapes >in_memory
cat in_memory >>found

# The same solids as STEP, with and without pcurves, must have the measures of those meshes.
by_own_reader() { check-shapes loft | sed 's/^/loft:/'; }
awk -F '\t' -v OFS='\t' '$2 == "triangles" {
    sub(/\.brep$/, "", $1)
    print $1 ".step", "-", "yes", $4, $5, $6
    print $1 "-bare.step", "-", "yes", $4, $5, $6
}' in_memory | by_own_reader | awk -F '\t' '$2 != "triangles"' >>found

for folder in wild writers; do
    if [ -d "$shared/$folder" ]; then
        tail -n +2 "$shared/$folder/reference.tsv" | grep -E "$selection" | sed "s|^|$folder/|" >table
        (cd "$shared" && check-shapes) <table >>found
        grep -iP '^[^\t]*\.ste?p\t' table | (cd "$shared" && by_own_reader) >>found
    else
        [ "$mode" != renew ] || fail "renewing needs ../shared/$folder"
        echo "There is no ../shared/$folder: the checks on its real files are left out."
    fi
done
if [ -d "$shared/wild" ]; then
    (cd "$shared" && ls wild/cutouts/*.brep | grep -v zero_area | check-shapes) >>found
    for format in stl obj ply glb; do
        exits 0 "no area" loft mesh "$shared/wild/cutouts/zero_area_torus.brep" -o nothing.$format
    done
fi

if [ "$mode" = renew ]; then
    cut -f 1-3 found >"$known"
else
    awk -F '\t' -f "$source_dir/tests/tools/compare_shapes.awk" "$known" found
fi
