# Builds a program outside the checkout in each way that Loft can be had, and runs it.
source "$(dirname "$0")/../tests/tools/common.sh"
build=$bin/..
cp -r "$source_dir/tests/consumer" .

consume() {
    local folder=$1
    shift
    cmake -S consumer -B "$folder" -G Ninja "$@" >/dev/null
    cmake --build "$folder" >/dev/null
    "$folder/shared"
    "$folder/static"
    ! ldd "$folder/static" | grep -q libloft || fail "the static program needs libloft.so"
}

# An installed tree still works after it is moved.
cmake --install "$build" --prefix "$work/first" >/dev/null
mv first moved
consume by-package -DWAY=package -DCMAKE_PREFIX_PATH="$work/moved"
export PKG_CONFIG_PATH=$(dirname "$(find "$work/moved" -name loft.pc)")
cc consumer/main.c $(pkg-config --cflags --libs loft) -o by-pkg-config
LD_LIBRARY_PATH=$(pkg-config --variable=libdir loft) ./by-pkg-config
unset PKG_CONFIG_PATH
exits 0 "Usage" moved/bin/loft-bench --help

(cd "$build" && cpack -B "$work/deb" >/dev/null)
[ "$(dpkg-deb -f deb/libloft1_*.deb Depends | tr , '\n' | awk '$1 != "libc6" { print $1 }')" = libepoxy0 ]
! dpkg-deb -f deb/loft_*.deb Depends | grep -E 'libosd|libglu' || fail "the command depends on the benchmark's peers"
for package in libloft1 libloft-dev; do dpkg-deb -x deb/${package}_*.deb unpacked; done
consume by-deb -DWAY=package -DCMAKE_PREFIX_PATH="$work/unpacked/usr"
dpkg-deb -x deb/loft_*.deb unpacked
[ -s unpacked/usr/share/man/man1/loft.1 ]
unpacked/usr/bin/loft render -o knot.png --size 200
holds "$(covered knot.png) > 0.1"
step=$corpus/step/as1_occt_assembly.stp
[ ! -e "$step" ] || exits 0 "triangles" unpacked/usr/bin/loft mesh "$step" -o assembly.glb
[ "$(objdump -p "$(find unpacked -name libloft.so.1)" | awk '/NEEDED/ { print $2 }' | grep -vE '^(libc|libm|ld-linux.*)\.so' | xargs)" = libepoxy.so.0 ]

# Inside a host's build there is the library alone, and no C++ compiler is asked for.
mkdir copy
git -C "$source_dir" ls-files -z --cached --others --exclude-standard | tar -C "$source_dir" --null -T - -c | tar -C copy -x
consume by-subdirectory -DWAY=subdirectory -DFROM="$work/copy" -DCMAKE_CXX_COMPILER=/bin/false
[ -z "$(find by-subdirectory -type f \( -name loft -o -name 'libloft-io*' \))" ]
git -C copy init -q -b main
git -C copy add -A
git -C copy -c user.name=CI -c user.email=ci@localhost commit -qm "Copy the checkout"
consume by-fetch -DWAY=fetch -DFROM="file://$work/copy"

# Without Open CASCADE, the command reads STEP, and for BREP says what it lacks.
cmake -S copy -B plain -G Ninja -DLOFT_OCCT=OFF -DLOFT_TESTS=OFF -DLOFT_BENCH=OFF >/dev/null
cmake --build plain --target loft-command >/dev/null
make-step spindle >spindle.step
exits 0 "closed" plain/bin/loft mesh spindle.step -o spindle.stl
printf 'CASCADE Topology V1\n' >part.brep
exits 1 "has no Open CASCADE" plain/bin/loft info part.brep

# The libraries for files need none of the command's packages.
cmake -S copy -B libraries -G Ninja -DLOFT_OCCT=ON -DLOFT_TOOLS=OFF -DLOFT_TESTS=OFF -DLOFT_BENCH=OFF >/dev/null
cmake --build libraries --target help | grep '^loft-occt:' >/dev/null
! grep -E '^(glfw3_DIR|PNG_|LOFT_EGL|FREETYPE_)' libraries/CMakeCache.txt || fail "they were looked for"

# An Open CASCADE that is named but not whole stops the build, though the system has another.
mkdir -p half/include/opencascade
echo '#define OCC_VERSION_COMPLETE "7.9.0"' >half/include/opencascade/Standard_Version.hxx
exits 1 "cannot use the Open CASCADE" cmake -S copy -B libraries -DOpenCASCADE_ROOT="$work/half"
