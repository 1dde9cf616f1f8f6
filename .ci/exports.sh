# Other people's tools open what the command writes.
source "$(dirname "$0")/../tests/tools/common.sh"

npm install --silent --no-audit --no-fund --prefix . gltf-validator@2.0.0-dev.3.10
cat >validate.js <<'END'
const bytes = new Uint8Array(require('fs').readFileSync(process.argv[2]));
require('gltf-validator').validateBytes(bytes).then(({issues}) => {
    issues.messages.filter(m => m.severity === 0).slice(0, 5).forEach(m => console.log(m));
    process.exitCode = issues.numErrors ? 1 : 0;
});
END

# check SOLID [FILE]: a solid's STL must need no repair.
check() {
    local solid=$1 triangles
    shift
    triangles=$(loft info "$@" --json | jq .triangles)
    for format in obj stl ply glb; do
        loft mesh "$@" -o mesh.$format >/dev/null 2>&1
        assimp info mesh.$format --raw >opened || fail "assimp cannot open $* as $format"
        # A .glb holds a repeated part once, and the others may hold lines too.
        [ $format != stl ] || grep -qE "^Faces: +$triangles$" opened || fail "assimp counts other faces in $*"
    done
    node validate.js mesh.glb || fail "the validator refuses $*"
    [ "$solid" = solid ] || return 0
    admesh mesh.stl >repairs
    [ "$(grep -cE '^(Degenerate facets|Edges fixed|Facets (removed|added|reversed)|Backwards edges|Normals fixed) +: +0$' repairs)" = 7 ] ||
        fail "admesh repairs $*: $(tail -9 repairs)"
}

check solid
printf 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 1\ng a"b\\c\ncstype bezier\ndeg 2\ncurv 0 1 1 2 4\nparm u 0 1\ndeg 1 1\nsurf 0 1 0 1 1 2 3 4\n' >mixed.obj
check open mixed.obj
if [ -d "$corpus" ]; then
    check open "$corpus/bpt/teapot.bpt"
    check open "$corpus/step/as1_occt_assembly.stp"
    check open "$corpus/iges/hoops_two_cars_308_408.igs"
    for file in nist_ctc_01_ap203 catia_v5_zylkopf_degen_torus freecad_sphere_vertex_loop; do
        check solid "$corpus/step/$file.stp"
    done
else
    echo "left out, for want of the corpus: exports of its real files"
fi
