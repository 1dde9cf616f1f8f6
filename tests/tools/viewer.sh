# The viewer, in a real window.
source "$(dirname "$0")/common.sh"
source "$source_dir/tests/tools/window.sh"

DISPLAY= WAYLAND_DISPLAY= exits 1 "cannot open a window" loft view
start_display

# One bicubic dome, whose corner (0, 0, 0) is easy to find from above.
awk 'BEGIN { print "1\n3 3"; for (k = 0; k < 16; k++) print k % 4, int(k / 4), (k % 4 % 3 && int(k / 4) % 3) * 2 }' >dome.bpt
open_viewer dome.bpt --size 640x480
xdotool mousemove --window "$window" 320 260
holds "$(covered before.png) > 0.1"
cp before.png fitted.png
fitted=$(triangles)

changes click --repeat 8 --delay 20 5
eventually count_is "< fitted * 2 / 3"
changes key f
eventually count_is "== fitted"
changes click 4 # the dome is still all in view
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

quit_viewer

# The GPU is three meshings behind, and the mesh wants more than the first capacity.
LD_PRELOAD=$bin/liblate-fences.so loft view dome.bpt --size 320x240 --pixels 0.0003 >printed &
viewer=$!
eventually find_window '^Loft: '
xdotool windowfocus "$window"
meshes_again_to() { xdotool key f && count_is "$1"; }
eventually meshes_again_to "> 262144"
quit_viewer

# At twice the resolution, half the size gives the first window's pixels, and so its mesh.
desktop dpi 192
open_viewer dome.bpt --size 320x240
eventually count_is "== fitted"
import -window "$window" dense.png
[ "$(identify -format %wx%h dense.png)" = 640x480 ]
