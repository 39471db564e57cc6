// private.comp for points that have colours of their own. Their sums would not fit in shared
// memory, so each invocation adds its own to the accumulator.

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    // One array of vectors would take llvmpipe seconds to compile.
    const int size = PATCH * PATCH + 1;
    uint count[size], red[size], green[size], blue[size];
    for (uint i = 0u; i <= areaOf(job); i++) {
        count[i] = red[i] = green[i] = blue[i] = 0u;
    }
    uint done = 0u;
    for (uint lane = gl_LocalInvocationIndex; lane < uint(LANES); lane += uint(INVOCATIONS)) {
        Orbit o = beginOrbit(job, lane);
        for (uint last = done + share(job.points, lane); done < last; done++) {
            advance(o);
            uint tag;
            uint place = placeOf(job, o, tag);
            uvec4 sums = sumsOf(tint(job, tag));
            count[place]++;
            red[place] += sums.y;
            green[place] += sums.z;
            blue[place] += sums.w;
        }
    }
    uint width = uint(job.size.x);
    uint lost = count[areaOf(job)];
    for (uint i = 0u; i < areaOf(job); i++) {
        if (count[i] != 0u) {
            lost += deposit(job.origin + ivec2(i % width, i / width), uvec4(count[i], red[i], green[i], blue[i]));
        }
    }
    atomicAdd(played, done);
    atomicAdd(missed, lost);
}
