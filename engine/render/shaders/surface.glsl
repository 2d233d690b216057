// What plain.glsl and pbr.glsl share. Each gives lights.glsl a Surface, its surroundings and its reflected.
vec3 facing(vec3 n) {
#ifdef TWO_SIDED
    return gl_FrontFacing ? n : -n;
#else
    return n;
#endif
}

vec3 toward_eye() {
#ifdef ORTHOGRAPHIC
    return -eye_forward.xyz;
#else
    return normalize(eye.xyz - world);
#endif
}

// It is brighter from above and from one side, so that shaded faces still differ.
vec3 ambient_from(vec3 way) {
    return ambient.rgb * (1.0 + 0.3 * way.y + 0.1 * way.x);
}
