// Density for a job whose box fits in shared memory. Workgroups contend for the
// accumulator once a pixel, not once a point, and colour costs nothing a point.

// The word after the box's last counts the points that miss it: a select is
// cheaper than a branch.
shared uint counted[PATCH * PATCH + 1];

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    uint lane = gl_LocalInvocationIndex;
    uint width = uint(job.size.x);
    uint area = width * uint(job.size.y);
    for (uint i = lane; i <= area; i += uint(LANES)) {
        counted[i] = 0u;
    }
    memoryBarrierShared();
    barrier();

    Orbit o = beginOrbit(job.seed, lane);
    vec2 size = vec2(job.size);
    uint steps = share(job.points, lane);
    uint done = 0u;
    for (; done < steps; done++) {
        advance(o);
        vec2 q = affine(job.linear, job.offset, o.point);
        ivec2 p = ivec2(q);
        atomicAdd(counted[inBox(q, size) ? uint(p.y) * width + uint(p.x) : area], 1u);
    }
    memoryBarrierShared();
    barrier();

    uint lost = lane == 0u ? counted[area] : 0u;
    for (uint i = lane; i < area; i += uint(LANES)) {
        uint points = counted[i];
        if (points != 0u) {
            lost += deposit(job.origin + ivec2(i % width, i / width), points, job.tag);
        }
    }
    atomicAdd(played, done);
    if (lost != 0u) {
        atomicAdd(missed, lost);
    }
}
