// Density for a job too large for shared memory: each point goes straight to
// the accumulator.

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    uint lane = gl_LocalInvocationIndex;
    Orbit o = beginOrbit(job.seed, lane);
    vec2 size = vec2(job.size);
    uint steps = share(job.points, lane);
    uint done = 0u;
    uint lost = 0u;
    for (; done < steps; done++) {
        advance(o);
        vec2 q = affine(job.linear, job.offset, o.point);
        if (inBox(q, size)) {
            lost += deposit(job.origin + ivec2(q), 1u, job.tag);
        } else {
            lost++;
        }
    }
    atomicAdd(played, done);
    atomicAdd(missed, lost);
}
