// orbit.vert for a kernel.Machine, whose point takes up to 16 words.

layout(location = 0) in uvec2 stream;
layout(location = 1) in uvec4 point[4];

// The outputs are gpu.machineOrbit.
flat out uvec2 nextStream;
flat out uvec4 nextPoint[4];

uniform uint stepsDone;
uniform bool ink;

// channel is 0 to count points, or 1 to 3 to sum the red, green or blue of their tints.
uniform int channel;

void main() {
    Job job = jobAt(gl_VertexID / LANES);
    uint lane = uint(gl_VertexID % LANES);
    Orbit o;
    if (stepsDone == 0u) {
        o = beginOrbit(job, lane);
    } else {
        hold(job);
        restore(point, o.point);
        o.state = stream.x;
        o.increment = stream.y;
        o.lost = false;
    }
    advance(o);
    save(o.point, nextPoint);
    nextStream = uvec2(o.state, o.increment);

    uint tag;
    vec2 q = seen(job, o, tag);
    bool shown = stepsDone < share(job.points, lane) && inBox(q, vec2(job.size));
    if (ink) {
        mark(shown, tag, job.origin + ivec2(q));
    } else {
        amount = channel == 0 ? 1.0 : float(tint(job, tag) >> (24 - 8 * channel) & 255u);
        plot(shown, job.origin + ivec2(q));
    }
}
