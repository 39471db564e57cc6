// Writes each pixel's level, from which the host fits the tone.

layout(location = 0) out uvec4 level;

void main() {
    level = uvec4(levelOf(countsAt(ivec2(gl_FragCoord.xy)).x));
}
