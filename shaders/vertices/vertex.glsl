// Writes vertices in the mesh's layout, with the widest stores that its alignment allows.

// A kernel may have 8 storage blocks, and gradings take one. It then does without a third view.
#define STORES_PAIRS (STORE_WIDTH == 2 || (STORE_WIDTH == 4 && !GRADED))
#define STORES_SHIFTED_PAIRS (PAIRS_AT_ANY_COST && STORE_WIDTH == 1 && VERTEX_WORDS % 2 == 1 && VERTEX_WORDS > 1)

// Views of the bound slice of the vertex buffer. Slots count from its first vertex.
layout(std430, binding = SLOT_VERTICES) writeonly buffer Words { uint out_words[]; };
#if STORES_PAIRS || STORES_SHIFTED_PAIRS
layout(std430, binding = SLOT_VERTICES) writeonly buffer Pairs { Pair out_pairs[]; };
#endif
#if STORE_WIDTH == 4
layout(std430, binding = SLOT_VERTICES) writeonly buffer Fours { Four out_fours[]; };
#endif

struct Vertex {
    vec4 value;
    vec3 normal;
    vec2 uv;
    vec3 du, dv;
    uint surface, edge;
};

#define WORD_MASK(at, count) ((at) < 0 ? 0u : ((1u << (count)) - 1u) << max(at, 0))
const int NORMAL_SIZE = PACK_NORMAL != 0 ? 1 : 3;
const uint NORMAL_WORDS = WORD_MASK(AT_NORMAL, NORMAL_SIZE);
const uint ALL_WORDS = WORD_MASK(AT_VALUE, VALUE_SIZE) | NORMAL_WORDS | WORD_MASK(AT_UV, 2) |
                       WORD_MASK(AT_DU, 3) | WORD_MASK(AT_DV, 3) | WORD_MASK(AT_SURFACE, 1) |
                       WORD_MASK(AT_EDGE, 1);

// Stores the words that `mask` names, and leaves the host's words between them alone.
void store_vertex(uint slot, Vertex v, uint mask)
{
    const int PAIR_COUNT = (VERTEX_WORDS + 3) / 4 * 2;
    uvec2 pairs[PAIR_COUNT];
    for (int p = 0; p < PAIR_COUNT; p++)
        pairs[p] = uvec2(0u);
#define PUT(at, count, bits) \
    for (int i = 0; i < (count); i++) pairs[((at) + i) >> 1][((at) + i) & 1] = (bits)
#if AT_VALUE >= 0
    PUT(AT_VALUE, VALUE_SIZE, floatBitsToUint(v.value[i]));
#endif
#if AT_NORMAL >= 0
    PUT(AT_NORMAL, NORMAL_SIZE, PACK_NORMAL != 0 ? pack_normal(v.normal) : floatBitsToUint(v.normal[i]));
#endif
#if AT_UV >= 0
    PUT(AT_UV, 2, floatBitsToUint(v.uv[i]));
#endif
#if AT_DU >= 0
    PUT(AT_DU, 3, floatBitsToUint(v.du[i]));
#endif
#if AT_DV >= 0
    PUT(AT_DV, 3, floatBitsToUint(v.dv[i]));
#endif
#if AT_SURFACE >= 0
    PUT(AT_SURFACE, 1, v.surface);
#endif
#if AT_EDGE >= 0
    PUT(AT_EDGE, 1, v.edge);
#endif

    uint first = args.vertices.first_word + slot * args.vertices.stride_words;
#if STORES_SHIFTED_PAIRS
    if (mask == (1u << VERTEX_WORDS) - 1u) { // the word that is left over is the first or the last
        bool odd = (first & 1u) != 0u;
        for (int p = 0; p < VERTEX_WORDS / 2; p++)
            out_pairs[((first + 1u) >> 1) + uint(p)] = pair_of(odd ? uvec2(pairs[p].y, pairs[p + 1].x) : pairs[p]);
        out_words[odd ? first : first + uint(VERTEX_WORDS - 1)] = odd ? pairs[0].x : pairs[VERTEX_WORDS / 2].x;
        return;
    }
#endif
    for (int p = 0; p < PAIR_COUNT; p++) {
        uint wanted = mask >> (2 * p) & 3u;
#if STORE_WIDTH == 4
        if ((mask >> (4 * (p >> 1)) & 15u) == 15u) {
            if ((p & 1) == 0)
                out_fours[(first >> 2) + uint(p >> 1)] = Four(pair_of(pairs[p]), pair_of(pairs[p | 1]));
        } else
#endif
#if STORES_PAIRS
        if (wanted == 3u) {
            out_pairs[(first >> 1) + uint(p)] = pair_of(pairs[p]);
        } else
#endif
        {
            if ((wanted & 1u) != 0u)
                out_words[first + uint(2 * p)] = pairs[p].x;
            if ((wanted & 2u) != 0u)
                out_words[first + uint(2 * p + 1)] = pairs[p].y;
        }
    }
}
