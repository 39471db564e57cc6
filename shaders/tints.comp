// private.comp for points that have colours of their own. Their sums would not fit in shared
// memory, so each invocation adds its own to the accumulator.

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    // Nothing is shared. But llvmpipe compiles a shader with a barrier as a coroutine, and that
    // takes a sixth of the time with so long an array.
    barrier();
    uint mine[4 * (TINTED_PATCH * TINTED_PATCH + 1)];
    for (uint i = 0u; i <= 4u * areaOf(job); i += 4u) {
        mine[i] = mine[i + 1u] = mine[i + 2u] = mine[i + 3u] = 0u;
    }
    uint done = 0u;
    for (uint lane = gl_LocalInvocationIndex; lane < uint(LANES); lane += uint(INVOCATIONS)) {
        Orbit o = beginOrbit(job, lane);
        for (uint last = done + share(job.points, lane); done < last; done++) {
            advance(o);
            uint tag;
            uint at = 4u * placeOf(job, o, tag);
            uvec4 sums = sumsOf(tint(job, tag));
            mine[at]++;
            mine[at + 1u] += sums.y;
            mine[at + 2u] += sums.z;
            mine[at + 3u] += sums.w;
        }
    }
    uint width = uint(job.size.x);
    uint lost = mine[4u * areaOf(job)];
    for (uint i = 0u; i < areaOf(job); i++) {
        uvec4 sums = uvec4(mine[4u * i], mine[4u * i + 1u], mine[4u * i + 2u], mine[4u * i + 3u]);
        if (sums.x != 0u) {
            lost += deposit(job.origin + ivec2(i % width, i / width), sums);
        }
    }
    atomicAdd(played, done);
    atomicAdd(missed, lost);
}
