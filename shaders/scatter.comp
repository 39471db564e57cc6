// Density for a job too large for shared memory, or whose points have colours of
// their own: each goes straight to the accumulator.

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    uint lane = gl_LocalInvocationIndex;
    Orbit o = beginOrbit(job, lane);
    vec2 size = vec2(job.size);
    uint steps = share(job.points, lane);
    uint done = 0u;
    uint lost = 0u;
    for (; done < steps; done++) {
        advance(o);
        uint tag;
        vec2 q = seen(job, o, tag);
        if (inBox(q, size)) {
            lost += deposit(job.origin + ivec2(q), sumsOf(tint(job, tag)));
        } else {
            lost++;
        }
    }
    atomicAdd(played, done);
    atomicAdd(missed, lost);
}
