# Each example runs and draws, and the old programs draw the same on GL and on Loft.
source "$(dirname "$0")/common.sh"
start_display
export LOFT_EVALUATE=always

examples="renderer animate skinned legacy-gl legacy-loft old-program-gl old-program-loft old-nurbs-gl
          old-nurbs-loft tutorial-1 tutorial-2 tutorial-3"
make-step spindle >part.step
example-assembly assembly.ppm part.step >picked
grep -q "^face .* of housing, with a radius of [12]" picked
grep -q "^edge .* long" picked
holds "$(share_of assembly.ppm '#3366CC') > 0.03" # the caps
if [ -e "$bin/example-occt" ]; then
    examples="$examples occt"
else
    echo "left out: no Open CASCADE"
fi
for example in $examples; do
    example-$example $example.ppm
    share=$(covered $example.ppm)
    [ $example = tutorial-2 ] && least=0.1 || least=0.15 # that one is a wireframe
    holds "$share > $least && $share < 0.8"
done
[ -z "${LOFT_TEST_PICTURES:-}" ] || cp ./*.ppm "$LOFT_TEST_PICTURES"
holds "$(changed legacy-gl.ppm legacy-loft.ppm) < 0.0005"
holds "$(changed old-program-gl.ppm old-program-loft.ppm) < 0.0005"
holds "$(changed old-nurbs-gl.ppm old-nurbs-loft.ppm) < 0.012" # libGLU's border is a few chords

example-readme &
drawn() {
    window=$(xdotool search --name '^Loft example$') && import -window "$window" readme.png 2>/dev/null &&
        awk "BEGIN { exit !($(covered readme.png) > 0.4) }"
}
eventually drawn
