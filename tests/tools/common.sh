# Sourced by each script. Its argument is the folder of the built programs; it runs in a new folder.
set -euo pipefail
bin=$(realpath "$1")
source_dir=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
corpus=$source_dir/../shared/corpus
PATH=$bin:$PATH
work=$(mktemp -d)
trap 'jobs -p | xargs -r kill 2>/dev/null; rm -rf "$work"' EXIT
# Names a failed command, inside functions too. A subshell's failure is for its parent to judge.
set -o errtrace
trap '((BASH_SUBSHELL)) || echo "failed: ${BASH_SOURCE[0]##*/}:$LINENO: $BASH_COMMAND" >&2' ERR
cd "$work"

fail() {
    echo "failed: ${BASH_SOURCE[-1]##*/}:${BASH_LINENO[-2]}: $*" >&2
    exit 1
}

# exits STATUS WORDS COMMAND...: it ends so, and says that.
exits() {
    local wanted=$1 words=$2 status=0
    shift 2
    "$@" >"$work/said" 2>&1 || status=$?
    [ $status = "$wanted" ] && grep -qF -- "$words" "$work/said" ||
        fail "$* gave $status: $(cat "$work/said")"
}

# holds EXPRESSION: of numbers, as awk reads it.
holds() {
    awk "BEGIN { exit !($1) }" || fail "$1"
}

# The share of a picture's pixels that differ from its top right one.
covered() {
    convert "$1" -fill "$(convert "$1" -format '%[pixel:p{w-1,0}]' info:)" -colorize 100 plain.png
    changed "$1" plain.png
}

# The share of pixels that differ between two pictures.
changed() {
    convert "$1" "$2" -compose difference -composite -separate -evaluate-sequence max \
        -threshold 3% -format '%[fx:mean]' info:
}

# share_of PICTURE COLOUR [FUZZ]: the share of its pixels that are about that colour.
share_of() {
    convert "$1" -alpha off -fuzz "${3:-4%}" -fill magenta -opaque "$2" -fuzz 0 -fill black +opaque magenta \
        -format '%[fx:mean.r]' info:
}

glb_json() { dd if="$1" bs=4 skip=5 count=$(($(od -An -tu4 -j12 -N4 "$1") / 4)) status=none; }

start_display() {
    Xvfb -displayfd 3 -screen 0 1000x900x24 -nolisten tcp -noreset 3>display 2>xvfb.log &
    eventually test -s display
    export DISPLAY=:$(cat display)
    unset WAYLAND_DISPLAY
}

# Repeats a command until it succeeds. The limit only ends a test that has already failed.
eventually() {
    for _ in $(seq ${LOFT_TEST_PATIENCE:-900}); do
        "$@" && return
        sleep 0.1
    done
    fail "never held: $*"
}
