// Density on a software driver, where an atomic is a locked instruction and most of a point's
// cost. An invocation counts one run in an array of its own, which a GPU would spill to slow memory.

// A run has under 2^COUNT_BITS points. So a counter's first word has room for its own index above the count.
const int COUNT_BITS = 20;

#if TINTED
uvec4 counted[PATCH_PIXELS + 1];
#define COUNTER uvec4
#else
uint counted[PATCH_PIXELS + 1];
#define COUNTER uint
#endif

void count(Hit hit) {
    // A spare counter takes the points that miss: a select is cheaper than a branch.
    int at = hit.inside ? hit.place.y * span.size.x + hit.place.x : PATCH_PIXELS;
#if TINTED
    counted[at] += sumsOf(colourOf(hit));
#else
    counted[at]++;
#endif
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
        counted[i] = COUNTER(0u);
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

    // Move the counters that are in use to the front, so that no invocation idles while others deposit.
    int used = 0;
    for (int i = 0; i < area; i++) {
        COUNTER sums = counted[i];
        bool empty = uvec4(sums).x == 0u;
#if TINTED
        sums.x |= uint(i) << COUNT_BITS;
#else
        sums |= uint(i) << COUNT_BITS;
#endif
        counted[used] = sums;
        used += empty ? 0 : 1;
    }
    // llvmpipe does not keep the span of an invocation that left the loop before the others.
    loadSpan(run.x);
    uint inside = 0u;
    for (int i = 0; i < used; i++) {
        uvec4 sums = uvec4(counted[i]);
        int counter = int(sums.x >> COUNT_BITS);
        sums.x &= (1u << COUNT_BITS) - 1u;
#if !TINTED
        sums = sums.x * sumsOf(span.tag);
#endif
        deposit(placeOf(counter), sums);
        inside += sums.x;
    }
    atomicAdd(played, done);
    atomicAdd(landed, inside);
}
