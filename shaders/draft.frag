// Paints ink quickly: a texel for each cell, with no smoothing.

uniform int reach;

layout(location = 0) out vec4 colour;

void main() {
    ivec2 cell = ivec2(gl_FragCoord.xy);
    uint key = keyAt(cell + 2 * reach);
    colour = key == BLANK ? vec4(1.0) : vec4(vec3(colourAt(byRow ? cell.y >> 1 : int(key >> 4))) / 255.0, 1.0);
}
