// Records orbits and the choices behind them, for the host to replay.

// Step is kernel.Step.
struct Step {
    vec2 position;
    uint choice;
    uint start;
};

layout(std430, binding = 1) writeonly buffer Steps { Step steps[]; };

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    Orbit o = seedOrbit(job.seed, gl_LocalInvocationIndex);
    uint start = o.increment >> (32 - START_BITS);
    uint first = gl_GlobalInvocationID.x * uint(TRACE_STEPS);
    for (uint i = 0u; i < uint(TRACE_STEPS); i++) {
        advance(o);
        steps[first + i] = Step(affine(job.linear, job.offset, o.point), o.choice, start);
    }
}
