// Reads the host's samples, without losing digits.
//
// A long number is the sum of two floats. Where two are close, their first parts subtract exactly.

layout(std430, binding = SLOT_SAMPLES) readonly buffer Samples { uint sample_words[]; };

struct LongSample {
    uint surface;
    vec2 u, v;
};

// From a double's low word and high word: the first 24 bits of its significand, and the next 24.
vec2 split_double(uvec2 words)
{
    const int bias = 1023, least = -78, most = 100; // beyond these, a part would be no normal float
    int exponent = int(words.y >> 20 & 0x7FFu) - bias;
    uint head = (words.y & 0xFFFFFu | 0x100000u) << 3 | words.x >> 29;
    uint tail = words.x >> 5 & 0xFFFFFFu;
    uint sign_bit = words.y & 0x80000000u;
    float unit = uintBitsToFloat(sign_bit | uint(clamp(exponent, least, most) - 23 + 127) << 23);
    return exponent < least ? vec2(0.0) : vec2(head, float(tail) / 16777216.0) * unit;
}

LongSample read_long_sample(uint id)
{
    uint at = args.sample_word + id * args.stride_words;
    Sample plain = read_sample(sample_words, at);
    LongSample wanted = LongSample(plain.surface, vec2(plain.u, 0.0), vec2(plain.v, 0.0));
    if (IN_DOUBLE != 0) {
        wanted.u = split_double(uvec2(sample_words[at + 2u], sample_words[at + 3u]));
        wanted.v = split_double(uvec2(sample_words[at + 4u], sample_words[at + 5u]));
    }
    wanted.surface = min(wanted.surface, args.surfaces - 1u);
    return wanted;
}

float long_difference(vec2 a, vec2 b)
{
    precise float difference = (a.x - b.x) + (a.y - b.y);
    return difference;
}
