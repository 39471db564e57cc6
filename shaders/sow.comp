// Sows the lanes from firstLane up to endLane, each to its end.

layout(local_size_x = INVOCATIONS) in;

// Coordinate k of point i is at k·planeSize + i.
layout(std430, binding = 0) writeonly buffer Points { float points[]; };
uniform uint planeSize;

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
        for (int k = 0; k < WIDTH; k++) {
            points[uint(k) * planeSize + cloud.first + index] = point[k / 4][k % 4];
        }
        chooseStep();
        index += cloud.lanes;
    } while (index < cloud.count);
}
