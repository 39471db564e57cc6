// Shading for ink in space. Its twin is paint.Relief.

// relief is the depth of one pixel, or 0 for a flat picture.
uniform uint relief;

const uint FAR = BLANK >> (4 + SHADE_BITS);

uint shadeOf(uint rank) { return relief == 0u ? rank : rank & uint((1 << SHADE_BITS) - 1); }

// depthAt is the least depth in the cells of a pixel, given by its first cell.
uint depthAt(ivec2 cell) {
    uint key = min(min(keyAt(cell), keyAt(cell + ivec2(1, 0))), min(keyAt(cell + ivec2(0, 1)), keyAt(cell + 1)));
    return key >> (4 + SHADE_BITS);
}

// haze is how much of the paper shows at a depth, in 256ths.
uint haze(uint depth) { return uint(clamp(int(depth) - 26624, 0, 14336)) >> 7; }

// light returns how much of its colour a pixel keeps, and then its haze, in 256ths.
uvec2 light(ivec2 cell) {
    uint own = depthAt(cell);
    uvec4 around = uvec4(depthAt(cell - ivec2(2, 0)), depthAt(cell + ivec2(2, 0)), depthAt(cell - ivec2(0, 2)), depthAt(cell + ivec2(0, 2)));
    uint nearest = min(min(min(around.x, around.y), min(around.z, around.w)), own);
    uvec4 behind = min(own - min(around, own), 4u * relief);
    uint shadow = own == FAR ? 0u : 2u * (behind.x + behind.z) + behind.y + behind.w;
    return uvec2(256u * 14u * relief / (14u * relief + shadow), nearest == FAR ? 0u : haze(own == FAR ? nearest : own));
}
