// What the vertex stages read and draw. They keep within GLSL 4.10.

// records holds kernel.Job in four texels, or kernel.Stroke in two.
uniform usamplerBuffer records;

// tile is the accumulator's corner and size, in cells or pixels.
uniform ivec4 tile;

// amount is blended into the accumulator.
flat out float amount;

Job jobAt(int n) {
    uvec4 a = texelFetch(records, 4 * n);
    uvec4 b = texelFetch(records, 4 * n + 1);
    uvec4 c = texelFetch(records, 4 * n + 2);
    uvec4 d = texelFetch(records, 4 * n + 3);
    return Job(uintBitsToFloat(a), uintBitsToFloat(b.xy), ivec2(b.zw), ivec2(c.xy), c.zw, d.x, d.y, d.z);
}

// plot draws the vertex in the middle of a texel, or else where it is clipped.
void plot(bool shown, ivec2 place) {
    ivec2 texel = place - tile.xy;
    shown = shown && all(lessThan(uvec2(texel), uvec2(tile.zw)));
    gl_Position = vec4(shown ? (vec2(texel) + 0.5) * 2.0 / vec2(tile.zw) - 1.0 : vec2(-4.0), 0.0, 1.0);
}

// mark draws an ink key. Positive floats are in the order of their bits, so
// blending by minimum keeps the least key, with none of its bits lost.
void mark(bool shown, uint rank, ivec2 node) {
    amount = uintBitsToFloat(inkKey(rank, node) + uint(KEY_BIAS));
    plot(shown, node >> 2);
}
