// The numbers of a machine: float, or double if DOUBLE is defined. Its tables are in one
// buffer, which render/internal/device/gl/machine.go packs.

uniform usamplerBuffer maps;

#ifdef DOUBLE
#define real double
#define real2 dvec2
#define NOTHING packDouble2x32(uvec2(0u, 0x7ff80000u))

// number reads the i-th of those that begin at a texel.
real number(int texel, int i) {
    uvec4 words = texelFetch(maps, texel + i / 2);
    return packDouble2x32(i % 2 == 0 ? words.xy : words.zw);
}
#else
#define real float
#define real2 vec2
#define NOTHING uintBitsToFloat(0x7fc00000u)

real number(int texel, int i) { return uintBitsToFloat(texelFetch(maps, texel + i / 4)[i % 4]); }
#endif
