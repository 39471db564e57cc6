// Paints density. Its twins are paint.Collect and paint.Tone.

// lookup holds the strength of each level.
uniform usamplerBuffer lookup;

layout(location = 0) out vec4 colour;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    uvec4 counts = countsAt(pixel);
    uint count = max(counts.x, 1u);
    uvec3 rest = counts.yzw % count;
    uvec3 mean = byRow ? colourAt(pixel.y) : counts.yzw / count + uvec3(greaterThanEqual(rest, count - rest));
    uint strength = texelFetch(lookup, int(levelOf(counts.x))).x;
    colour = vec4(vec3(255u - ((255u - mean) * strength + 16384u >> 15)) / 255.0, 1.0);
}
