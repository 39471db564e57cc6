// What the stages that draw in the window have in common. Places are in pixels from its top left
// corner, and alpha is premultiplied.

uniform ivec2 screenSize;
uniform bool dark;

// A place's coordinate in the picture is place·pictureView.xy + pictureView.zw.
uniform sampler2D picture;
uniform vec4 pictureView;

vec2 placeOfFragment() { return vec2(gl_FragCoord.x, float(screenSize.y) - gl_FragCoord.y); }

// pictureAt is white beyond the picture's edges.
vec4 pictureAt(vec2 place) {
    vec2 at = place * pictureView.xy + pictureView.zw;
    return all(equal(at, clamp(at, 0.0, 1.0))) ? textureLod(picture, at, 0.0) : vec4(1.0);
}

// whiteIn is how much of a colour is the white of the paper.
float whiteIn(vec4 colour) { return min(colour.r, min(colour.g, colour.b)); }

// themed turns lightness over, and keeps the hue, if the window is dark.
vec4 themed(vec4 colour) {
    float most = max(colour.r, max(colour.g, colour.b));
    vec3 turned = 0.93 * (colour.rgb + colour.a - most - whiteIn(colour)) + 0.07 * colour.a;
    return vec4(dark ? turned : colour.rgb, colour.a);
}
