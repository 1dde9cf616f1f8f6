# Cross-compiles for Windows, and runs the suites, the command and its viewer under Wine.
source "$(dirname "$0")/../tests/tools/common.sh"
source "$source_dir/tests/tools/window.sh"
build=$source_dir/build/windows
libraries=$source_dir/build/windows-libraries
target=x86_64-w64-mingw32

"$source_dir/scripts/windows_libraries.sh"
cmake -S "$source_dir" -B "$build" -G Ninja --no-warn-unused-cli --toolchain "$source_dir/cmake/MinGW.cmake" \
    -DLOFT_STRICT=ON -DLOFT_TOOLS=ON -DLOFT_TESTS=ON -DLOFT_BENCH=ON -DLOFT_OCCT=OFF >/dev/null
cmake --build "$build" | tail -30

start_display
export WINEPREFIX=$build/wine WINEDEBUG=-all LC_ALL=C.UTF-8
# Wine would ask to install .NET and a browser. And GLFW would load the libraries for joysticks:
# Wine 8 unloads XInput while a thread still runs in it, which can kill a program as it ends.
export WINEDLLOVERRIDES='mscoree,mshtml,dinput8,xinput1_1,xinput1_2,xinput1_3,xinput1_4,xinput9_1_0='
export WINEPATH="$libraries/bin;$build/bin"
wine wineboot --init 2>/dev/null
loft() { wine "$build/bin/loft.exe" "$@"; }

# A host as Windows has them: the system's GL 1.1 header, with the DLL and with the static library.
host=("$source_dir/tests/consumer/windows.c" -std=c11 -Wall -Wextra -Werror -I"$source_dir/include")
$target-gcc "${host[@]}" "$build/lib/libloft.dll.a" -lopengl32 -lgdi32 -o shared.exe
$target-gcc "${host[@]}" -DLOFT_STATIC "$build/lib/libloft.a" "$libraries/lib/libepoxy.dll.a" -lopengl32 -lgdi32 -o static.exe
$target-g++ -x c++ "${host[0]}" -fsyntax-only -I"$source_dir/include"
wine shared.exe
wine static.exe
$target-gcc "${host[@]}" -c -o host.o
$target-nm host.o | grep __imp_loft_context_create >/dev/null
! $target-objdump -p static.exe | grep -q loft_context_create || fail "the static library exports its functions"

printf '1\n1 1\n0 0 0\n2 0 0\n0 3 0\n2 3 1\n' >'Δ плита.bpt'
cp 'Δ плита.bpt' other.bpt
exits 0 'Δ плита.bpt' loft info 'Δ плита.bpt'
exits 0 "2 converted" loft mesh 'Δ плита.bpt' other.bpt -o '网格\deep' --format obj --jobs 2
"$bin/loft" mesh other.bpt -o native.obj >/dev/null
cmp native.obj '网格/deep/Δ плита.obj'
exits 0 "triangles" loft mesh other.bpt -o '网格/deep/other.obj' --grid 3
exits 1 "limit" loft mesh other.bpt -o '网格/deep/other.obj' --grid 16000
[ "$(grep -c '^f ' 网格/deep/other.obj) $(ls 网格/deep | wc -l)" = "18 2" ]
exits 1 "would replace the input" loft mesh native.obj -o '.\NATIVE.obj'
exits 1 "timeout" loft mesh -o slow.obj --grid 150 --timeout 0.05
make-step spindle >spindle.step
exits 0 "closed" loft mesh spindle.step -o spindle.stl
loft mesh spindle.step -o - --format stl | cmp - spindle.stl
loft render -o knot.png --size 200 || fail "loft render gave $?"
holds "$(covered knot.png) > 0.1"
exits 0 "bicubic-9" wine "$build/bin/loft-bench.exe" --quick --case bicubic-9

# A new Wine has no fonts. The warning must arrive while the viewer runs, not when it ends.
open_viewer spindle.step --size 640x480 2> >(tee warnings >&2)
eventually grep -q "no font" warnings
holds "$(covered before.png) > 0.1"
keep windows
xdotool mousemove --window "$window" 600 400 click 1
changes key w
quit_viewer

ctest --test-dir "$build" --output-on-failure --parallel 2 --timeout 400
wineserver --kill || true
