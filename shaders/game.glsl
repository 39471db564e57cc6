// The chaos game of affine maps in the plane, common to every stage.
// Its twin is render/internal/device/cpu/game.go.
//
// The host defines LANES, WARM_UP, START_BITS, and one of
//   MAPS_IN_REGISTERS n   n maps, chosen by a chain of selects
//   MAPS_IN_UNIFORM n     up to n maps, chosen by an alias table
//   MAPS_IN_TEXTURE       any number, likewise
//
// Sums and products are `precise`: never fused or reordered, so that every
// driver rounds as the CPU kernel does.

// Map is kernel.Map.
struct Map {
    vec4 linear;
    vec2 offset;
    uint limit;
    uint alias;
};

#if defined(MAPS_IN_REGISTERS)
layout(std140) uniform Maps { Map maps[MAPS_IN_REGISTERS]; };
#elif defined(MAPS_IN_UNIFORM)
layout(std140) uniform Maps { Map maps[MAPS_IN_UNIFORM]; };
uniform uint mapCount;

Map mapAt(uint n) { return maps[n]; }
#else
uniform usamplerBuffer maps;
uniform uint mapCount;

Map mapAt(uint n) {
    uvec4 rest = texelFetch(maps, int(n) * 2 + 1);
    return Map(uintBitsToFloat(texelFetch(maps, int(n) * 2)), uintBitsToFloat(rest.xy), rest.z, rest.w);
}
#endif

// starts holds points of the attractor, drawn from its measure.
uniform samplerBuffer starts;

struct Orbit {
    vec2 point;
    uint state;
    uint increment;
    uint choice;
};

#ifdef MAPS_IN_REGISTERS
Map held[MAPS_IN_REGISTERS];
#endif

vec2 affine(vec4 linear, vec2 offset, vec2 p) {
    precise vec2 q = (linear.xz * p.x + offset) + linear.yw * p.y;
    return q;
}

// advance applies one map, chosen at random.
void advance(inout Orbit o) {
    o.state = nextState(o.state, o.increment);
#ifdef MAPS_IN_REGISTERS
    vec4 linear = held[0].linear;
    vec2 offset = held[0].offset;
    o.choice = 0u;
    for (int n = 1; n < MAPS_IN_REGISTERS; n++) {
        bool reached = o.state >= held[n].limit;
        linear = reached ? held[n].linear : linear;
        offset = reached ? held[n].offset : offset;
        o.choice = reached ? uint(n) : o.choice;
    }
    o.point = affine(linear, offset, o.point);
#else
    uint column, height;
    umulExtended(o.state, mapCount, column, height);
    Map first = mapAt(column);
    o.choice = height < first.limit ? column : first.alias;
    Map chosen = mapAt(o.choice);
    o.point = affine(chosen.linear, chosen.offset, o.point);
#endif
}

// holdMaps must come before advance.
void holdMaps() {
#ifdef MAPS_IN_REGISTERS
    for (int n = 0; n < MAPS_IN_REGISTERS; n++) {
        held[n] = maps[n];
    }
#endif
}

// seedOrbit gives a lane its own random stream and a point of the attractor.
Orbit seedOrbit(uvec2 seed, uint lane) {
    holdMaps();
    Orbit o;
    uvec2 stream = streamOf(seed, lane);
    o.state = stream.x;
    o.increment = stream.y;
    o.point = texelFetch(starts, int(o.increment >> (32 - START_BITS))).xy;
    o.choice = 0u;
    return o;
}

// beginOrbit also plays the unplotted steps that part lanes with one start.
Orbit beginOrbit(Job job, uint lane) {
    Orbit o = seedOrbit(job.seed, lane);
    for (int i = 0; i < WARM_UP; i++) {
        advance(o);
    }
    return o;
}

// seen is where the orbit's point falls in the job's box, and its rank.
vec2 seen(Job job, Orbit o, out uint tag) {
    tag = job.tag;
    return affine(job.linear, job.offset, o.point);
}

// tint is the colour of a point of density.
uint tint(Job job, uint tag) { return job.tag; }
