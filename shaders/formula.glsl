// The functions of formulas. GLSL's own may be coarse: its sine has 11 good bits, and those only
// within ±π. GLSL promises no NaN, so the code that calls these tests their domains.

const int TERMS = 5;
const float PI_HIGH = 3.140625, PI_LOW = 9.67653589793e-4, PI = PI_HIGH + PI_LOW;
const float LN2_HIGH = 0.693359375, LN2_LOW = -2.12194440e-4;
const float LARGEST_LOG = 87.0;

// wave is the sine of x - turns·π, which must lie within ±π/2, with its sign changed if k is odd.
float wave(float x, float turns, float k) {
    precise float r = (x - turns * PI_HIGH) - turns * PI_LOW;
    float square = r * r;
    // The series' terms go in pairs, which halves the chain of products that wait for each other.
    float sum = 1.0 / 362880.0 - square * (1.0 / 39916800.0);
    sum = (1.0 / 120.0 - square * (1.0 / 5040.0)) + sum * (square * square);
    sum = (1.0 - square * (1.0 / 6.0)) + sum * (square * square);
    return (floor(0.5 * k) == 0.5 * k ? r : -r) * sum;
}

float sinOf(float x) {
    float k = roundEven(x * (1.0 / PI));
    return wave(x, k, k);
}

float cosOf(float x) {
    float k = floor(x * (1.0 / PI)) + 1.0;
    return wave(x, k - 0.5, k);
}

float tanOf(float x) { return sinOf(x) / cosOf(x); }

float absOf(float x) { return abs(x); }

float sqrtOf(float x) { return sqrt(max(x, 0.0)); }

// expOf stops growing at about 6e37, which is past any value that a map may have.
float expOf(float x) {
    float held = clamp(x, -LARGEST_LOG, LARGEST_LOG);
    float k = floor(held * (1.0 / (LN2_HIGH + LN2_LOW)) + 0.5);
    precise float r = (held - k * LN2_HIGH) - k * LN2_LOW;
    float sum = 1.0;
    for (int n = TERMS + 2; n > 0; n--) {
        sum = 1.0 + sum * r * (1.0 / float(n));
    }
    return x < -LARGEST_LOG ? 0.0 : ldexp(sum, int(k));
}

// oddSeries is x + sense·x³/3 + x⁵/5 + …, for |x| up to 0.2.
float oddSeries(float x, float sense) {
    float sum = 0.0;
    for (int n = TERMS; n >= 0; n--) {
        sum = 1.0 / float(2 * n + 1) + sum * (sense * x * x);
    }
    return x * sum;
}

float logOf(float x) {
    int power;
    float m = frexp(x, power);
    float k = float(power) - (m < 0.7071 ? 1.0 : 0.0);
    m = m < 0.7071 ? 2.0 * m : m;
    return k * LN2_HIGH + (k * LN2_LOW + 2.0 * oddSeries((m - 1.0) / (m + 1.0), 1.0));
}

float atanOf(float x) {
    float t = abs(x) > 1.0 ? 1.0 / x : x;
    t /= 1.0 + sqrt(1.0 + t * t);
    t /= 1.0 + sqrt(1.0 + t * t);
    float angle = 4.0 * oddSeries(t, -1.0);
    return abs(x) > 1.0 ? sign(x) * 0.5 * PI - angle : angle;
}

float asinOf(float x) { return 2.0 * atanOf(x / (1.0 + sqrtOf((1.0 - x) * (1.0 + x)))); }

float acosOf(float x) { return 0.5 * PI - asinOf(x); }

float sinhOf(float x) { return 0.5 * (expOf(x) - expOf(-x)); }

float coshOf(float x) { return 0.5 * (expOf(x) + expOf(-x)); }

float tanhOf(float x) {
    float small = expOf(-2.0 * abs(x));
    return sign(x) * (1.0 - small) / (1.0 + small);
}

// hasPower is whether power has a value.
bool hasPower(float base, float exponent) {
    return base > 0.0 || (base == 0.0 ? exponent >= 0.0 : exponent == floor(exponent));
}

// power takes a negative base to a whole exponent, which pow leaves undefined.
float power(float base, float exponent) {
    if (base == 0.0) {
        return exponent == 0.0 ? 1.0 : 0.0;
    }
    float size = expOf(exponent * logOf(abs(base)));
    bool odd = floor(0.5 * exponent) != 0.5 * exponent;
    return base < 0.0 && odd ? -size : size;
}
