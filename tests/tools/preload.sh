# With libloft-preload, programs that know nothing of Loft draw the same, and Loft's kernels run.
source "$(dirname "$0")/common.sh"
start_display

# preloaded COMMAND...: sets `dispatches` and `draws`.
preloaded() {
    env LD_PRELOAD="$bin/../lib/libloft-preload.so" LOFT_PRELOAD_REPORT=1 "$@" 2>report
    read -r _ _ _ _ dispatches _ draws < <(grep ^loft-preload: report | tr -d , | tail -1)
}

for example in legacy old-program old-nurbs; do
    example-$example-gl plain.ppm
    [ $example = old-nurbs ] && most=0.012 || most=0.0005 # libGLU's border is a few chords
    preloaded LOFT_EVALUATE=always example-$example-gl always.ppm
    holds "$dispatches > 0 && $(changed plain.ppm always.ppm) < $most"
    preloaded example-$example-gl auto.ppm
    holds "$(changed plain.ppm auto.ppm) < 0.0005"
    preloaded LOFT_EVALUATE=always example-$example-loft twice.ppm
    holds "$(changed plain.ppm twice.ppm) < $most"
done

old-binary-gl linked plain.pgm
for way in linked egl glx dlsym; do
    preloaded LOFT_EVALUATE=always old-binary-gl $way $way.pgm
    holds "$draws == 2 && $(changed plain.pgm $way.pgm) < 0.001"
done
preloaded old-binary-gl linked auto.pgm
holds "$draws == 1"
for setting in LOFT_EVALUATE=never MESA_GL_VERSION_OVERRIDE=3.3COMPAT; do
    preloaded $setting old-binary-gl egl passed.pgm
    holds "$draws == 0"
    cmp plain.pgm passed.pgm
done
preloaded LOFT_EVALUATE=sometimes old-binary-gl linked auto.pgm
grep -q 'LOFT_EVALUATE is "sometimes"' report

if [ -e /usr/lib/gambas3/gb.opengl.so ] && [ -e /usr/lib/gambas3/gb.gtk3.opengl.so ]; then
    gbs3 "$source_dir/tests/compat/old_curve.gbs" plain.pgm
    preloaded LOFT_EVALUATE=always gbs3 "$source_dir/tests/compat/old_curve.gbs" gambas.pgm
    holds "$(grep -c 'dispatches [1-9]' report) == 1"
    holds "$(covered plain.pgm) > 0.02 && $(changed plain.pgm gambas.pgm) < 0.001"
else
    echo "left out: no Gambas with gb.opengl"
fi
