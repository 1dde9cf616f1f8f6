#!/bin/bash
# Usage: bundle.sh BUILD
# Writes BUILD/loft-bundle.tar.xz: the programs with the libraries that they need, for a machine that
# has only a GL driver. docs/gpus.md says how to use it.
set -euo pipefail
build=$(realpath "$1")
scripts=$(dirname "$(realpath "$0")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
bundle=$work/loft-bundle
mkdir -p "$bundle"/{bin,lib,others}

cp "$build"/bin/{loft,loft-bench,loft-tests} "$bundle/bin"
[ ! -e "$build/bin/occt-to-stl" ] || cp "$build/bin/occt-to-stl" "$bundle/bin" # a peer of the benchmark
cp "$(sed -n 's/^LOFT_GLSLANG:FILEPATH=//p' "$build/CMakeCache.txt")" "$bundle/bin/glslang"
cp "$build"/lib/libloft*.so.1 "$bundle/lib"

# The C library belongs to the machine, and GL to its driver.
of_machine='^(ld-linux.*|lib(c|m|dl|rt|pthread|resolv|GL|EGL|GLX|GLES.*|OpenGL|GLdispatch|drm.*|gbm|loft.*))\.so'
ldd "$bundle"/{bin,lib}/* | awk -v skip="$of_machine" '$2 == "=>" && $1 !~ skip { print $3 }' | sort -u |
    xargs cp -t "$bundle/others"
strip "$bundle"/{bin,lib}/*

# The suites that only read files say nothing of a GPU.
ctest --test-dir "$build" -N -L suite | awk '$1 == "Test" && $2 ~ /^#/ { print $3 }' |
    grep -vxE 'readers|other_writers|step_files|step_shapes|cad_files|no-context' >"$bundle/suites"
cp "$scripts"/bundle/{check,loft} "$bundle"
ln -s loft "$bundle/loft-bench"
ln -s loft "$bundle/loft-tests"

tar -C "$work" -c loft-bundle | xz -2 -T0 >"$work/archive"
mv "$work/archive" "$build/loft-bundle.tar.xz"
echo "wrote $build/loft-bundle.tar.xz, of $(($(stat -c %s "$build/loft-bundle.tar.xz") / 1000000)) MB"
