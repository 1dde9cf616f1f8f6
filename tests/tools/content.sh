# What STEP files say, as the command shows it. It needs no Open CASCADE.
source "$(dirname "$0")/common.sh"
source "$source_dir/tests/tools/window.sh"

for sample in $(make-step); do make-step "$sample" >"$sample.step"; done
about() { loft info "${@:2}" --json 2>/dev/null | jq -e "$1" >/dev/null; }

about '.reader == "loft" and .volume == 1000' hidden.step
about '.volume == 36000 and [.tree[0].bodies[].hidden] == [null, true, true]' hidden.step --hidden
exits 0 "hidden shapes (2) are left out; --hidden" loft mesh hidden.step -o hidden.stl

about '.tree[0].children[1] | .name == "part" and .occurrence == "A2" and .bodies[1].name == "block"' small.step
exits 0 "part <A1>: tip, block" loft info small.step
loft mesh small.step -o small.glb --edges >/dev/null
glb_json small.glb | jq -e '[.nodes[].extras.occurrence // empty] == ["A1", "A2"] and [.meshes[].name // empty] == ["tip", "block"]
    and [.meshes[] | select(.name == "tip") | .primitives[].mode] == [4, 1] and any(.materials[]; .alphaMode == "BLEND")' >/dev/null
exits 2 "--edges needs a .glb" loft mesh small.step -o small.obj --edges
sed "s/'part'/'$(printf '\301\356\353\362')'/g" small.step >cyrillic.step
exits 0 "Болт" loft info cyrillic.step --encoding cp1251
exits 0 "Windows-1252; --encoding" loft info cyrillic.step
exits 1 'no encoding "klingon"' loft info cyrillic.step --encoding klingon
grep -v "BREP('block'" small.step >damaged.step
exits 3 '"missing": "an item of #' loft mesh damaged.step -o damaged.stl --json

loft mesh curves.step -o curves.obj >/dev/null
[ "$(grep -c '^p ' curves.obj)" = 1 ] && grep -q '^l ' curves.obj
exits 1 "STL holds only triangles" loft mesh curves.step -o curves.stl
about '.faces == 2 and .triangles == 4 and .volume == 4.5' tetrahedron.step
for sample in curves tetrahedron; do
    loft render $sample.step -o $sample.png --size 200
    holds "$(covered $sample.png) > 0.01"
done

# The standard output.
loft mesh spindle.step -o spindle.stl >/dev/null
loft mesh spindle.step -o - --format stl | cmp - spindle.stl
loft render tetrahedron.step -o - --size 200 | cmp - tetrahedron.png
exits 2 "needs --format" loft mesh spindle.step -o -
[ ! -e ./- ]

# 32,768 instances: only formats that write each of them meet the limit.
exits 1 "the limit is 50000000" timeout 60 loft mesh pins.step -o pins.stl --tolerance 1e-5
[ ! -e pins.stl ]
exits 0 "closed" loft mesh pins.step -o pins.glb --tolerance 1e-5
loft info pins.step >pins.txt
holds "$(wc -l <pins.txt) < 70 && $(wc -c <pins.txt) < 3000"
holds "$(loft info pins.step --all | wc -l) > 32768"

# Through two panes, the nearer one's colour is the stronger, and what is behind both shows.
channel() { convert "$1" -format "%[fx:p{w/2+$3,h/2}.$2]" info:; }
loft render panes.step -o above.png --view top --ortho --size 200
loft render panes.step -o below.png --view bottom --ortho --size 200
holds "$(channel above.png b 50) > $(channel above.png r 50) + 0.2"
holds "$(channel below.png r 50) > $(channel below.png b 50) + 0.2"
holds "$(channel above.png r 0) < $(channel above.png r 50) - 0.02"
# This one has too many fragments for one band.
loft render panes.step -o large.png --view top --ortho --size 2600
holds "($(channel large.png b 650) - $(channel above.png b 50))^2 < 1e-4 && $(covered large.png) > 0.6"

start_display
open_viewer hidden.step --size 640x480
count_is "== 12"
changes key a f
eventually count_is "== 36"
keep hidden
quit_viewer
