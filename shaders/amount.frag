// Hands a vertex's amount to the blender.

flat in float amount;

layout(location = 0) out vec4 blended;

void main() {
    blended = vec4(amount);
}
