// Paints density. Its twins are paint.Collect and paint.Tone.Apply.

// lookup holds paint.Shade for each level. With byLevel set, its colour is used.
uniform usamplerBuffer lookup;
uniform bool byLevel;

layout(location = 0) out vec4 colour;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    uvec4 counts = countsAt(pixel);
    uvec2 shade = texelFetch(lookup, int(levelOf(counts.x))).xy;
    vec3 mean = vec3(counts.yzw) / float(max(counts.x, 1u));
    if (byRow || byLevel) {
        mean = vec3(byRow ? colourAt(pixel.y) : uvec3(shade.y) >> uvec3(16, 8, 0) & 255u);
    }
    colour = vec4(mix(vec3(1.0), mean / 255.0, float(shade.x) / 65535.0), 1.0);
}
