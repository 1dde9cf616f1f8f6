// A film is one fragment of a transparent surface. Each pixel of a band of rows has a list of them.
struct Film {
    uint next;  // 1 + the number of another of the pixel's, or 0
    uint depth; // with the samples that it covers in the lowest bits
    uint color;
};

const uint SAMPLES = 4u, SAMPLE_BITS = 15u;

layout(location = 9) uniform ivec2 band; // its width, and its first row

layout(std430, binding = 2) buffer Heads { uint heads[]; };
layout(std430, binding = 3) buffer Films {
    uint film_count; // it may pass the room
    Film films[];
};

uint pixel_in_band()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    return uint((pixel.y - band.y) * band.x + pixel.x);
}
