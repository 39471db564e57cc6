// What every game needs: random streams, and a job's share of points for a lane.

uint scramble(uint x) {
    x = (x ^ (x >> 16)) * 0x85ebca6bu;
    x = (x ^ (x >> 13)) * 0xc2b2ae35u;
    return x ^ (x >> 16);
}

// streamOf gives a lane its own state and increment.
uvec2 streamOf(uvec2 seed, uint lane) {
    uint state = scramble(seed.x + lane * 0x9e3779b9u);
    return uvec2(state, scramble(seed.y ^ state) | 1u);
}

uint nextState(uint state, uint increment) { return state * 0x915f77f5u + increment; }

// share is how many of a job's points a lane plays.
uint share(uint points, uint lane) {
    return (points + uint(LANES - 1) - lane) / uint(LANES);
}

// inBox is false for NaN, so an orbit that has overflowed plots nothing.
bool inBox(vec2 q, vec2 size) {
    return all(greaterThanEqual(q, vec2(0.0))) && all(lessThan(q, size));
}
