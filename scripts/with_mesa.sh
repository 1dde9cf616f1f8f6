#!/bin/bash
# Usage: with_mesa.sh current|navi21|nouveau COMMAND...
# Runs a command on another Mesa than the system's, which it first installs under build/mesa.
#
#   current   llvmpipe from conda-forge's newest Mesa; needs micromamba
#   navi21    AMD's driver with its ACO compiler, from Debian 12's backports
#   nouveau   the driver for NVIDIA's Turing, from the same packages
#
# The last two run on a no-op device (drm-shim): they compile kernels, and execute nothing.
set -euo pipefail
home=$(cd "$(dirname "$0")/.." && pwd)/build/mesa

install_current() {
    command -v micromamba >/dev/null || {
        echo "A current Mesa comes from conda-forge. Install micromamba, and try again." >&2
        exit 1
    }
    rm -rf "$home/current"
    micromamba create --quiet --yes --prefix "$home/current" --override-channels -c conda-forge mesalib
    printf '{"file_format_version": "1.0.0", "ICD": {"library_path": "%s"}}\n' \
        "$home/current/lib/libEGL_mesa.so.0" >"$home/current/vendor.json"
}

# The packages are only unpacked, so the system stays as it is.
install_backports() {
    local work=$home/download package apt
    source "$(dirname "$0")/own_apt.sh"
    own_apt "$work" deb bookworm-backports
    for package in mesa-drm-shim mesa-libgallium libegl-mesa0 libgbm1 libgl1-mesa-dri \
        libdrm2 libdrm-amdgpu1 libdrm-intel1 libdrm-nouveau2 libdrm-radeon1; do
        (cd "$work" && "${apt[@]}" download "$package/bookworm-backports")
        dpkg -x "$work/$package"_*.deb "$work/root"
    done
    mv "$work/root/usr/lib/$(gcc -print-multiarch)" "$home/backports"
    rm -r "$work"
}

driver=${1:-}
shift || true
case $driver in
current)
    [ -f "$home/current/vendor.json" ] || install_current >&2
    export __EGL_VENDOR_LIBRARY_FILENAMES=$home/current/vendor.json
    export MESA_SHADER_CACHE_DIR=$home/current/cache
    exec "$@"
    ;;
navi21) settings=("LD_PRELOAD=$home/backports/libamdgpu_noop_drm_shim.so" AMDGPU_GPU_ID=navi21
    "AMD_DEBUG=cs,stats,useaco") ;;
nouveau) settings=("LD_PRELOAD=$home/backports/libnouveau_noop_drm_shim.so" NOUVEAU_CHIPSET=162) ;;
*)
    echo "usage: $0 current|navi21|nouveau COMMAND..." >&2
    exit 2
    ;;
esac
[ -d "$home/backports" ] || install_backports >&2
exec env "LD_LIBRARY_PATH=$home/backports" MESA_SHADER_CACHE_DISABLE=true "${settings[@]}" "$@"
