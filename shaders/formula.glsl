// The functions of formulas. GLSL's own have no double form, are undefined outside their
// domains, and may be coarse: its sine has 11 good bits, and those only within ±π. These give
// NaN outside a domain, as Go's do.

#ifdef DOUBLE
#define TERMS 11
#define PI_HIGH 3.14159262180328369140625LF
#define PI_LOW 3.178650954705639338e-8LF
#define LN2_HIGH 0.693147180369123816490LF
#define LN2_LOW 1.90821492927058770002e-10LF
#define LARGEST_LOG 708.0
#else
#define TERMS 5
#define PI_HIGH 3.140625
#define PI_LOW 9.67653589793e-4
#define LN2_HIGH 0.693359375
#define LN2_LOW -2.12194440e-4
#define LARGEST_LOG 87.0
#endif

const real ONE = real(1);
const real PI = PI_HIGH + PI_LOW;

// SINE[n] is 1/(2n + 1)!.
const real SINE[12] = real[12](
    real(1.0LF / 1.0LF), real(1.0LF / 6.0LF), real(1.0LF / 120.0LF), real(1.0LF / 5040.0LF),
    real(1.0LF / 362880.0LF), real(1.0LF / 39916800.0LF), real(1.0LF / 6227020800.0LF),
    real(1.0LF / 1307674368000.0LF), real(1.0LF / 355687428096000.0LF),
    real(1.0LF / 121645100408832000.0LF), real(1.0LF / 51090942171709440000.0LF),
    real(1.0LF / 25852016738884976640000.0LF));

// wave is the sine of x - turns·π, which must lie within ±π/2, with its sign changed if k is odd.
real wave(real x, real turns, real k) {
    precise real r = (x - turns * PI_HIGH) - turns * PI_LOW;
    real square = r * r;
    // Terms go in pairs, which halves the chain of products that wait for each other.
    real sum = SINE[TERMS - 1] - SINE[TERMS] * square;
    for (int n = TERMS - 3; n >= 0; n -= 2) {
        sum = (SINE[n] - SINE[n + 1] * square) + sum * (square * square);
    }
    return (floor(0.5 * k) == 0.5 * k ? r : -r) * sum;
}

real sinOf(real x) {
    real k = roundEven(x * (ONE / PI));
    return wave(x, k, k);
}

real cosOf(real x) {
    real k = floor(x * (ONE / PI)) + ONE;
    return wave(x, k - 0.5, k);
}

real tanOf(real x) { return sinOf(x) / cosOf(x); }

real absOf(real x) { return abs(x); }

real sqrtOf(real x) { return x >= 0.0 ? sqrt(x) : NOTHING; }

real expOf(real x) {
    real k = floor(clamp(x, real(-LARGEST_LOG), real(LARGEST_LOG)) * (ONE / (LN2_HIGH + LN2_LOW)) + 0.5);
    precise real r = (x - k * LN2_HIGH) - k * LN2_LOW;
    real sum = ONE;
    for (int n = TERMS + 2; n > 0; n--) {
        sum = ONE + sum * r * (ONE / real(n));
    }
    return x < -LARGEST_LOG ? real(0) : x <= LARGEST_LOG ? ldexp(sum, int(k)) : NOTHING;
}

// oddSeries is x + sense·x³/3 + x⁵/5 + …, for |x| up to 0.2.
real oddSeries(real x, real sense) {
    real sum = real(0);
    for (int n = TERMS; n >= 0; n--) {
        sum = ONE / real(2 * n + 1) + sum * (sense * x * x);
    }
    return x * sum;
}

real logOf(real x) {
    int power;
    real m = frexp(x, power);
    real k = real(power) - (m < 0.7071 ? ONE : real(0));
    m = m < 0.7071 ? 2.0 * m : m;
    return x > 0.0 ? k * LN2_HIGH + (k * LN2_LOW + 2.0 * oddSeries((m - ONE) / (m + ONE), ONE)) : NOTHING;
}

real atanOf(real x) {
    real t = abs(x) > ONE ? ONE / x : x;
    t /= ONE + sqrt(ONE + t * t);
    t /= ONE + sqrt(ONE + t * t);
    real angle = 4.0 * oddSeries(t, -ONE);
    return abs(x) > ONE ? sign(x) * 0.5 * PI - angle : angle;
}

real asinOf(real x) { return 2.0 * atanOf(x / (ONE + sqrtOf((ONE - x) * (ONE + x)))); }

real acosOf(real x) { return 0.5 * PI - asinOf(x); }

real sinhOf(real x) { return 0.5 * (expOf(x) - expOf(-x)); }

real coshOf(real x) { return 0.5 * (expOf(x) + expOf(-x)); }

real tanhOf(real x) {
    real small = expOf(-2.0 * abs(x));
    return sign(x) * (ONE - small) / (ONE + small);
}

// power takes a negative base to a whole exponent, which pow leaves undefined.
real power(real base, real exponent) {
    real size = expOf(exponent * logOf(abs(base)));
    real parity = exponent - 2.0 * floor(0.5 * exponent);
    real negative = parity == 0.0 ? size : parity == ONE ? -size : NOTHING;
    real ofZero = exponent > 0.0 ? real(0) : exponent == 0.0 ? ONE : NOTHING;
    return base == 0.0 ? ofZero : base < 0.0 ? negative : size;
}
