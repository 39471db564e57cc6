// Job is kernel.Job.
struct Job {
    vec4 linear;
    vec2 offset;
    ivec2 origin;
    ivec2 size;
    uvec2 seed;
    uint points;
    uint tag;
    uint view;
};
