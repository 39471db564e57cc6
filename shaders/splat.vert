// Plots a point for each vertex, of a span for each instance. The blender keeps the least key of
// ink, or sums density.

// tileSize is in cells for ink, and in pixels for density.
uniform ivec2 tileSize;

// amounts go to the surfaces of the accumulator: two for colour, and else one.
flat out vec4 amounts[SURFACES];

void main() {
    loadSpan(gl_InstanceID);
    Hit hit = projectPoint(min(gl_VertexID, span.count - 1));
    ivec2 texel = span.corner + hit.place;
#if INK
    // Positive floats are in the order of their bits, so a key loses none of its own.
    amounts[0] = vec4(uintBitsToFloat(inkKey(hit.tag, texel) + KEY_BIAS));
    texel >>= 2;
#else
    // The high and low four bits of each colour are summed apart, so that floats stay exact for longer.
    uvec3 colour = sumsOf(colourOf(hit)).yzw;
    amounts[0] = vec4(1.0, colour >> 4);
#if SURFACES == 2
    amounts[1] = vec4(0.0, colour & 15u);
#endif
#endif
    // A vertex that plots nothing is put where it is clipped.
    bool shown = hit.inside && gl_VertexID < span.count;
    gl_Position = vec4(shown ? (vec2(texel) + 0.5) * 2.0 / vec2(tileSize) - 1.0 : vec2(-4.0), 0.0, 1.0);
}
