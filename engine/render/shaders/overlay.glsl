uniform vec4 rectangle;  // left, bottom, width and height in pixels
uniform vec4 tint;
PASS vec2 uv;

#ifdef VERTEX
layout(location = 0) in vec2 corner;  // of the unit square

void main() {
    uv = corner;
    gl_Position = vec4((rectangle.xy + uv * rectangle.zw) / screen.xy * 2.0 - 1.0, 0.0, 1.0);
}

#else
uniform sampler2D image;

void main() {
#ifdef TEXTURED
    result = tint * texture(image, uv);
#else
    result = tint;
#endif
}
#endif
