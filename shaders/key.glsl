// Ink keys. device.Key is the twin of inkKey, and documents the bits.

uint inkKey(uint rank, ivec2 node) {
    uvec2 n = uvec2(node) & 3u;
    uvec2 side = n >> 1;
    uvec2 outer = ~(n ^ side) & 1u;
    return rank << 4 | outer.x << 3 | outer.y << 2 | side.x << 1 | side.y;
}

// nodeOf is the place of a key's node within its cell.
ivec2 nodeOf(uint key) {
    uvec2 side = uvec2(key >> 1, key) & 1u;
    uvec2 outer = uvec2(key >> 3, key >> 2) & 1u;
    return ivec2(side << 1 | (~(outer ^ side) & 1u));
}
