// The density accumulator: CHANNELS words a pixel, the count and then, if there
// are four, the sums of red, green and blue.

// runs has the first span of each run, and the span after its last. The spans of a run have the
// same box and colour, and so can share a patch of counters.
uniform isamplerBuffer runs;

// A pixel of a patch has a count and, if the points are tinted, their sums of red, green and blue.
const int WORDS = TINTED == 1 ? 4 : 1;

// deposit adds to a pixel of the span's box. It lists the words that wrap, so that the host can
// restore their high parts.
void deposit(ivec2 place, uvec4 sums) {
    int pixel = (span.corner.y + place.y) * tileWidth + span.corner.x + place.x;
    uint wrapped = 0u;
    for (int channel = 0; channel < CHANNELS; channel++) {
        uint before = atomicAdd(words[pixel * CHANNELS + channel], sums[channel]);
        wrapped |= before > ~sums[channel] ? 1u << channel : 0u;
    }
    if (wrapped != 0u) {
        carries[atomicAdd(carried, 1u)] = uint(pixel) << 4 | wrapped;
    }
}

// placeOf is the place in the span's box of a patch's counter.
ivec2 placeOf(int counter) {
    // A division of integers is slow, and this is exact for any patch.
    int row = int((float(counter) + 0.5) / float(span.size.x));
    return ivec2(counter - row * span.size.x, row);
}
