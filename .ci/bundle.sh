# The bundle works from another folder, with the build tree gone and none of its other libraries.
source "$(dirname "$0")/../tests/tools/common.sh"
build=$(dirname "$bin")

"$source_dir/scripts/bundle.sh" "$build"
holds "$(stat -c %s "$build/loft-bundle.tar.xz") < 40e6"
mkdir 'other folder' fake
tar -C 'other folder' -xf "$build/loft-bundle.tar.xz"
bundle="$work/other folder/loft-bundle"
! ls "$bundle/others" | grep -E '^lib(E?GL\.|GLX|gallium|LLVM)' || fail "it has a driver"
! grep / "$bundle/suites" || fail "its list of suites has a path"
make-step spindle >spindle.step

mv "$build" "$build.away"
trap 'mv "$build.away" "$build"; rm -rf "$work"' EXIT
printf '#!/bin/sh\n' >fake/ldconfig # the machine seems to have no libraries
chmod +x fake/ldconfig
PATH=$work/fake:$PATH
exits 0 "closed" "$bundle/loft" mesh spindle.step --reader occt -o spindle.stl
LD_DEBUG=libs "$bundle/loft" --version 2>&1 | grep -E "calling init: /tmp.*/libepoxy" >/dev/null

# Other stages run all the suites and the benchmark, so here two of the first will do, and a stand-in.
exits 0 "bicubic-9" "$bundle/loft-bench" --quick --case bicubic-9
LOFT_ASSEMBLY=spindle.step exits 0 "occt_xargs" "$bundle/loft-bench" --case step-large
printf '#!/bin/sh\necho "# The benchmark, with $1"\n' >"$bundle/bin/loft-bench"
printf 'inspect\nno-such-suite\n' >"$bundle/suites"
exits 1 "wrote page.md" "$bundle/check" page.md
grep -qx "# The benchmark, with --report" page.md
grep -qx "| inspect | passed |" page.md
grep -qx "| no-such-suite | FAILED |" page.md
