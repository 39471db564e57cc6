// The density accumulator: CHANNELS words a pixel, the count and then, if there
// are four, the sums of red, green and blue.

layout(std430, binding = 1) buffer Counts { uint counts[]; };

// tile is the accumulator's corner and size, in pixels.
uniform ivec4 tile;

// add lists each word that wraps, so that the host can restore its high part.
void add(uint at, uint amount) {
    if (atomicAdd(counts[at], amount) > ~amount) {
        carries[atomicAdd(carried, 1u)] = at;
    }
}

// deposit adds points of one colour to a pixel, and returns how many of them
// missed the tile.
uint deposit(ivec2 pixel, uint points, uint colour) {
    uvec2 p = uvec2(pixel - tile.xy);
    if (any(greaterThanEqual(p, uvec2(tile.zw)))) {
        return points;
    }
    uint at = (p.y * uint(tile.z) + p.x) * uint(CHANNELS);
    add(at, points);
#if CHANNELS == 4
    add(at + 1u, points * (colour >> 16 & 255u));
    add(at + 2u, points * (colour >> 8 & 255u));
    add(at + 3u, points * (colour & 255u));
#endif
    return 0u;
}
