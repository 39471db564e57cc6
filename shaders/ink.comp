// Ink by the chaos game.

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    uint lane = gl_LocalInvocationIndex;
    Orbit o = beginOrbit(job, lane);
    vec2 size = vec2(job.size);
    uint steps = share(job.points, lane);
    uint done = 0u;
    for (; done < steps; done++) {
        advance(o);
        uint tag;
        vec2 q = seen(job, o, tag);
        if (inBox(q, size)) {
            mark(tag, job.origin + ivec2(q));
        }
    }
    atomicAdd(played, done);
}
