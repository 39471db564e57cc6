// Sows one point for each lane. Transform feedback keeps the point, and carries the lane to the
// next draw, so that a step of an orbit costs one map.

// carried holds what the last draw kept for each lane: the stream, and then the state.
uniform usamplerBuffer carried;
uniform bool resume;
uniform uint firstLane;

out vec4 point[QUADS];
flat out uvec4 keptStream;
out vec4 keptState[QUADS];

void main() {
    findLane(firstLane + uint(gl_VertexID));
    if (resume) {
        int at = gl_VertexID * (1 + QUADS);
        uvec4 words = texelFetch(carried, at);
        stream = Stream(words.x, words.y);
        for (int q = 0; q < QUADS; q++) {
            state[q] = uintBitsToFloat(texelFetch(carried, at + 1 + q));
        }
        chooseStep();
    } else {
        decode();
    }
    sow(point);
    keptStream = uvec4(stream.state, stream.increment, 0u, 0u);
    keptState = state;
    gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
}
