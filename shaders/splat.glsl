// Takes sown points through a piece's rows, for every stage that plots them. Its twin is
// render/internal/device/cpu/splat.go, and it rounds exactly as that does.
//
// A point has WIDTH coordinates. DEEP is device.Batch.Deep. TINTED is 1 if the points of density
// take their colours from the palette.

uniform usamplerBuffer spans;
// points has a plane for each coordinate, so a texel holds one coordinate of four points: a quartet.
uniform samplerBuffer points;
uniform int planeTexels;
uniform usamplerBuffer palette;

// A Span is some of a piece's points, with the piece's box clipped to the tile. Its twin is in
// render/internal/device/gl/span.go.
struct Span {
    // The box is at corner in the tile, and at low in the values of the rows.
    ivec2 corner, size, low;
    int first, count;
    uint tag;
};

const int HEAD_WORDS = 9;
const int ROW_X = 0, ROW_Y = 1, ROW_VALUE = 2, ROW_W = 3, ROW_DEPTH = 4;

Span span;
uvec4 record[SPAN_TEXELS];

void loadSpan(int index) {
    for (int i = 0; i < SPAN_TEXELS; i++) {
        record[i] = texelFetch(spans, index * SPAN_TEXELS + i);
    }
    ivec4 box = ivec4(record[0]);
    ivec4 rest = ivec4(record[1]);
    span = Span(box.xy, box.zw, rest.xy, rest.z, rest.w, record[2].x);
}

float factor(int row, int column) {
    int word = HEAD_WORDS + row * (WIDTH + 1) + column;
    return uintBitsToFloat(record[word / 4][word % 4]);
}

// The span's points are in the quartets from firstQuartet up to endQuartet.
int firstQuartet() { return span.first >> 2; }

int endQuartet() { return (span.first + span.count + 3) >> 2; }

// pointsBefore counts the span's points in the quartets before one.
uint pointsBefore(int quartet) { return uint(min(4 * quartet - span.first, span.count)); }

int loadedQuartet;
vec4 coordinates[WIDTH];

void loadQuartet(int quartet) {
    loadedQuartet = quartet;
    for (int k = 0; k < WIDTH; k++) {
        coordinates[k] = texelFetch(points, k * planeTexels + quartet);
    }
}

// isOwn reports whether a member of the quartet is one of the span's points.
bool isOwn(int member) { return uint(4 * loadedQuartet - span.first + member) < uint(span.count); }

float sumRow(int row, int member) {
    // A precise sum is never fused or reordered.
    precise float sum = factor(row, WIDTH);
    for (int k = 0; k < WIDTH; k++) {
        sum += factor(row, k) * coordinates[k][member];
    }
    return sum;
}

// A Hit is where a point falls.
struct Hit {
    bool inside;
    // place is measured from the corner of the span's box.
    ivec2 place;
    // tag is the span's if the batch is flat, and else the point's depth and shade.
    uint tag;
};

// project finds where a member of the quartet falls. One that is not the span's is never inside.
Hit project(int member) {
    precise vec2 q = vec2(sumRow(ROW_X, member), sumRow(ROW_Y, member));
    bool seen = isOwn(member);
    uint tag = span.tag;
#if DEEP
    float w = sumRow(ROW_W, member);
    float depth = sumRow(ROW_DEPTH, member);
    seen = seen && w > NEAREST && depth >= 0.0 && depth < float(1 << DEPTH_BITS);
    q /= max(w, NEAREST);
    int shade = int(clamp(sumRow(ROW_VALUE, member), 0.0, float(SHADES - 1))) & (SHADES - 1);
    tag = uint(int(depth) << SHADE_BITS | shade);
#endif
    seen = seen && all(greaterThanEqual(q, vec2(span.low))) && all(lessThan(q, vec2(span.low + span.size)));
    return Hit(seen, ivec2(q) - span.low, tag);
}

// projectPoint finds where one of the span's points falls.
Hit projectPoint(int index) {
    loadQuartet((span.first + index) >> 2);
    return project((span.first + index) & 3);
}

// sumsOf is what one point of a colour adds to a pixel: 1, red, green and blue.
uvec4 sumsOf(uint colour) { return uvec4(1u, uvec3(colour) >> uvec3(16, 8, 0) & 255u); }

// colourOf is the colour of a point of density.
uint colourOf(Hit hit) {
#if TINTED
    return texelFetch(palette, int(hit.tag) & (SHADES - 1)).x;
#else
    return span.tag;
#endif
}
