// Reads a device.Game from the table that packGame lays out, in render/internal/device/gl/game.go.
// A table of over UNIFORM_TEXELS is in a buffer texture, and LONG_TABLE is then 1.

#if LONG_TABLE
uniform usamplerBuffer table;

uvec4 texelAt(int index) { return texelFetch(table, index); }
#else
layout(std140) uniform Table { uvec4 texels[UNIFORM_TEXELS]; };

uvec4 texelAt(int index) { return texels[index]; }
#endif

// The table has the formulas' constants, a texel for each node, and then the edges.
uniform int firstNode;
uniform int firstEdge;

float constantAt(int index) { return uintBitsToFloat(texelAt(index / 4)[index % 4]); }

// An edge has these words, and then its matrix.
const int LIMIT = 0, SHIFT = 1, SCALE = 2, COST = 3, SOURCE = 4, FORMULA = 5, MATRIX = 6;

uint wordOf(uint edge, int word) { return texelAt(firstEdge + int(edge) * EDGE_TEXELS + word / 4)[word % 4]; }

float entryOf(uint edge, int row, int column) { return uintBitsToFloat(wordOf(edge, MATRIX + row * (DIM + 1) + column)); }

// choose returns the edge of a node that owns a fraction. Its twin is device.Game.Choose.
uint choose(uint node, uint fraction) {
    uvec4 edges = texelAt(firstNode + int(node));
    uint first = edges.x;
    uint count = edges.y;
    do {
        uint lower = count / 2u;
        first += fraction >= wordOf(first + lower, LIMIT) ? lower : 0u;
        count -= lower;
    } while (count > 1u);
    return first;
}

// rest returns what is left of a fraction once it has chosen an edge. Its twin is device.Edge.Rest.
uint rest(uint edge, uint fraction, uint random) {
    uint shift = wordOf(edge, SHIFT);
    uint offset = (fraction - wordOf(edge, LIMIT)) << shift | random >> 1 >> (31u - shift);
    uint high, low;
    umulExtended(offset, wordOf(edge, SCALE), high, low);
    return high << 1;
}
