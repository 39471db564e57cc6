// Density on a software driver, where an atomic is a locked instruction and most of a point's
// cost. An invocation counts one run in an array of its own, which a GPU would spill to slow memory.

// A run has under 2^COUNT_BITS points. So a count's word has room for its own index above it.
const int COUNT_BITS = 20;

// llvmpipe's time to compile this grows as the square of the array's length.
uint counted[WORDS * (PATCH_PIXELS + 1)];

void count(Hit hit) {
    // A spare counter takes the points that miss: a select is cheaper than a branch.
    int at = hit.inside ? hit.place.y * span.size.x + hit.place.x : PATCH_PIXELS;
    uvec4 sums = sumsOf(colourOf(hit));
    for (int k = 0; k < WORDS; k++) {
        counted[WORDS * at + k] += sums[k];
    }
}

void main() {
    // Nothing is shared. But llvmpipe compiles a shader with a barrier as a coroutine, and that
    // takes a sixth of the time with so long an array.
    barrier();
    if (int(gl_GlobalInvocationID.x) >= tasks) {
        return;
    }
    ivec2 run = texelFetch(runs, int(gl_GlobalInvocationID.x)).xy;
    loadSpan(run.x);
    int area = span.size.x * span.size.y;
    for (int i = 0; i < area; i++) {
        for (int k = 0; k < WORDS; k++) {
            counted[WORDS * i + k] = 0u;
        }
    }

    uint done = 0u;
    int s = run.x;
    do {
        loadSpan(s);
        int quartet = firstQuartet();
        do {
            loadQuartet(quartet);
            // All four are projected before any is counted, so that their arithmetic overlaps.
            Hit hits[4] = Hit[](project(0), project(1), project(2), project(3));
            count(hits[0]);
            count(hits[1]);
            count(hits[2]);
            count(hits[3]);
        } while (++quartet < endQuartet());
        done += pointsBefore(quartet);
    } while (++s < run.y);

    // Move the counts that are in use to the front, so that no invocation idles while others deposit.
    int used = 0;
    for (int i = 0; i < area; i++) {
        uint points = counted[WORDS * i];
        counted[WORDS * used] = uint(i) << COUNT_BITS | points;
        used += points == 0u ? 0 : 1;
    }
    // llvmpipe does not keep the span of an invocation that left the loop before the others.
    loadSpan(run.x);
    uint inside = 0u;
    for (int i = 0; i < used; i++) {
        uint word = counted[WORDS * i];
        int counter = int(word >> COUNT_BITS);
        uvec4 sums = (word & ((1u << COUNT_BITS) - 1u)) * sumsOf(span.tag);
        for (int k = 1; k < WORDS; k++) {
            sums[k] = counted[WORDS * counter + k];
        }
        deposit(placeOf(counter), sums);
        inside += sums.x;
    }
    atomicAdd(played, done);
    atomicAdd(landed, inside);
}
