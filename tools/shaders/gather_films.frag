// Lists the transparent fragments that are in front of all that is opaque.
#include "looks.glsl"
#include "films.glsl"

layout(early_fragment_tests) in;

void main()
{
    vec4 own = color_of_fragment();
    if (own.a == 1.0)
        return;
    uint number = atomicAdd(film_count, 1u);
    if (number >= uint(films.length()))
        return;
    uint covered = gl_NumSamples == int(SAMPLES) ? uint(gl_SampleMaskIn[0]) : SAMPLE_BITS;
    films[number] = Film(atomicExchange(heads[pixel_in_band()], number + 1u),
                         (floatBitsToUint(gl_FragCoord.z) << 2 & ~SAMPLE_BITS) | covered, packUnorm4x8(own));
}
