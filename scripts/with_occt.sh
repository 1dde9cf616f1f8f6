#!/bin/bash
# Usage: with_occt.sh newest|VERSION [PREFIX]
# Builds Loft against an Open CASCADE of conda-forge's, and runs the tests of CAD models on it. It
# installs that under build/occt with micromamba, unless PREFIX has it already.
set -euo pipefail
cd "$(dirname "$0")/.."
version=${1:?give newest, or a version such as 7.8}
build=build/occt/$version
prefix=${2:-$PWD/$build/prefix}
[ "$version" = newest ] && wanted='occt=*=novtk*' || wanted="occt=$version=novtk*"
[ -d "$prefix/include/opencascade" ] ||
    micromamba create --quiet --yes --prefix "$prefix" --override-channels -c conda-forge "$wanted"

cmake -S . -B "$build" -G Ninja -DOpenCASCADE_ROOT="$prefix" -DLOFT_STRICT=ON -DLOFT_OCCT=ON -DLOFT_TESTS=ON |
    grep 'Open CASCADE'
cmake --build "$build" --target loft-tests loft-command make-part make-step list-model | tail -40
ctest --test-dir "$build" -R '^(cad|untidy_cad|assemblies|step)$' --output-on-failure --parallel 2
