// Puts a picture, a sprite or a round-ended line on the screen. Places are in
// pixels from the top left, and alpha is premultiplied.

uniform int screenHeight;
uniform bool dark;

// A picture's texture coordinate is place·view.xy + view.zw.
uniform sampler2D picture;
uniform vec4 view;
// fade takes a picture towards white. With cutOut set, its white is clear instead.
uniform float fade;
uniform bool cutOut;

// A line is drawn in place of a picture if its radius is not 0.
uniform vec4 ends;
uniform float radius;
uniform vec4 tint;

layout(location = 0) out vec4 colour;

void main() {
    vec2 place = vec2(gl_FragCoord.x, float(screenHeight) - gl_FragCoord.y);
    if (radius > 0.0) {
        vec2 along = ends.zw - ends.xy;
        float t = clamp(dot(place - ends.xy, along) / max(dot(along, along), 1e-9), 0.0, 1.0);
        colour = tint * clamp(radius + 0.5 - distance(place, ends.xy + t * along), 0.0, 1.0);
    } else {
        vec2 at = place * view.xy + view.zw;
        colour = all(equal(at, clamp(at, 0.0, 1.0))) ? textureLod(picture, at, 0.0) : vec4(1.0);
        colour = mix(colour, vec4(1.0), fade);
        if (cutOut) {
            colour -= min(colour.r, min(colour.g, colour.b));
        }
    }
    if (dark) {
        // Lightness is turned over, and hue kept.
        float most = max(colour.r, max(colour.g, colour.b));
        float least = min(colour.r, min(colour.g, colour.b));
        colour.rgb = 0.93 * (colour.rgb + colour.a - most - least) + 0.07 * colour.a;
    }
}
