# The loft command, as a user meets it.
source "$(dirname "$0")/common.sh"

field() { loft info "${@:2}" --json | jq -r ".$1"; }

printf '1\n1 1\n0 0 0\n2 0 0\n0 3 0\n2 3 0\n' >plate.bpt
printf '1\n1 1\n0 0 0\n2 0 zero\n' >broken.bpt
printf '1\n0 0\n1 2 3\n' >point.bpt
printf '2000000000\n3 3\n' >boastful.bpt

exits 0 "Usage:" loft --help
exits 0 "loft 1." loft --version
exits 2 "needs -o" loft mesh plate.bpt
exits 2 "not an option" loft mesh plate.bpt --fast
exits 2 "exclude each other" loft mesh plate.bpt -o a.obj --grid 2 --tolerance 1
exits 1 "broken.bpt:4:" loft info broken.bpt
exits 1 "missing.bpt" loft info missing.bpt
exits 1 "nothing to write" loft mesh point.bpt -o point.stl
exits 1 "device 99" loft info --device 99
[ "$(loft devices --json | jq 'map(select(.usable)) | length')" -ge 1 ]

# Refusals come before any large allocation. Sanitizers need all the address space.
capped() { (grep -qa __asan_init "$bin/loft" || ulimit -v 3000000; exec timeout 60 "$@"); }
exits 1 "2000000000" capped loft info boastful.bpt
exits 2 "limit" capped loft mesh -o a.obj --grid 2000000000
exits 1 "1e-30" capped loft mesh -o a.obj --tolerance 1e-30
exits 1 "limit" capped loft mesh -o a.obj --grid 16384
[ ! -e a.obj ]

# The plate has a closed form.
loft mesh plate.bpt -o plate.obj --grid 3
[ "$(grep -c '^v ' plate.obj) $(grep -c '^f ' plate.obj)" = "16 18" ]
[ "$(grep '^vn ' plate.obj | awk '{ printf "%.5f\n", $4 }' | sort -u)" = 1.00000 ]
[ "$(field area plate.bpt) $(field closed plate.bpt) $(field faces plate.bpt)" = "6 false 1" ]
[ "$(field closed)" = true ]

# OBJ's digits give back the floats of the STL.
loft mesh plate.bpt -o plate.stl --grid 3
for k in $(seq 0 17); do od -An -w48 -j$((84 + 50 * k)) -N48 -tu4 plate.stl; done |
    awk '{ for (k = 4; k <= 10; k += 3) printf "%.9g\n", $k ? (1 + $k % 2^23 / 2^23) * 2^(int($k / 2^23) - 127) : 0 }' |
    sort -gu >stl-x
awk '/^v / { printf "%.9g\n", $2 }' plate.obj | sort -gu | cmp - stl-x
[ "$(wc -l <stl-x)" -ge 4 ]

# A .bpt does not load Open CASCADE.
LD_DEBUG=files loft info plate.bpt >loaded 2>&1
grep -q libloft-io loaded
[ "$(grep -c libTK loaded)" = 0 ]

# Open CASCADE reads shapes, and never meshes them.
if [ -e "$bin/example-occt" ]; then
    nm -DCu "$bin/../lib/libloft-occt.so" >imported
    grep -q BRep_Tool imported
    [ "$(grep -cE 'BRepMesh|IMeshTools' imported)" = 0 ]
fi

# A collapsed edge leaves no triangle without area, and a curve goes out as a line.
printf '1\n1 1\n0 0 0\n0 0 0\n0 3 0\n2 3 0\n' >wedge.bpt
[ "$(field triangles wedge.bpt --grid 3)" = 15 ]
holds "($(field area wedge.bpt --grid 3) - 3)^2 < 1e-12"
printf 'v 0 0 0\nv 1 0 0\nv 1 1 0\ncstype bezier\ndeg 2\ncurv 0 1 1 2 3\n' >arc.obj
loft mesh arc.obj -o lines.obj --grid 4
[ "$(grep -c '^v ' lines.obj)" = 5 ]
grep -q '^l ' lines.obj

# The same under a locale with a decimal comma.
mkdir locales
localedef -i de_DE -f UTF-8 locales/de_DE.UTF-8
LOCPATH=locales LC_ALL=de_DE.UTF-8 loft mesh plate.bpt -o german.obj --grid 3
cmp plate.obj german.obj

# Pictures: framed, of the size asked for, and different in each mode.
loft render -o shaded.png --size 320x200
[ "$(identify -format %wx%h shaded.png)" = 320x200 ]
holds "$(covered shaded.png) > 0.1 && $(covered shaded.png) < 0.7"
convert shaded.png -crop 320x1+0+0 rim.png
holds "$(covered rim.png) == 0"
for option in "--mode edges" "--mode wireframe" "--mode normals" "--mode zebra" "--mode net" "--view top" "--up y" --ortho; do
    loft render -o other.png --size 320x200 $option
    holds "$(changed shaded.png other.png) > 0.01"
done
exits 0 "million vertices a second" loft render -o other.png --size 64 --pixels 1 --stats

# Many files: a bad one is passed over, and equal names do not collide.
mkdir again
cp plate.bpt again/
exits 1 "2 converted, 0 with faces left out, 1 failed" loft mesh plate.bpt broken.bpt again/plate.bpt -o out --format ply
[ "$(ls out | LC_ALL=C sort | xargs)" = "plate-2.ply plate.ply" ]
exits 0 "[2/2] again/plate.bpt" script -qec "loft mesh plate.bpt again/plate.bpt -o shown --format stl" /dev/null
name=$'a"b\\\e[31m\n.bpt'
cp plate.bpt "$name"
[ "$(loft mesh "$name" -o out --format stl --json | jq -r '.files[0].input')" = "$name" ]
[ "$(loft info "$name" | grep -c $'\e')" = 0 ]

# A face with no area is a note. One that cannot be meshed is named, and the rest is written.
cat >partial.obj <<'END'
v 0 0 0
v 1 0 0
v 0 1 0
v 1 1 0
vp 0.2 0.2
vp 0.8 0.2
vp 0.5 0.8
cstype bezier
deg 1
curv2 1 2 3 1
parm u 0 1 2 3
curv2 1 2 1
parm u 0 1 2
deg 1 1
surf 0 1 0 1 1 2 3 4
trim 0 3 1
surf 0 1 0 1 1 2 3 4
trim 0 2 2
END
exits 0 "note: face 1: it has no area" loft mesh partial.obj -o whole.stl
sed -i 's/trim 0 2 2/trim 1 1 2/' partial.obj
exits 3 "face 1" loft mesh partial.obj -o partial.stl
[ -s partial.stl ]
exits 1 "would replace the input" loft mesh partial.obj -o partial.obj

# Two halves of a cushion have different knots along their rims. They are closed only if sewn.
cat >cushion.obj <<'END'
v 0 0 0
v 1 0 0
v 2 0 0
v 0 1 0
v 1 1 1
v 2 1 0
v 0 2 0
v 1 2 0
v 2 2 0
cstype bspline
deg 1 1
surf 0 2 0 2 1 2 3 4 5 6 7 8 9
parm u 0 0 1 2 2
parm v 0 0 1 2 2
surf 0 1 0 1 1 7 3 9
parm u 0 0 1 1
parm v 0 0 1 1
END
[ "$(field closed cushion.obj) $(field closed cushion.obj --no-sew)" = "true false" ]
[ "$(field open_edges cushion.obj)" = 0 ]

# A full disk and an interrupt leave the earlier file whole, and nothing beside it.
mkdir kept
for format in obj stl ply glb; do
    echo earlier >kept/mesh.$format
    exits 1 "cannot write" bash -c "ulimit -f 100; MESA_SHADER_CACHE_DISABLE=true loft mesh -o kept/mesh.$format"
    [ "$(cat kept/mesh.$format)" = earlier ]
done
loft mesh -o kept/mesh.obj --grid 60 &
writing() { ls -l /proc/$1/fd | grep -q "$work/kept/"; }
eventually writing $!
kill -TERM $!
wait $! && fail "it was not interrupted"
[ "$(cat kept/mesh.obj) $(ls -A kept | wc -l)" = "earlier 4" ]

if [ -d "$corpus" ]; then
    exits 0 "11 converted" loft mesh "$corpus"/bpt/* "$corpus"/newell/* -o patches --format stl
    loft render "$corpus/bpt/teapot.bpt" -o teapot.png --size 320x200
    holds "$(covered teapot.png) > 0.1"
    if [ -e "$bin/example-occt" ]; then
        exits 0 "closed" loft mesh "$corpus/step/as1_occt_assembly.stp" -o assembly.stl
        # A .glb has the 5 parts once, 18 named instances, colours, metres and Y up.
        loft mesh "$corpus/step/as1_occt_assembly.stp" -o assembly.glb
        glb_json assembly.glb |
            jq -e '.nodes as $all | def depth: 1 + ([$all[.children[]?] | depth] | max // 0);
                   (.meshes | length) == 5 and ([.nodes[] | select(.mesh)] | length) == 18 and (.nodes[1] | depth) == 4
                   and any(.nodes[]; .name == "nut")
                   and .materials[0].pbrMetallicRoughness.baseColorFactor == [1, 0, 0, 1]
                   and .nodes[0].matrix[8:11] == [0, 0.001, 0]' >/dev/null
        exits 0 '"closed": true' loft info "$corpus/iges/rhino2007_two_boxes.igs" --json
        exits 0 '"closed": false' loft info "$corpus/iges/rhino2007_two_boxes.igs" --json --no-sew
        exits 1 "unbounded" loft mesh "$corpus/iges/cadmpeg_194_cone.igs" -o cone.stl
    fi
else
    echo "left out, for want of the corpus: its .bpt and Newell files"
fi
