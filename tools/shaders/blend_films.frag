// Lays each pixel's films over one another, from the nearest on. Each sample is blended on its own,
// so that two triangles which share the pixel count as one film.
#include "films.glsl"

const int MOST_LAYERS = 64;
const float UNSEEN = 1.0 / 256.0; // of the light from behind

out vec4 fragment; // multiplied by its alpha

// The nearest that comes after a film, in the order of depths and then of numbers; or 0.
uint film_after(uint head, uvec2 last)
{
    uvec2 best = uvec2(0xFFFFFFFFu, 0u);
    for (uint link = head; link != 0u; link = films[link - 1u].next) {
        uint depth = films[link - 1u].depth;
        bool is_after = depth > last.x || (depth == last.x && link > last.y);
        if (is_after && (depth < best.x || (depth == best.x && link < best.y)))
            best = uvec2(depth, link);
    }
    return best.y;
}

void main()
{
    uint head = heads[pixel_in_band()];
    if (head == 0u)
        discard;
    vec3 sum = vec3(0.0);
    vec4 through = vec4(1.0); // for each sample
    uvec2 last = uvec2(0u);
    for (int layer = 0; layer < MOST_LAYERS && any(greaterThan(through, vec4(UNSEEN))); layer++) {
        uint link = film_after(head, last);
        if (link == 0u)
            break;
        last = uvec2(films[link - 1u].depth, link);
        vec4 own = unpackUnorm4x8(films[link - 1u].color);
        vec4 stopped = own.a * through * vec4(uvec4(last.x) >> uvec4(0u, 1u, 2u, 3u) & 1u);
        sum += own.rgb * dot(stopped, vec4(0.25));
        through -= stopped;
    }
    fragment = vec4(sum, 1.0 - dot(through, vec4(0.25)));
}
