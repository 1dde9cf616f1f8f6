# Sections, line drawings and curvature from the command, and the viewer's tools in a real window.
source "$(dirname "$0")/common.sh"
source "$source_dir/tests/tools/window.sh"

make-step spindle >spindle.step
make-step tetrahedron >tetrahedron.step
green='#70B878' blue='#5090D0' # of the shaft and the housing

# ---- loft mesh --section ----

# At z = 25 there are only the housing, from radius 19 to 28, and the shaft, of radius 12.
area=$(loft mesh spindle.step --section z=25 --tolerance 0.001 -o cut.obj | awk '/ closed/ { print $NF }')
holds "($area / 3.14159265 - (28 ^ 2 - 19 ^ 2 + 12 ^ 2)) ^ 2 < 0.01"
[ "$(grep '^o' cut.obj | xargs)" = "o housing o shaft" ]
awk '$1 == "v" { v++; if (($4 - 25) ^ 2 > 1e-10) exit 1 } $1 == "l" { out[$2]++; into[$3]++ }
     END { for (k = 1; k <= v; k++) if (out[k] != 1 || into[k] != 1) exit 1 }' cut.obj
loft mesh spindle.step --section 0,0,2,50 --tolerance 0.001 --format obj -o - | cmp - cut.obj

# The drawing is to scale: 56 mm, and a margin of 2% on each side.
loft mesh spindle.step --section z=25 --tolerance 0.001 -o cut.svg >/dev/null
holds "($(grep -o 'width="[0-9.]*mm"' cut.svg | tr -dc 0-9.) - 58.24) ^ 2 < 1e-4"
grep -q '<path fill="#70b878"' cut.svg
[ "$(grep -c Z cut.svg)" = 3 ]
sed "s/'shaft'/'<b> \& ''c'' d'/g" spindle.step >names.step
loft mesh names.step --section z=25 --format svg -o - | grep -F '<title>&#60;b&#62; &#38; &#39;c&#39; d</title>' >/dev/null

exits 0 "closed" loft mesh spindle.step --section z=-14 -o feet.obj # the faces that it stands on
exits 0 "closed" loft mesh --section x=0.1 -o knot.svg
exits 1 "from -14 to 82" loft mesh spindle.step --section z=500 -o missed.obj
[ ! -e missed.obj ]
for plane in w=1 x= x=1y 1,2,3 0,0,0,1 1,0,0,nan 1,2,3,4,5; do
    exits 2 "--section" loft mesh spindle.step --section $plane -o bad.obj
done
exits 2 "needs an .obj or .svg" loft mesh spindle.step --section x=1 -o bad.stl
exits 2 "needs --section" loft mesh spindle.step -o bad.svg

# ---- loft render ----

# From the front, the shaft's section is 1,580 square mm, and the housing's 916.
draw() { loft render "${@:2}" --size 400x300 -o "$1.png"; }
draw cut spindle.step --section y=0 --view front --ortho
holds "($(share_of cut.png $green 6%) / $(share_of cut.png $blue 6%) / (1580 / 916) - 1) ^ 2 < 0.03"
draw whole spindle.step --view front --ortho
holds "$(share_of whole.png $green 6%) < $(share_of cut.png $green 6%) / 5"
exits 0 "misses the model" draw missed spindle.step --section y=-900

# A cap is one colour, and the inside of the tetrahedron, which is only triangles, is not.
draw plain tetrahedron.step --section z=0.2 --view top --ortho
holds "$(share_of plain.png '#8FADD1' 6%) > 0.5 * $(covered plain.png)"

# The housing has a silhouette and no edge between z = 12 and 52.
draw lines spindle.step --mode hidden-line --view front --ortho
convert lines.png -crop 400x20+0+160 +repage band.png
holds "$(share_of band.png white) > 0.2 && $(share_of band.png black 60%) > 0.003"
draw curved spindle.step --mode curvature
holds "$(share_of curved.png '#C07070' 15%) > 0.03"
convert curved.png -crop 20x20+20+255 +repage key.png
holds "$(share_of key.png '#3050E0' 15%) > 0.5"

# ---- The viewer ----

start_display
says() { eventually grep -q -- "$1" printed; }
# With no perspective and from the front, the model fills all but a 21st of the width: 132 mm.
pixel() { awk "BEGIN { s = 800 / 1.05 / 132; printf \"%d %d\", 400 + $1 * s + 0.5, 400 - ($2 - 34) * s + 0.5 }"; }
touch_at() { xdotool mousemove --window "$window" $(pixel "$1" "$2") click 1; }
press() { click "$1" 786; } # on the toolbar
open_viewer spindle.step --size 800x800 --view front --ortho
changes key t

press 30
says "^section y=0"
eventually settled
holds "$(share_of before.png $green 6%) > 0.05"
keep section
changes key y
says "^section z=34"
changes mousemove --window "$window" 60 400 mousedown 1 mousemove_relative 0 58 mouseup 1
says "^section z=2[34]\."
changes key r
changes mousemove --window "$window" 100 758 click 1 # its slider, on a second row
says "^section z=[56][0-9]"
changes key x

press 110
touch_at -65.3 -7.5
says "^vertex (-66, -44, -8)"
touch_at 65.3 -0.5
says "^distance 132.242 mm (132, 0, 8)"
keep distance
touch_at -20 -8
says "^edge: length 132 mm"
touch_at 5 30
says "^cylinder: diameter 56 mm"
touch_at 10 12
says "^circle: diameter 56 mm"
changes key m 1 m
xdotool mousemove --window "$window" 200 560 click 1 mousemove --window "$window" 300 647 click 1
says "^angle 90°"
keep angle
changes key m

changes key p
keep exploded
holds "$(share_of now.png '#E0B050' 12%) > 0.002" # the bearings come into sight
for key in p l k; do
    changes key $key
    keep "key-$key"
done
xdotool key s
says "^saved loft-1.png"
xdotool key s
says "^saved loft-2.png"
[ "$(identify -format %wx%h loft-1.png)" = 800x800 ]
holds "$(share_of loft-1.png '#C07070' 15%) > 0.03"
quit_viewer

# A long name is whole, and a solid that has lost a face is flagged.
long=$(printf 'long%.0s' {1..18})
sed "s/'housing'/'$long'/g; 0,/CONICAL_SURFACE/s//CONICAL_NONSENSE/" spindle.step >faulty.step
open_viewer faulty.step --size 800x600 --reader loft 2>/dev/null
eventually find_window "1 face is left out; 1 solid is open"
keep faults
xdotool mousemove --window "$window" 500 130 click 1
says "^part $long"
quit_viewer
