// Particles, as POINTS or QUADS, and the RIBBON of a line. Each carries how far through its colours it is.
uniform vec4 colors[8];  // sRGB, so that a fade looks even
uniform int last_color;
#ifdef RIBBON
PASS vec4 world_and_share;
#else
flat PASS vec4 tint;
#endif
#ifdef QUADS
PASS vec2 uv;
#endif

vec4 color_at(float share, vec3 world) {
    float place = clamp(share, 0.0, 1.0) * float(last_color);
    vec4 color = mix(colors[int(place)], colors[min(int(place) + 1, last_color)], fract(place));
    color.rgb = mix(color.rgb / 12.92, pow((color.rgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, color.rgb));
#ifdef FOGGY
    float haze = clamp((distance(world, eye.xyz) - fog_range.x) * fog_range.y, 0.0, 1.0);
#ifdef ADDITIVE
    color.a *= 1.0 - haze;  // adding the fog's colour would make it glow
#else
    color.rgb = mix(color.rgb, fog_color.rgb, haze);
#endif
#endif
    return color;
}

#ifdef VERTEX
#ifdef QUADS
layout(location = 0) in vec2 corner;  // of the unit square
layout(location = 1) in vec4 in_place;
#else
layout(location = 0) in vec4 in_place;  // w: the share of its life, or of the line
#endif
uniform float sizes[8];
uniform int last_size;
uniform float pixels_per_unit;  // where clip space's w is 1

void main() {
    gl_Position = view_projection * vec4(in_place.xyz, 1.0);
#ifdef RIBBON
    world_and_share = in_place;
#else
    float place = in_place.w * float(last_size);
    float size = mix(sizes[int(place)], sizes[min(int(place) + 1, last_size)], fract(place));
    // One smaller than this would flicker as it crossed pixels, so it stays this size and dims.
    float depth = max(gl_Position.w, 1e-9), wanted = size * pixels_per_unit / depth, pixels = max(wanted, 2.0);
    tint = color_at(in_place.w, in_place.xyz);
    tint.a *= wanted * wanted / (pixels * pixels);
#ifdef POINTS
    gl_PointSize = pixels;
#else
    uv = corner;
    gl_Position.xy += (2.0 * corner - 1.0) * pixels / screen.xy * depth;
#endif
#endif
}

#else
uniform sampler2D image;

// Alpha is multiplied in, as it is in the texture.
void main() {
#ifdef RIBBON
    vec4 tint = color_at(world_and_share.w, world_and_share.xyz), cover = vec4(1.0);
#else
#ifdef POINTS
    vec2 uv = vec2(gl_PointCoord.x, 1.0 - gl_PointCoord.y);
#endif
#ifdef TEXTURED
    vec4 cover = texture(image, uv);
#else
    vec4 cover = vec4(1.0 - smoothstep(0.1, 0.5, length(uv - 0.5)));
#endif
#endif
    result = vec4(tint.rgb, 1.0) * tint.a * cover;
#ifdef ADDITIVE
    result.a = 0.0;
#endif
}
#endif
