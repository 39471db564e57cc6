// Plays the chaos game into clouds. An invocation is one lane, which sows one point or one orbit.
// Its twin is render/internal/device/cpu/sow.go, and with matrices it rounds exactly as that does.
//
// A state has DIM coordinates and a sown point has WIDTH, each kept four to a vector. If FORMULAS
// is 1, the host writes the function `formula` before this file.
//
// Loops test at their ends: llvmpipe runs a body once more, to no effect, after a test that fails.

uniform usamplerBuffer clouds;
uniform int cloudCount;
uniform samplerBuffer starts;
uniform uint startBits;
uniform uint budget;

// Cloud is device.Cloud, as packClouds lays it out.
struct Cloud {
    uint first, count, lanes;
    uint order, node, seed;
    int leadLength;
    uvec4 lead;
    vec3 frameU, frameV;
};

const int CLOUD_TEXELS = 5;

Cloud cloud;
uint lane;
Stream stream;
vec4 state[QUADS];
// defined is whether the last map had a value.
bool defined = true;
// The state has yet to be taken through the first `pending` edges of the address, from last to first.
uint address[MAX_STEPS];
int pending = 0;

// findLane sets the cloud and the lane, given a number that counts the lanes of all clouds.
void findLane(uint number) {
    int found = 0;
    for (int count = cloudCount; count > 1; count -= count / 2) {
        found += number >= texelFetch(clouds, (found + count / 2) * CLOUD_TEXELS).x ? count / 2 : 0;
    }
    int at = found * CLOUD_TEXELS;
    uvec4 place = texelFetch(clouds, at);
    uvec4 kind = texelFetch(clouds, at + 1);
    vec3 frameU = uintBitsToFloat(texelFetch(clouds, at + 3).xyz);
    vec3 frameV = uintBitsToFloat(texelFetch(clouds, at + 4).xyz);
    cloud = Cloud(place.y, place.z, place.w, kind.x, kind.y, kind.z, int(kind.w), texelFetch(clouds, at + 2), frameU, frameV);
    lane = number - place.x;
}

// decode reads the lane's address off its fraction, and sets the state to the start that it
// reaches. Its twin is device.Game.Decode.
void decode() {
    stream = streamOf(lane, cloud.seed);
    uint fraction = next(stream);
    if (cloud.order == STRATIFIED) {
        fraction = stratum(lane, cloud.seed);
    }
    uint node = cloud.node;
    for (uint spent = 0u; spent < budget && pending < MAX_STEPS && cloud.order != RULER; pending++) {
        uint edge = choose(node, fraction);
        address[pending] = edge;
        fraction = rest(edge, fraction, next(stream));
        node = wordOf(edge, SOURCE);
        spent += wordOf(edge, COST);
    }
    int start = int(node << startBits | fraction >> 1 >> (31u - startBits));
    for (int k = 0; k < 4 * QUADS; k++) {
        state[k / 4][k % 4] = k < DIM && cloud.order != RULER ? texelFetch(starts, start * DIM + k).x : 0.0;
    }
}

// chooseStep makes the address the next edge of an orbit.
void chooseStep() {
    address[0] = choose(cloud.node, next(stream));
    pending = 1;
}

#if FORMULAS
// apply leaves the point where it is if the edge's formula has no value there.
bool apply(uint edge, inout vec2 point) {
    vec2 image;
    bool valid = formula(wordOf(edge, FORMULA), point, image);
    valid = valid && abs(image.x) + abs(image.y) < 1e30;
    point = valid ? image : point;
    return valid;
}

void follow(uint edge) { defined = apply(edge, state[0].xy); }

// finish turns the state into u, v, 2u² − 1, uv and 2v² − 1.
void finish(out vec4 point[QUADS]) {
    vec2 p = state[0].xy;
    bool kept = defined;
    int left = cloud.leadLength;
    do {
        if (left > 0 && kept) {
            kept = apply(cloud.lead[left - 1], p);
        }
    } while (--left > 0);
    float u = dot(cloud.frameU, vec3(p, 1.0));
    float v = dot(cloud.frameV, vec3(p, 1.0));
    kept = kept && abs(u) + abs(v) < LOST;
    point[0] = kept ? vec4(u, v, 2.0 * u * u - 1.0, u * v) : vec4(LOST, LOST, 0.0, 0.0);
    point[1] = vec4(kept ? 2.0 * v * v - 1.0 : 0.0, 0.0, 0.0, 0.0);
}
#else
void follow(uint edge) {
    vec4 before[QUADS] = state;
    for (int row = 0; row < DIM; row++) {
        // A precise sum is never fused or reordered.
        precise float sum = entryOf(edge, row, DIM);
        for (int k = 0; k < DIM; k++) {
            sum += entryOf(edge, row, k) * before[k / 4][k % 4];
        }
        state[row / 4][row % 4] = sum;
    }
}

void finish(out vec4 point[QUADS]) { point = state; }
#endif

// sow takes the state through the address, and returns the point to be stored.
void sow(out vec4 point[QUADS]) {
    do {
        if (pending > 0) {
            follow(address[pending - 1]);
        }
    } while (--pending > 0);
    finish(point);
    if (cloud.order == RULER) {
        for (int q = 0; q < QUADS; q++) {
            point[q] = vec4(0.0);
        }
        point[0].x = float(lane);
    }
}
