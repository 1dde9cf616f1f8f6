#!/bin/bash
# Usage: abi.sh BUILD-FOLDER
# Prints the public interface, one fact a line: symbols, prototypes, struct layouts and constants.
# CI fails if a line of .ci/abi.txt is missing from it. After adding to the interface, renew that file.
set -euo pipefail
libraries=$(realpath "$1")/lib
cd "$(dirname "$0")/../include"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
printf '#include <loft/%s.h>\n' loft gl_calls glu io occt >"$work/all.c"

symbols() {
    for name in loft loft-io loft-occt; do
        nm -D --defined-only "$libraries/lib$name.so" | awk -v name="lib$name" '{ print name, "exports", $3 }'
    done
}

prototypes() {
    gcc -I. -fsyntax-only -aux-info "$work/prototypes" "$work/all.c"
    sed -n 's|^/\* ./loft/.* \*/ extern ||p' "$work/prototypes"
}

# Reserved fields are left out, since later fields take their place: see docs/compatibility.md.
layouts() {
    clang -I. -fsyntax-only -Xclang -fdump-record-layouts-complete "$work/all.c" | awk -F ' [|] ' '
        $2 ~ /^struct / { name = substr($2, 8) }
        name !~ /^loft_/ { next }
        { sub(/^    /, is_in_union ? "  " : "    ", $2) }
        $2 ~ /^  union .*anonymous/ { is_in_union = 1; next }
        $2 ~ /^\[sizeof/ { is_in_union = 0 }
        name ~ /::/ { next }
        $2 ~ /^  [^ ]/ && $2 !~ / reserved$/ { print name, "at", $1 + 0, "has", substr($2, 3) }
        $2 ~ /^\[sizeof/ { print name, $2 }'
}

constants() {
    {
        echo '#include <stdio.h>'
        echo 'int main(void) {'
        grep -ohE '\bLOFT_[A-Z0-9_]+' $(ls loft/*.h | grep -v _compat) | sort -u |
            grep -vE '_H$|^LOFT_(API|VISIBLE|STATIC|CALLBACK|BOOL|UNNAMED|INLINE|NO_STDBOOL|EVALUATE|EXPORTS|VERSION.*|BIT|WITHOUT|GL_)$' |
            sed 's/.*/printf("& is %lld\\n", (long long)&);/'
        echo 'printf("LOFT_WITHOUT(1) is %u\n", LOFT_WITHOUT(1)); }'
    } >>"$work/all.c"
    gcc -I. "$work/all.c" -o "$work/constants" && "$work/constants"
}

{ symbols; prototypes; layouts; constants; } | LC_ALL=C sort -u
