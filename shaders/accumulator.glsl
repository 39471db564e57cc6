// Reads the accumulator of either back end, for the stages that paint it or sum it up.

uniform ivec2 tileSize;
uniform int channels;

// It is in words if IN_BUFFER is 1, and else in the floats that splat.vert blends.
uniform usamplerBuffer words;
uniform sampler2D floats;
uniform sampler2D lowFloats;

// colours holds a colour for each rank, or each row if byRow is set.
uniform usamplerBuffer colours;
uniform bool byRow;

const uint BLANK = 0xffffffffu;

uint keyAt(ivec2 cell) {
    if (IN_BUFFER == 1) {
        return texelFetch(words, cell.y * tileSize.x + cell.x).x;
    }
    float stored = texelFetch(floats, cell, 0).x;
    return stored > 1e37 ? BLANK : floatBitsToUint(stored) - KEY_BIAS;
}

// countsAt returns the count and the sums of red, green and blue.
uvec4 countsAt(ivec2 pixel) {
    if (IN_BUFFER == 0) {
        uvec4 high = uvec4(texelFetch(floats, pixel, 0));
        if (channels == 1) {
            return uvec4(high.x, 0u, 0u, 0u);
        }
        return uvec4(high.x, 16u * high.yzw + uvec3(texelFetch(lowFloats, pixel, 0).yzw));
    }
    int at = (pixel.y * tileSize.x + pixel.x) * channels;
    uvec4 counts = uvec4(texelFetch(words, at).x, 0u, 0u, 0u);
    if (channels == 4) {
        counts.yzw = uvec3(texelFetch(words, at + 1).x, texelFetch(words, at + 2).x, texelFetch(words, at + 3).x);
    }
    return counts;
}

uvec3 colourAt(int index) {
    return uvec3(texelFetch(colours, index).x) >> uvec3(16, 8, 0) & 255u;
}

// levelOf places a count on a logarithmic scale, as paint.Histogram does.
uint levelOf(uint count) { return floatBitsToUint(float(count)) >> 17; }
