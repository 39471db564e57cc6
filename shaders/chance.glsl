// Random numbers. Their twins are in render/internal/device/sowing.go.

// A Stream is a lane's own random numbers.
struct Stream {
    uint state;
    uint increment;
};

uint scramble(uint x) {
    x = (x ^ (x >> 16)) * 0x85ebca6bu;
    x = (x ^ (x >> 13)) * 0xc2b2ae35u;
    return x ^ (x >> 16);
}

Stream streamOf(uint lane, uint seed) {
    uint state = scramble(seed + lane * 0x9e3779b9u);
    return Stream(state, scramble(~seed ^ state) | 1u);
}

// next returns a word whose high bits are the most random.
uint next(inout Stream stream) {
    stream.state = stream.state * 0x915f77f5u + stream.increment;
    return stream.state;
}

// stratum returns the lane's bits reversed, with Owen's scrambling.
uint stratum(uint lane, uint seed) {
    uint x = lane + seed;
    x ^= x * 0x6c50b47cu;
    x ^= x * 0xb82f1e52u;
    x ^= x * 0xc7afe638u;
    x ^= x * 0x8d22f6e6u;
    return bitfieldReverse(x);
}
