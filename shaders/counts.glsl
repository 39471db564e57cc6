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

// sumsOf is what one point of a colour adds to a pixel.
uvec4 sumsOf(uint colour) { return uvec4(1u, uvec3(colour) >> uvec3(16, 8, 0) & 255u); }

// deposit adds points to a pixel, and returns how many of them missed the tile.
uint deposit(ivec2 pixel, uvec4 sums) {
    uvec2 p = uvec2(pixel - tile.xy);
    if (any(greaterThanEqual(p, uvec2(tile.zw)))) {
        return sums.x;
    }
    uint at = (p.y * uint(tile.z) + p.x) * uint(CHANNELS);
    add(at, sums.x);
#if CHANNELS == 4
    add(at + 1u, sums.y);
    add(at + 2u, sums.z);
    add(at + 3u, sums.w);
#endif
    return 0u;
}
