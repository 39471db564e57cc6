// A job's counters in shared memory. Workgroups then contend for the accumulator
// once a pixel, not once a point, and colour costs nothing a point.

// The word after the box's last counts the points that miss it: a select is
// cheaper than a branch.
shared uint counted[PATCH * PATCH + 1];

uint areaOf(Job job) { return uint(job.size.x * job.size.y); }

// placeOf is the counter for a point of the game.
uint placeOf(Job job, Orbit o, out uint tag) {
    vec2 q = seen(job, o, tag);
    ivec2 p = ivec2(q);
    return inBox(q, vec2(job.size)) ? uint(p.y * job.size.x + p.x) : areaOf(job);
}

// A barrier must follow clearPatch, and come before depositPatch.
void clearPatch(Job job) {
    for (uint i = gl_LocalInvocationIndex; i <= areaOf(job); i += uint(INVOCATIONS)) {
        counted[i] = 0u;
    }
}

void depositPatch(Job job, uint done) {
    uint width = uint(job.size.x);
    uint lost = gl_LocalInvocationIndex == 0u ? counted[areaOf(job)] : 0u;
    for (uint i = gl_LocalInvocationIndex; i < areaOf(job); i += uint(INVOCATIONS)) {
        uint points = counted[i];
        if (points != 0u) {
            lost += deposit(job.origin + ivec2(i % width, i / width), points * sumsOf(job.tag));
        }
    }
    atomicAdd(played, done);
    if (lost != 0u) {
        atomicAdd(missed, lost);
    }
}
