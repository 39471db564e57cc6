// Density for a job whose box fits in shared memory.

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    uint lane = gl_LocalInvocationIndex;
    clearPatch(job);
    memoryBarrierShared();
    barrier();

    Orbit o = beginOrbit(job, lane);
    uint steps = share(job.points, lane);
    uint done = 0u;
    for (; done < steps; done++) {
        advance(o);
        uint tag;
        atomicAdd(counted[placeOf(job, o, tag)], 1u);
    }
    memoryBarrierShared();
    barrier();
    depositPatch(job, done);
}
