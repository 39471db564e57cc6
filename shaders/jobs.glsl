// What the compute stages read and report. One workgroup plays one job.

layout(local_size_x = INVOCATIONS) in;

layout(std430, binding = 0) readonly buffer Jobs { Job jobs[]; };

// Tally is gpu.tally, and the list of the counters that have wrapped.
layout(std430, binding = 2) buffer Tally {
    uint played;
    uint missed;
    uint carried;
    uint carries[];
};
