// Ink by the chaos game.

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    uint lane = gl_LocalInvocationIndex;
    Orbit o = beginOrbit(job.seed, lane);
    vec2 size = vec2(job.size);
    uint steps = share(job.points, lane);
    uint done = 0u;
    for (; done < steps; done++) {
        advance(o);
        vec2 q = affine(job.linear, job.offset, o.point);
        if (inBox(q, size)) {
            mark(job.tag, job.origin + ivec2(q));
        }
    }
    atomicAdd(played, done);
}
