// Hands a vertex's amounts to the blender.

flat in vec4 amounts[SURFACES];

layout(location = 0) out vec4 blended[SURFACES];

void main() {
    blended[0] = amounts[0];
#if SURFACES == 2
    blended[1] = amounts[1];
#endif
}
