// Ink along straight strokes. Each stroke has 2^markBits vertices.

uniform int markBits;

void main() {
    int n = gl_VertexID >> markBits;
    int i = gl_VertexID - (n << markBits);
    ivec4 originAndFrom = ivec4(texelFetch(records, 2 * n));
    uvec4 rest = texelFetch(records, 2 * n + 1);
    ivec2 stride = ivec2(rest.xy);
    mark(uint(i) < rest.z, rest.w, originAndFrom.xy + ((originAndFrom.zw + i * stride) >> 16));
}
