// Records orbits for the host to replay. Each vertex is one step of one orbit.

// The outputs are kernel.Step.
out vec2 position;
flat out uint choice;
flat out uint start;

void main() {
    int orbit = gl_VertexID / TRACE_STEPS;
    Job job = jobAt(orbit / LANES);
    Orbit o = seedOrbit(job.seed, uint(orbit % LANES));
    start = o.increment >> (32 - START_BITS);
    for (int i = gl_VertexID % TRACE_STEPS; i >= 0; i--) {
        advance(o);
    }
    position = affine(job.linear, job.offset, o.point);
    choice = o.choice;
    amount = 0.0;
    plot(false, ivec2(0));
}
