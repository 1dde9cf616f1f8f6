# debug-face dumps and replays a face, and refuses a bad dump. The manual's diagrams can be drawn.
source "$(dirname "$0")/common.sh"
arch=$source_dir/docs/figures/arch.obj

debug-face check "$arch"
exits 0 cells debug-face dump "$arch" 0 arch
cells=$(tail -1 said)
exits 0 "$cells" debug-face replay arch.face step
cmp <(grep -v '<text' arch.svg) <(grep -v '<text' step-*-write-records.svg)

exits 2 Usage debug-face dump "$arch"
exits 1 "face" debug-face dump "$arch" 1 none
[ ! -e none.face ] || fail "a refused dump left a file"
head -c 300 arch.face >short.face
exits 1 "line " debug-face replay short.face

bash "$source_dir/scripts/diagrams.sh" "$bin" .
for picture in rates read-loops cut-at-turns triangulate form-cells; do
    grep -q '</svg>' $picture.svg || fail "$picture.svg is not whole"
done
