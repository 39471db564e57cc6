// Density on a GPU. A workgroup counts one run in shared memory, so that workgroups contend for
// the accumulator once a pixel, not once a point.

shared uint counted[WORDS * PATCH_PIXELS];

void count(Hit hit) {
    if (!hit.inside) {
        return;
    }
    int at = hit.place.y * span.size.x + hit.place.x;
    uvec4 sums = sumsOf(colourOf(hit));
    for (int k = 0; k < WORDS; k++) {
        atomicAdd(counted[WORDS * at + k], sums[k]);
    }
}

void main() {
    ivec2 run = texelFetch(runs, int(gl_WorkGroupID.x)).xy;
    int lane = int(gl_LocalInvocationIndex);
    loadSpan(run.x);
    int area = span.size.x * span.size.y;
    for (int i = lane; i < WORDS * area; i += INVOCATIONS) {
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
                count(project(member));
                done += isOwn(member) ? 1u : 0u;
            }
        }
    }
    memoryBarrierShared();
    barrier();

    uint inside = 0u;
    for (int i = lane; i < area; i += INVOCATIONS) {
        uvec4 sums = counted[WORDS * i] * sumsOf(span.tag);
        for (int k = 1; k < WORDS; k++) {
            sums[k] = counted[WORDS * i + k];
        }
        if (sums.x != 0u) {
            deposit(placeOf(i), sums);
            inside += sums.x;
        }
    }
    atomicAdd(played, done);
    atomicAdd(landed, inside);
}
