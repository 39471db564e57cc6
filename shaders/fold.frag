// Drains the vertex back end's float counts, all of one colour, into its totals.

uniform uvec4 factors;

layout(location = 0) out uvec4 sum;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    sum = texelFetch(totals, pixel, 0) + factors * uint(texelFetch(floats, pixel, 0).x);
}
