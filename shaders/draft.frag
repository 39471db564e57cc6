// Paints ink quickly: a texel for each cell, with no smoothing.

uniform int reach;

layout(location = 0) out vec4 colour;

void main() {
    ivec2 cell = ivec2(gl_FragCoord.xy);
    uint key = keyAt(cell + 2 * reach);
    vec3 ink = vec3(colourAt(byRow ? cell.y >> 1 : int(shadeOf(key >> 4)))) / 255.0;
    if (relief != 0u) {
        ink = mix(ink, vec3(1.0), float(haze(key >> (4 + SHADE_BITS))) / 256.0);
    }
    colour = key == BLANK ? vec4(1.0) : vec4(ink, 1.0);
}
