#!/bin/bash
# Cross-compiles what Loft and its tests need on Windows, from Debian's source packages, into
# build/windows-libraries. It does nothing if they are there.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
prefix=$root/build/windows-libraries
work=$prefix/work
target=x86_64-w64-mingw32
[ ! -e "$prefix/complete" ] || exit 0
source "$root/scripts/own_apt.sh"
own_apt "$work" deb-src bookworm
cd "$work"
trap '[ -e "$prefix/complete" ] || tail -30 "$work/log" >&2' EXIT
# Debian's patches are for Linux, so only the makers' own archives are taken.
"${apt[@]}" source --tar-only libepoxy glfw3 libpng1.6 freetype check libglu >log 2>&1
for archive in *.orig.tar.[gx]z; do
    mkdir "${archive%%_*}-source"
    tar -xf "$archive" --strip-components 1 -C "${archive%%_*}-source"
done

with_cmake() {
    local source=$1
    shift
    cmake -S "$source" -B "$source/out" -G Ninja --toolchain "$root/cmake/MinGW.cmake" \
        -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX="$prefix" "$@"
    cmake --build "$source/out" --target install
}

build_epoxy() {
    printf "[binaries]\nc = '$target-gcc'\nar = '$target-ar'\n[host_machine]\nsystem = 'windows'\n%s" \
        $'cpu_family = \'x86_64\'\ncpu = \'x86_64\'\nendian = \'little\'\n' >cross.ini
    meson setup epoxy-out libepoxy-source --cross-file cross.ini --prefix "$prefix" --libdir lib \
        -Doptimization=1 -Ddebug=false -Dtests=false -Degl=no -Dglx=no -Dx11=false
    meson install -C epoxy-out
}

# The tests' judge. Wine's own GLU has no NURBS, and this one's build files know no Windows.
build_glu() {
    mkdir glu-out
    (
        cd libglu-source
        find src -name '*.c' -o -name '*.cc' | grep -vE 'priorityq-heap|mipmap' |
            xargs -P "$(nproc)" -I {} sh -c "$target-gcc -w -O1 -DNDEBUG -DLIBRARYBUILD -DBUILD_GLU32 \
                -Iinclude -Isrc/include -Isrc/libnurbs/internals -Isrc/libnurbs/interface \
                -Isrc/libnurbs/nurbtess -c {} -o ../glu-out/\$(echo {} | tr / -).o"
        install -D include/GL/glu.h "$prefix/include/GL/glu.h"
    )
    $target-g++ -shared -static glu-out/*.o -lopengl32 -o "$prefix/bin/libGLU.dll" \
        -Wl,--out-implib,"$prefix/lib/libGLU.dll.a"
}

{
    build_epoxy
    with_cmake glfw3-source -DGLFW_BUILD_EXAMPLES=OFF -DGLFW_BUILD_TESTS=OFF -DGLFW_BUILD_DOCS=OFF -DBUILD_SHARED_LIBS=ON
    with_cmake libpng1.6-source -DPNG_STATIC=OFF -DPNG_TESTS=OFF -DPNG_EXECUTABLES=OFF
    with_cmake freetype-source -DBUILD_SHARED_LIBS=ON -DFT_DISABLE_{HARFBUZZ,BROTLI,BZIP2,PNG,ZLIB}=ON
    with_cmake check-source -DBUILD_TESTING=OFF -DCHECK_ENABLE_TIMEOUT_TESTS=OFF
    build_glu
} >>log 2>&1
cp -r /usr/include/cglm "$prefix/include" # it is only headers
cp /usr/$target/lib/zlib1.dll /usr/$target/lib/libwinpthread-1.dll "$prefix/bin"
cp "$($target-gcc -print-file-name=libgcc_s_seh-1.dll)" "$prefix/bin"
cd "$prefix"
rm -r "$work"
touch complete
