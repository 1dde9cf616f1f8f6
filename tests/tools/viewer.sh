# Drives the real window. Its title holds the triangle count and the selection.
source "$(dirname "$0")/common.sh"

DISPLAY= WAYLAND_DISPLAY= exits 1 "cannot open a window" loft view
start_display

# One bicubic dome, whose corner (0, 0, 0) is easy to find from above.
awk 'BEGIN { print "1\n3 3"; for (k = 0; k < 16; k++) print k % 4, int(k / 4), (k % 4 % 3 && int(k / 4) % 3) * 2 }' >dome.bpt
loft view dome.bpt --size 640x480 >printed &
viewer=$!
found() { window=$(xdotool search --name '^Loft: [1-9]'); }
eventually found
xdotool windowfocus "$window" mousemove --window "$window" 320 260

title() { xdotool getwindowname "$window"; }
triangles() { title | cut -d' ' -f2; }
count_is() { (($(triangles) $1)); }
# The figures at the top change with each frame, so they are cut off.
shot() { import -window "$window" -crop +0+80 +repage "$1"; }
differs() { shot now.png && awk "BEGIN { exit !($(changed before.png now.png) $1) }"; }
settled() { shot before.png && sleep 0.3 && differs "== 0"; }
# changes XDOTOOL-ARGUMENTS...: the picture changes.
changes() {
    eventually settled
    xdotool "$@"
    eventually differs "> 0.002"
}

eventually settled
holds "$(covered before.png) > 0.1"
cp before.png fitted.png
fitted=$(triangles)

changes click --repeat 8 --delay 20 5
eventually count_is "< fitted * 2 / 3"
changes key f
eventually count_is "== fitted"
changes click --repeat 3 --delay 20 4
eventually count_is "> fitted"
changes key f
changes mousedown 1 mousemove_relative 80 30 mouseup 1
changes mousedown 3 mousemove_relative 60 0 mouseup 3
changes key 1
cp fitted.png before.png
eventually differs "== 0"
for key in o w n z e h; do
    changes key $key
    changes key $key
done

changes mousemove --window "$window" 320 260 click 1
eventually grep -q "^face 0" printed
title | grep -q "face 0"

# From above and without perspective, the net's inner points are a sixth of its side off centre.
changes key o 6 c
eventually settled
flat=$(triangles)
changes mousemove --window "$window" 396 316 mousedown 1 mousemove_relative 200 120 mouseup 1
eventually count_is "> flat"

# Left alone, it draws nothing: the frame time in the title stays.
eventually settled
idle=$(title)
sleep 1
[ "$(title)" = "$idle" ]

xdotool windowsize "$window" 900 700
xdotool key f
eventually count_is "> flat * 3 / 2"

# A dropped file replaces the model. This one is flat, and so is two triangles.
printf '1\n1 1\n0 0 0\n2 0 0\n0 3 0\n2 3 0\n' >plate.bpt
timeout 90 desktop drop "$window" "$work/plate.bpt"
eventually count_is "== 2"

xdotool keydown q
wait $viewer
xdotool keyup q

# The GPU is three meshings behind, and the mesh wants more than the first capacity.
LD_PRELOAD=$bin/liblate-fences.so loft view dome.bpt --size 320x240 --pixels 0.0003 >printed &
viewer=$!
opened() { window=$(xdotool search --name '^Loft: '); }
eventually opened
xdotool windowfocus "$window"
meshes_again_to() { xdotool key f && count_is "$1"; }
eventually meshes_again_to "> 262144"
xdotool keydown q
wait $viewer
xdotool keyup q

# At twice the resolution, half the size gives the first window's pixels, and so its mesh.
desktop dpi 192
loft view dome.bpt --size 320x240 >printed &
eventually found
eventually count_is "== fitted"
import -window "$window" dense.png
[ "$(identify -format %wx%h dense.png)" = 640x480 ]
