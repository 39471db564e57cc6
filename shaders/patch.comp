// Density on a GPU. A workgroup counts one run in shared memory, so that workgroups contend for
// the accumulator once a pixel, not once a point, and colour costs nothing a point.

shared uint counted[PATCH_PIXELS];

void main() {
    ivec2 run = texelFetch(runs, int(gl_WorkGroupID.x)).xy;
    int lane = int(gl_LocalInvocationIndex);
    loadSpan(run.x);
    int area = span.size.x * span.size.y;
    for (int i = lane; i < area; i += INVOCATIONS) {
        counted[i] = 0u;
    }
    memoryBarrierShared();
    barrier();

    uint done = 0u;
    for (int s = run.x; s < run.y; s++) {
        loadSpan(s);
        for (int quartet = firstQuartet() + lane; quartet < endQuartet(); quartet += INVOCATIONS) {
            loadQuartet(quartet);
            for (int member = 0; member < 4; member++) {
                Hit hit = project(member);
                if (hit.inside) {
                    atomicAdd(counted[hit.place.y * span.size.x + hit.place.x], 1u);
                }
                done += isOwn(member) ? 1u : 0u;
            }
        }
    }
    memoryBarrierShared();
    barrier();

    uint inside = 0u;
    for (int i = lane; i < area; i += INVOCATIONS) {
        if (counted[i] != 0u) {
            deposit(placeOf(i), counted[i] * sumsOf(span.tag));
            inside += counted[i];
        }
    }
    atomicAdd(played, done);
    atomicAdd(landed, inside);
}
