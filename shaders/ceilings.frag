// Writes the greatest key in each block of cells. Its twin is Ceilings in
// render/internal/device/cpu/ink.go.

layout(location = 0) out uvec4 ceiling;

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * BLOCK;
    uint greatest = 0u;
    int y = 0;
    do {
        for (int x = 0; x < BLOCK; x++) {
            greatest = max(greatest, keyAt(min(corner + ivec2(x, y), tileSize - 1)));
        }
    } while (++y < BLOCK && greatest != BLANK);
    ceiling = uvec4(greatest);
}
