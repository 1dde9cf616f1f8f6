# The faces on a model edge get the same bits only if no compiler may rearrange the arithmetic of its
# points. This looks for SPIR-V's NoContraction on every operation that such a point depends on.
source "$(dirname "$0")/common.sh"

glslangValidator -G --auto-map-locations -H -o faces.spv "$bin/../shaders/loft_shaders/faces.comp" >faces.txt

# check FUNCTION VARIABLE...: all that is stored in those variables of that function.
check() {
    awk -v function_name="$1" -v wanted=" ${*:2} " -f "$source_dir/tests/tools/precise.awk" faces.txt ||
        fail "$* is not precise"
}
check fraction ts inverse
check evaluate_locus at
check locate ts
check small_tan tangent
check angle_to_arc half_angles ts
check evaluate_in_span placed
check net_jet nudged q point
check weighted_offset weighted
check next_power power
check horner_step sum
# The derivatives need not be, which shows that the check can fail.
! (check horner_step h) 2>/dev/null || fail "the check passes anything"
