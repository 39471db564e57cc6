// Ink along straight strokes. One invocation draws one.

layout(local_size_x = INVOCATIONS) in;

// Stroke is kernel.Stroke.
struct Stroke {
    ivec2 origin;
    ivec2 from;
    ivec2 stride;
    uint count;
    uint rank;
};

layout(std430, binding = 0) readonly buffer Strokes { Stroke strokes[]; };

uniform uint strokeCount;

void main() {
    if (gl_GlobalInvocationID.x >= strokeCount) {
        return;
    }
    Stroke s = strokes[gl_GlobalInvocationID.x];
    ivec2 at = s.from;
    for (uint i = 0u; i < s.count; i++) {
        mark(s.rank, s.origin + (at >> 16));
        at += s.stride;
    }
}
