// Paints ink. Its twin is paint.Pen.Draw, which scatters where this gathers.

// lookup is paint.Pen.Dabs.
uniform usamplerBuffer lookup;
uniform int reach;
uniform uint opacity;

layout(location = 0) out vec4 colour;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    int side = 2 * reach + 1;
    uvec2 covered = uvec2(0u);
    uvec3 dark = uvec3(0u);
    // Each round lays the least rank that is left.
    for (uint from = 0u; from < BLANK >> 4 && (covered.x & covered.y) != BLANK;) {
        uint least = BLANK >> 4;
        uint next = least;
        uvec2 samples = uvec2(0u);
        for (int y = 0; y < 2 * side; y++) {
            for (int x = 0; x < 2 * side; x++) {
                uint key = keyAt(2 * pixel + ivec2(x, y));
                uint rank = key >> 4;
                if (rank > least) {
                    next = min(next, rank);
                } else if (rank >= from && key != BLANK) {
                    if (rank < least) {
                        next = least;
                        least = rank;
                        samples = uvec2(0u);
                    }
                    ivec2 node = (ivec2(x, y) & 1) * 4 + nodeOf(key);
                    ivec2 offset = side - 1 - (ivec2(x, y) >> 1);
                    samples |= texelFetch(lookup, ((node.y * 8 + node.x) * side + offset.y) * side + offset.x).xy;
                }
            }
        }
        ivec2 fresh = bitCount(samples & ~covered);
        if (fresh.x + fresh.y > 0) {
            dark += (255u - colourAt(byRow ? pixel.y : int(shadeOf(least)))) * uint(fresh.x + fresh.y);
        }
        covered |= samples;
        from = next;
    }
    if (relief != 0u) {
        uvec2 lit = light(2 * (pixel + reach));
        ivec2 count = bitCount(covered);
        uint full = 255u * uint(count.x + count.y);
        dark = (full - (full - dark) * lit.x / 256u) * (256u - lit.y) / 256u;
    }
    colour = vec4(vec3(255u - (dark * opacity + 8192u) / 16384u) / 255.0, 1.0);
}
