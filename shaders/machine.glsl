// The game of a kernel.Machine. It offers the stages what game.glsl does, and its twin is
// render/internal/device/cpu/machine.go.
//
// The host defines DIM, DESCENTS and the *_TEXELS of each record; and as they apply HELD (the
// number of matrices that are kept in registers), FORMULAS, LONG_WORDS (over 32 bits), BACKWARD,
// NEWTON, SPACE and VALUED.
// Before this file it writes the code that depends on the system's shape:
//   holdNumbers(constants, matrices, rows)   reads what is kept in registers
//   startAt(texel, p), moveBy(edge, p), rowOf0(p) to rowOf4(p)
//   forward(n, p), first(n, p), improve(n, p, guess)

struct Orbit {
    real point[DIM];
    uint state;
    uint increment;
    bool lost;
};

// Where each table begins.
int nodesAt, edgesAt, startsAt, paletteAt;
uint startBits;

// The job's view: its node, the lengths of its two words, and the words.
uvec4 head, forwardWord, backwardWord;

#ifdef HELD
uvec2 heldEdges[HELD];
#endif

void hold(Job job) {
    uvec4 a = texelFetch(maps, 0);
    uvec4 b = texelFetch(maps, 1);
    nodesAt = int(a.x);
    edgesAt = int(a.y);
    startsAt = int(a.w);
    paletteAt = int(b.y);
    startBits = b.z;
    int view = int(b.x + job.view * uint(VIEW_TEXELS));
    head = texelFetch(maps, view);
    forwardWord = texelFetch(maps, view + 1);
    backwardWord = texelFetch(maps, view + 2);
    holdNumbers(2, int(a.z), view + 3);
#ifdef HELD
    for (int n = 0; n < HELD; n++) {
        heldEdges[n] = texelFetch(maps, edgesAt + n).xy;
    }
#endif
}

// choose returns one of a node's edges, by its alias table.
uint choose(uint node, inout Orbit o) {
    o.state = nextState(o.state, o.increment);
    uint column, height;
#ifdef HELD
    uvec2 run = uvec2(0, HELD);
    umulExtended(o.state, run.y, column, height);
    uvec2 entry = heldEdges[0];
    for (int n = 1; n < HELD; n++) {
        entry = column == uint(n) ? heldEdges[n] : entry;
    }
#else
    uvec2 run = texelFetch(maps, nodesAt + int(node)).xy;
    umulExtended(o.state, run.y, column, height);
    uvec2 entry = texelFetch(maps, edgesAt + int(run.x + column)).xy;
#endif
    return run.x + (height < entry.x ? column : entry.y);
}

void start(uint node, uint word, inout Orbit o) {
    startAt(startsAt + int(node << startBits | word >> (32u - startBits)) * POINT_TEXELS, o.point);
}

// follow applies an edge. A point outside a formula's domain stays, and is not plotted.
void follow(uint edge, inout Orbit o) {
#ifdef FORMULAS
#if DESCENTS > 0
    edge = texelFetch(maps, edgesAt + int(edge)).w;
#endif
    real2 q = forward(edge, real2(o.point[0], o.point[1]));
    o.lost = !(abs(q.x) + abs(q.y) < 1e30);
    o.point[0] = o.lost ? o.point[0] : q.x;
    o.point[1] = o.lost ? o.point[1] : q.y;
#else
    moveBy(edge, o.point);
#endif
}

void advance(inout Orbit o) {
#if DESCENTS == 0
    follow(choose(0u, o), o);
#else
    uint path[DESCENTS];
    uint node = head.x;
    for (int i = 0; i < DESCENTS; i++) {
        path[i] = choose(node, o);
        node = texelFetch(maps, edgesAt + int(path[i])).z;
    }
    o.state = nextState(o.state, o.increment);
    start(node, o.state, o);
    for (int i = DESCENTS - 1; i >= 0; i--) {
        follow(path[i], o);
    }
#endif
}

Orbit beginOrbit(Job job, uint lane) {
    hold(job);
    Orbit o;
    uvec2 stream = streamOf(job.seed, lane);
    o.state = stream.x;
    o.increment = stream.y;
    o.lost = false;
    start(0u, o.increment, o);
#if DESCENTS == 0
    for (int i = 0; i < WARM_UP; i++) {
        advance(o);
    }
#endif
    return o;
}

#ifdef FORMULAS
// take removes the lowest symbol of a word.
uint take(inout uvec4 word) {
    uint symbol = word.x & ((1u << SYMBOL_BITS) - 1u);
#ifdef LONG_WORDS
    word = word >> SYMBOL_BITS | uvec4(word.yzw, 0u) << (32 - SYMBOL_BITS);
#else
    word.x >>= SYMBOL_BITS;
#endif
    return symbol;
}

#ifdef BACKWARD
real2 backward(uint n, real2 p) {
    real2 guess = first(n, p);
#ifdef NEWTON
    real2 moved = real2(0.0);
    for (int i = 0; i < NEWTON; i++) {
        real2 next = improve(n, p, guess);
        moved = abs(next - guess);
        guess = next;
    }
    guess = moved.x + moved.y <= NEWTON_TOLERANCE * (1.0 + abs(guess.x) + abs(guess.y)) ? guess : real2(NOTHING);
#endif
    return guess;
}
#endif
#endif

// seen is where the orbit's point falls in the job's box, and its rank or shade.
vec2 seen(Job job, Orbit o, out uint tag) {
    real p[DIM] = o.point;
    bool shown = !o.lost;
#ifdef FORMULAS
    real2 at = real2(p[0], p[1]);
    // These loops test at their ends. llvmpipe runs the rest of a body, to no effect, after a
    // test that fails, and here that would be one more map for every point.
    if (head.y > 0u) {
        uvec4 word = forwardWord;
        uint left = head.y;
        do {
            at = forward(take(word), at);
        } while (--left > 0u);
    }
#ifdef BACKWARD
    if (head.z > 0u) {
        uvec4 word = backwardWord;
        uint left = head.z;
        do {
            at = backward(take(word), at);
        } while (--left > 0u);
    }
#endif
    p[0] = at.x;
    p[1] = at.y;
#endif
    vec2 q = vec2(rowOf0(p), rowOf1(p));
    tag = job.tag;
#ifdef VALUED
    tag = uint(clamp(float(rowOf2(p)), 0.0, float((1 << SHADE_BITS) - 1)));
#endif
#ifdef SPACE
    float w = float(rowOf3(p));
    float depth = float(rowOf4(p));
    shown = shown && w > NEAREST && depth >= 0.0 && depth < float(1 << DEPTH_BITS);
    q /= w;
    tag = uint(max(depth, 0.0)) << SHADE_BITS | tag & uint((1 << SHADE_BITS) - 1);
#endif
    return shown ? q : vec2(-1.0);
}

// tint is the colour of a point of density.
uint tint(Job job, uint tag) {
#ifdef VALUED
    return texelFetch(maps, paletteAt + int(tag & uint((1 << SHADE_BITS) - 1))).x;
#else
    return job.tag;
#endif
}
