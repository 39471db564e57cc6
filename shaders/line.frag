// Puts a line with round ends on the screen.

uniform vec4 ends;
uniform float radius;
uniform vec4 tint;
// With behind set, the line shows only through the picture's white.
uniform bool behind;

layout(location = 0) out vec4 colour;

void main() {
    vec2 place = placeOfFragment();
    vec2 along = ends.zw - ends.xy;
    float t = clamp(dot(place - ends.xy, along) / max(dot(along, along), 1e-9), 0.0, 1.0);
    float cover = clamp(radius + 0.5 - distance(place, ends.xy + t * along), 0.0, 1.0);
    colour = themed(tint * cover * (behind ? whiteIn(pictureAt(place)) : 1.0));
}
