// Reads the accumulator of either back end, for the stages that paint it.

uniform ivec4 tile;
uniform bool inBuffer;
uniform int channels;

// The compute back end's words; the vertex back end's floats, and its totals.
uniform usamplerBuffer words;
uniform sampler2D floats;
uniform usampler2D totals;

// colours holds a colour for each rank, or each row if byRow is set.
uniform usamplerBuffer colours;
uniform bool byRow;

const uint BLANK = 0xffffffffu;

uint keyAt(ivec2 cell) {
    if (inBuffer) {
        return texelFetch(words, cell.y * tile.z + cell.x).x;
    }
    float stored = texelFetch(floats, cell, 0).x;
    return stored > 1e37 ? BLANK : floatBitsToUint(stored) - uint(KEY_BIAS);
}

// countsAt returns the count and the sums of red, green and blue.
uvec4 countsAt(ivec2 pixel) {
    if (!inBuffer) {
        return texelFetch(totals, pixel, 0);
    }
    int at = (pixel.y * tile.z + pixel.x) * channels;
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
