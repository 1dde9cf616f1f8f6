in vec2 texel;
in vec4 tint;

layout(binding = 0) uniform sampler2D atlas;

out vec4 fragment;

void main()
{
    fragment = vec4(tint.rgb, tint.a * texelFetch(atlas, ivec2(texel), 0).r);
}
