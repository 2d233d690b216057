// Core OpenGL has no wide lines, so each segment is a rectangle that faces the screen.
PASS vec4 tint;

#ifdef VERTEX
layout(location = 0) in vec2 corner;  // of the unit square
layout(location = 1) in vec4 in_start;  // w: the width in pixels
layout(location = 2) in vec4 in_end;
layout(location = 3) in vec4 in_color;

// `p`, slid toward `other` until it is in front of the near plane.
vec4 clipped(vec4 p, vec4 other) {
    float here = p.z + p.w, there = other.z + other.w;
    return here < 0.0 && there > 0.0 ? mix(p, other, here / (here - there)) : p;
}

void main() {
    vec4 start = view_projection * vec4(in_start.xyz, 1.0), end = view_projection * vec4(in_end.xyz, 1.0);
    vec4 a = clipped(start, end), b = clipped(end, start);
    vec2 along = normalize((b.xy / b.w - a.xy / a.w) * screen.xy + 1e-9);
    gl_Position = corner.x > 0.0 ? b : a;
    gl_Position.xy += vec2(-along.y, along.x) * (2.0 * corner.y - 1.0) * in_start.w / screen.xy * gl_Position.w;
    tint = in_color;
}

#else
void main() {
    result = tint;
}
#endif
