// Density where a patch would not pay, or not fit. An invocation adds each point of one span
// straight to the accumulator.

void main() {
    if (int(gl_GlobalInvocationID.x) >= tasks) {
        return;
    }
    loadSpan(int(gl_GlobalInvocationID.x));
    uint inside = 0u;
    int quartet = firstQuartet();
    do {
        loadQuartet(quartet);
        for (int member = 0; member < 4; member++) {
            Hit hit = project(member);
            if (hit.inside) {
                deposit(hit.place, sumsOf(colourOf(hit)));
                inside++;
            }
        }
    } while (++quartet < endQuartet());
    atomicAdd(played, pointsBefore(quartet));
    atomicAdd(landed, inside);
}
