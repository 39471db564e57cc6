// Ink: each cell keeps the least key to reach it. An invocation marks one span.

void main() {
    if (int(gl_GlobalInvocationID.x) >= tasks) {
        return;
    }
    loadSpan(int(gl_GlobalInvocationID.x));
    int quartet = firstQuartet();
    do {
        loadQuartet(quartet);
        for (int member = 0; member < 4; member++) {
            Hit hit = project(member);
            ivec2 node = span.corner + hit.place;
            int cell = (node.y >> 2) * tileWidth + (node.x >> 2);
            if (hit.inside) {
                atomicMin(words[cell], inkKey(hit.tag, node));
            }
        }
    } while (++quartet < endQuartet());
    atomicAdd(played, pointsBefore(quartet));
}
