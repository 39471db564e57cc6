// One step of the chaos game for each vertex. Transform feedback carries the
// orbit to the next draw, so a point costs one step, as in a compute shader.

layout(location = 0) in vec2 point;
layout(location = 1) in uvec2 stream;

// The outputs are gpu.orbit.
out vec2 nextPoint;
flat out uvec2 nextStream;

uniform uint stepsDone;
uniform bool ink;

void main() {
    Job job = jobAt(gl_VertexID / LANES);
    uint lane = uint(gl_VertexID % LANES);
    Orbit o = Orbit(point, stream.x, stream.y, 0u);
    holdMaps();
    if (stepsDone == 0u) {
        o = beginOrbit(job, lane);
    }
    advance(o);
    nextPoint = o.point;
    nextStream = uvec2(o.state, o.increment);

    vec2 q = affine(job.linear, job.offset, o.point);
    bool shown = stepsDone < share(job.points, lane) && inBox(q, vec2(job.size));
    if (ink) {
        mark(shown, job.tag, job.origin + ivec2(q));
    } else {
        amount = 1.0;
        plot(shown, job.origin + ivec2(q));
    }
}
