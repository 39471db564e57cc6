// The narrow rectangle around a line, so that a slanting line costs only its own pixels.

uniform ivec2 screenSize;
uniform vec4 ends;
uniform float radius;

void main() {
    vec2 along = ends.zw - ends.xy;
    along = length(along) > 1e-3 ? normalize(along) : vec2(1.0, 0.0);
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    vec2 outward = (2.0 * corner - 1.0) * (radius + 1.0);
    vec2 place = mix(ends.xy, ends.zw, corner.x) + outward.x * along + outward.y * vec2(-along.y, along.x);
    gl_Position = vec4((2.0 * place / vec2(screenSize) - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
