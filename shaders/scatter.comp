// Density where a patch would not pay, or not fit. An invocation adds each point of one span
// straight to the accumulator.

void main() {
    if (int(gl_GlobalInvocationID.x) >= tasks) {
        return;
    }
    loadSpan(int(gl_GlobalInvocationID.x));
    int done = 0;
    uint inside = 0u;
    do {
        Hit hit = projectPoint(done);
        if (hit.inside) {
            deposit(hit.place, sumsOf(colourOf(hit)));
            inside++;
        }
    } while (++done < span.count);
    atomicAdd(played, uint(done));
    atomicAdd(landed, inside);
}
