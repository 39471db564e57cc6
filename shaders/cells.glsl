// The ink accumulator: the least key that has reached each cell.

layout(std430, binding = 1) buffer Cells { uint cells[]; };

// tile is the accumulator's corner and size, in cells.
uniform ivec4 tile;

void mark(uint rank, ivec2 node) {
    uvec2 cell = uvec2((node >> 2) - tile.xy);
    if (all(lessThan(cell, uvec2(tile.zw)))) {
        uint at = cell.y * uint(tile.z) + cell.x;
        uint key = inkKey(rank, node);
        // Cells only ever fall, so a stale read costs an atomic and no more.
        if (key < cells[at]) {
            atomicMin(cells[at], key);
        }
    }
}
