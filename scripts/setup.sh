#!/bin/sh
# Usage: setup.sh run|test|ci
# Installs the Debian packages that a job needs and that are missing. On other systems it names them.
set -eu

run="build-essential cmake ninja-build libepoxy-dev libglfw3-dev zlib1g-dev libpng-dev libcglm-dev
     libegl-dev libegl-mesa0 libgl-dev libgl1-mesa-dri glslang-tools
     libfreetype-dev libfontconfig-dev fonts-dejavu-core"
test="$run check xz-utils pkg-config libglu1-mesa-dev libosd-dev libtbb-dev libocct-data-exchange-dev
      libocct-modeling-algorithms-dev libocct-ocaf-dev libocct-visualization-dev
      libx11-dev xvfb xauth xdotool imagemagick jq locales zip procps"
ci="$test clang clang-format clang-tidy libclang-rt-dev mesa-vulkan-drivers gambas3-scripter
    gambas3-gb-opengl gambas3-gb-gtk3-opengl gambas3-gb-gtk3-x11
    assimp-utils admesh git dpkg-dev file
    gcc-mingw-w64-x86-64 g++-mingw-w64-x86-64 libz-mingw-w64-dev meson wine wine64"
# For glTF's validator. Node.js often comes from elsewhere.
command -v npm >/dev/null || ci="$ci npm"

case ${1:-} in
run) wanted=$run ;;
test) wanted=$test ;;
ci) wanted=$ci ;;
*) echo "usage: $0 run|test|ci" >&2; exit 2 ;;
esac

if ! command -v apt-get >/dev/null; then
    missing=
    for program in cc cmake pkg-config; do
        command -v $program >/dev/null || missing="$missing $program"
    done
    modules="epoxy glfw3 zlib libpng cglm egl freetype2 fontconfig"
    [ "$1" = run ] || modules="$modules check glu gl x11"
    for module in $modules; do
        pkg-config --exists "$module" 2>/dev/null || missing="$missing $module"
    done
    [ -z "$missing" ] && exit 0
    echo "Install these, with their headers, and try again:$missing" >&2
    echo "Debian calls all that 'make $1' uses:" $wanted >&2
    exit 1
fi

missing=
for package in $wanted; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed && continue
    # Newer releases have only pkgconf, which provides it.
    [ "$package" = pkg-config ] && command -v pkg-config >/dev/null && continue
    missing="$missing $package"
done
[ -z "$missing" ] && exit 0

echo "Installing:$missing"
sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
$sudo apt-get update -qq
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing >/dev/null
