// What the compute stages that splat have in common: the accumulator, and the report to the host.

layout(local_size_x = INVOCATIONS) in;

layout(std430, binding = 1) buffer Words { uint words[]; };

// Tally begins with the Go struct tally. Each carry is a pixel times 16, plus a bit for each of
// its words that has wrapped.
layout(std430, binding = 2) buffer Tally {
    uint played;
    uint landed;
    uint carried;
    uint carries[];
};

// tileWidth is in cells for ink, and in pixels for density.
uniform int tileWidth;
// tasks is the number of spans in the dispatch, or of runs if the stage counts in patches.
uniform int tasks;
