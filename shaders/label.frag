// Puts what is not white in a sprite on the screen, as if it lay behind the picture.

// sprites has a texel for each pixel of the window.
uniform sampler2D sprites;

layout(location = 0) out vec4 colour;

void main() {
    vec2 place = placeOfFragment();
    vec4 sprite = texelFetch(sprites, ivec2(place), 0);
    colour = themed((sprite - whiteIn(sprite)) * whiteIn(pictureAt(place)));
}
