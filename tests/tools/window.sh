# Drives the viewer's real window. Its title holds the triangle count and the selection.

find_window() { window=$(xdotool search --name "$1"); }
title() { xdotool getwindowname "$window"; }
triangles() { title | cut -d' ' -f2; }
count_is() {
    local count
    count=$(triangles)
    [[ $count == [0-9]* ]] && (($count $1))
}
# The figures at the top change with each frame, so they are cut off.
shot() { import -window "$window" -crop +0+60 +repage "$1"; }
differs() { shot now.png && awk "BEGIN { exit !($(changed before.png now.png) $1) }"; }
settled() { shot before.png && sleep 0.3 && differs "== 0"; }
# With LOFT_TEST_PICTURES naming a folder, saves the window there.
keep() { [ -z "${LOFT_TEST_PICTURES:-}" ] || { sleep 0.5 && import -window "$window" "$LOFT_TEST_PICTURES/$1.png"; }; }

# changes XDOTOOL-ARGUMENTS...: the picture changes.
changes() {
    eventually settled
    xdotool "$@"
    eventually differs "> 0.002"
}

click() { changes mousemove --window "$window" "$1" "$2" click 1; }

open_viewer() {
    loft view "$@" >printed &
    viewer=$!
    eventually find_window '^Loft: [1-9]'
    xdotool windowfocus "$window"
    eventually settled
}

quit_viewer() {
    xdotool keydown q
    wait $viewer
    xdotool keyup q
}
