// Puts a picture on the screen.

// fade takes it towards white. With cutOut set, its white is clear instead.
uniform float fade;
uniform bool cutOut;

layout(location = 0) out vec4 colour;

void main() {
    vec4 faded = mix(pictureAt(placeOfFragment()), vec4(1.0), fade);
    colour = themed(cutOut ? faded - whiteIn(faded) : faded);
}
