// A colour with a highlight.
#include "surface.glsl"

struct Surface {
    vec3 base, n, to_eye;
};

Surface surface_of(vec3 base) {
    return Surface(base, facing(normalize(normal)), toward_eye());
}

vec3 surroundings(Surface s) {
    return s.base * ambient_from(s.n);
}

vec3 reflected(Surface s, vec3 to_light) {
    // Schlick's stand-in for a power: c / (k - k c + c) falls off much as c to the k does.
    float c = max(dot(s.n, normalize(to_light + s.to_eye + 1e-6)), 0.0), k = 8.0 + 40.0 * shine;
    float falloff = min(c / (k - k * c + c), 1.0);
    float highlight = shine * falloff * falloff * falloff;
    return (s.base + 0.6 * highlight) * max(dot(s.n, to_light), 0.0);
}
