# An assembly in loft info, in .glb and in the viewer's real window.
source "$(dirname "$0")/common.sh"
source "$source_dir/tests/tools/window.sh"

make-part four.step assembly >/dev/null
loft info four.step --json | jq -e '.tree | length == 1 and .[0].name == "Gehäuse"
    and [.[0].children[].name] == ["Пара", "Пара"] and [.[0].children[].children[].instance] == [0, 1, 2, 3]' >/dev/null
exits 0 "      Δ-plate" loft info four.step
loft mesh four.step -o four.glb >/dev/null
glb_json four.glb | jq -e '(.meshes | length) == 1 and .nodes[1].name == "Gehäuse" and .nodes[1].children == [2, 5]
    and .nodes[5].matrix[13] == 40 and .nodes[7].matrix[12:14] == [50, 0]' >/dev/null

start_display
open_viewer four.step --size 800x600 --view top --ortho
four=$(triangles)
# The tree has a row for the file, the top group and each of its two groups, 20 pixels apart.
click 52 110 # the box of the first of those
eventually count_is "== four / 2"
changes key a
eventually count_is "== four"
click 500 400
eventually grep -q "^face .* Δ-plate" printed
keep picked
changes key space
eventually count_is "== four * 3 / 4"
changes key i
eventually count_is "== four / 4"
changes key f
eventually count_is "> four / 4"
# The part now fills the window's width but for a twentieth, and its edge is there.
click 781 450
eventually grep -q "^edge .* Δ-plate" printed
keep edge
click 150 90
eventually grep -q "^part Gehäuse" printed
changes key t
quit_viewer

# So many faces come in several lots. The parts are alike and in one place, so each adds as much.
make-part one.step 1 >/dev/null
open_viewer one.step --size 160x120
one=$(triangles)
quit_viewer
make-part many.step 400 >/dev/null
open_viewer many.step --size 160x120
eventually count_is "> one * 380"
count_is "< one * 420"
quit_viewer

loft view many.step --reader occt --size 640x480 >printed &
viewer=$!
eventually find_window '^Loft: loading [1-9]'
keep loading
xdotool windowfocus "$window" key Escape
eventually find_window '^Loft: 0 triangles.*cancelled'
timeout 90 desktop drop "$window" "$work/four.step"
eventually count_is "> 100"
quit_viewer
