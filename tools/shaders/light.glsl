// Lit from whichever side is seen: a key light, a fill light, the sky, and a rim. Colours are sRGB.
vec3 shade(vec3 color, vec3 normal, vec3 eye)
{
    const vec3 KEY = normalize(vec3(-0.45, 0.65, 0.62)), FILL = normalize(vec3(0.75, -0.15, 0.45));
    vec3 light = mix(vec3(0.10, 0.09, 0.09), vec3(0.24, 0.26, 0.30), 0.5 + 0.5 * normal.y) +
                 vec3(0.80, 0.77, 0.72) * max(dot(normal, KEY), 0.0) +
                 vec3(0.16, 0.18, 0.22) * max(dot(normal, FILL), 0.0);
    float gloss = pow(max(dot(normal, normalize(KEY + eye)), 1e-6), 60.0);
    float rim = pow(max(1.0 - dot(normal, eye), 1e-6), 4.0);
    vec3 albedo = pow(max(color, 0.25), vec3(2.2));
    return pow(albedo * light + 0.3 * gloss + 0.1 * rim, vec3(1.0 / 2.2));
}
