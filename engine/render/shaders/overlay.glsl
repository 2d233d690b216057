uniform vec4 rectangle;  // left, bottom, width and height in pixels
uniform vec4 picture;  // its width and height
uniform vec4 tint;
uniform vec4 plate;  // the corners' radius, the rim's lightness, the pixels over which the edge fades, and a ring's width
PASS vec2 uv;

#ifdef VERTEX
layout(location = 0) in vec2 corner;  // of the unit square

void main() {
    uv = corner;
#ifdef ROUNDED
    uv += (corner - 0.5) * plate.z / rectangle.zw;  // room to fade in
#endif
    gl_Position = vec4((rectangle.xy + uv * rectangle.zw) / picture.xy * 2.0 - 1.0, 0.0, 1.0);
}

#else
uniform sampler2D image;

void main() {
#if defined(TEXTURED)
    result = tint * texture(image, uv);
#elif defined(PREMULTIPLIED)
    vec4 texel = texture(image, uv);
    result = tint * vec4(texel.rgb / max(texel.a, 1e-4), texel.a);
#elif defined(DECODED)  // a camera's picture, which reads as linear light
    vec3 light = texture(image, uv).rgb;
    result = tint * vec4(mix(12.92 * light, 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, light)), 1.0);
#elif defined(ROUNDED)
    vec2 past = (abs(uv - 0.5) - 0.5) * rectangle.zw + plate.x;
    float outside = length(max(past, 0.0)) + min(max(past.x, past.y), 0.0) - plate.x;
    float rim = plate.y * clamp(outside + 1.5, 0.0, 1.0) * mix(0.4, 1.0, uv.y);  // as if lit from above
    result = vec4(mix(tint.rgb, vec3(1.0), rim), tint.a * (1.0 - smoothstep(-0.5, 0.5, outside / plate.z)));
    if (plate.w > 0.0) result.a *= smoothstep(-0.5, 0.5, outside + plate.w);
#else
    result = tint;
#endif
}
#endif
