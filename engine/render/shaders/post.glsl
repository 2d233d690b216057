// What is done to a view's light once it is all drawn. Bloom SHRINKs what is bright, and GROWs it back.
PASS vec2 uv;

#ifdef VERTEX
layout(location = 0) in vec2 corner;  // of the unit square

void main() {
    uv = corner;
    gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);
}

#else
uniform sampler2D image, glow_map;
uniform vec4 grading;  // the exposure, and how much of the bloom is added

vec3 light_at(vec2 place) {
    return clamp(textureLod(image, place, 0.0).rgb, 0.0, BRIGHTEST);
}

float peak(vec3 color) {
    return max(color.r, max(color.g, color.b));
}

// What is over 0.8, with a soft start. It has a ceiling, or one glint would flash across the picture.
vec3 excess(vec3 color) {
    float over = max(peak(color) - 0.6, 0.0);
    return color * (min(over < 0.4 ? over * over / 0.8 : over - 0.2, 16.0) / max(peak(color), 1e-6));
}

// Khronos's PBR Neutral curve: colours below 0.76 keep their hue and strength.
vec3 neutral(vec3 color) {
    float least = min(color.r, min(color.g, color.b));
    color -= least < 0.08 ? least - 6.25 * least * least : 0.04;
    float top = max(peak(color), 0.76), rolled = 1.0 - 0.24 * 0.24 / (top - 0.52);
    return mix(vec3(rolled), color * (rolled / top), 1.0 / (0.15 * (top - rolled) + 1.0));
}

// Narkowicz's fit to the ACES film curve.
vec3 aces(vec3 color) {
    color *= 0.6;
    return color * (2.51 * color + 0.03) / (color * (2.43 * color + 0.59) + 0.14);
}

void main() {
    vec3 color = vec3(0.0);
#if defined(SHRINK) || defined(GROW)
    vec2 texel = 1.0 / vec2(textureSize(image, 0));
    for (int i = 0; i < 4; i++) {
        vec2 side = vec2(i & 1, i >> 1) * 2.0 - 1.0;
#if defined(BRIGHT_ONLY)
        color += excess(grading.x * light_at(uv + side * texel)) / 4.0;
#elif defined(SHRINK)
        color += light_at(uv + side * texel) / 4.0;
#else
        color += light_at(uv + 0.6 * side * texel) / 4.0;
#endif
    }
#else
    color = min(grading.x * light_at(uv), BRIGHTEST);
#ifdef BLOOM
    color += grading.y * textureLod(glow_map, uv, 0.0).rgb;
#endif
#if defined(NEUTRAL)
    color = neutral(color);
#elif defined(ACES)
    color = aces(color);
#endif
#endif
    result = vec4(color, 1.0);
}
#endif
