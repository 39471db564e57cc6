// patch.comp for a software driver, where an atomic is a locked instruction and
// most of a point's cost. A few invocations take the lanes in turn, and each
// counts in an array of its own. On a GPU that array would spill to slow memory.

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    clearPatch(job);
    memoryBarrierShared();
    barrier();

    uint mine[PATCH * PATCH + 1];
    for (uint i = 0u; i <= areaOf(job); i++) {
        mine[i] = 0u;
    }
    uint done = 0u;
    for (uint lane = gl_LocalInvocationIndex; lane < uint(LANES); lane += uint(INVOCATIONS)) {
        Orbit o = beginOrbit(job, lane);
        for (uint last = done + share(job.points, lane); done < last; done++) {
            advance(o);
            uint tag;
            uint place = placeOf(job, o, tag);
            mine[place]++;
        }
    }
    for (uint i = 0u; i <= areaOf(job); i++) {
        if (mine[i] != 0u) {
            atomicAdd(counted[i], mine[i]);
        }
    }
    memoryBarrierShared();
    barrier();
    depositPatch(job, done);
}
