// A bicubic patch as one would first write it. The including shader defines POINT(k).

void evaluate(vec2 uv, out vec3 position, out vec3 normal)
{
    vec2 t = uv, s = 1.0 - uv;
    vec2 b[4] = vec2[](s * s * s, 3.0 * t * s * s, 3.0 * t * t * s, t * t * t);
    vec2 d[4] = vec2[](-3.0 * s * s, 3.0 * s * (s - 2.0 * t), 3.0 * t * (2.0 * s - t), 3.0 * t * t);
    vec3 du = vec3(0.0), dv = vec3(0.0);
    position = vec3(0.0);
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i < 4; i++) {
            vec3 p = POINT(4 * j + i);
            position += b[i].x * b[j].y * p;
            du += d[i].x * b[j].y * p;
            dv += b[i].x * d[j].y * p;
        }
    }
    normal = normalize(cross(du, dv));
}
