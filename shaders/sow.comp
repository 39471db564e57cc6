// Sows the lanes from firstLane up to endLane, each to its end.

layout(local_size_x = INVOCATIONS) in;

layout(std430, binding = 0) writeonly buffer Points { vec4 points[]; };

uniform uint firstLane;
uniform uint endLane;

void main() {
    uint number = firstLane + gl_GlobalInvocationID.x;
    if (number >= endLane) {
        return;
    }
    findLane(number);
    decode();
    uint index = lane;
    do {
        vec4 point[QUADS];
        sow(point);
        for (int q = 0; q < QUADS; q++) {
            points[int(cloud.first + index) * QUADS + q] = point[q];
        }
        chooseStep();
        index += cloud.lanes;
    } while (index < cloud.count);
}
