// Ink keys. kernel.Key is the twin of inkKey, and documents the bits.

uint inkKey(uint rank, ivec2 node) {
    uvec2 n = uvec2(node) & 3u;
    uvec2 side = n >> 1;
    uvec2 outer = ~(n ^ side) & 1u;
    return rank << 4 | outer.x << 3 | outer.y << 2 | side.x << 1 | side.y;
}
