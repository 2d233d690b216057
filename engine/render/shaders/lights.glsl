// SUNS counts the suns. A few lamps are counted by BULBS and SPOTS, and all are tried at every pixel.
// With MANY_LAMPS, each pixel tries those that may reach it. lamps.py fills the block.
#if defined(MANY_LAMPS)
const int SLABS = 128;
layout(std140) uniform Lamps {
    vec4 grid_origin;  // w: how many lamps cast shadows; they come first
    vec4 grid_scale;
    vec4 shadow_views[12];  // right and the near plane; up and the strength; the tile, 1 for a cone, a texel's angle
    uvec4 slabs[3 * SLABS];  // the world in slices along x, then y, then z, with a bit for each lamp that reaches one
    vec4 lamps[3 * 128];
};
#elif BULBS + SPOTS > 0
layout(std140) uniform Lamps {
    vec4 lamps[3 * (BULBS + SPOTS)];  // position and range; colour and the edge's sharpness; direction and its cosine
};
#endif

// Four comparisons around a place in a map, each of which the hardware smooths.
float share_lit(sampler2DShadow map, vec3 p) {
    vec3 d = vec3(0.7 / vec2(textureSize(map, 0)), 0.0), e = vec3(d.x, -d.y, 0.0);
    return (textureLod(map, p + d, 0.0) + textureLod(map, p + e, 0.0) + textureLod(map, p - e, 0.0) + textureLod(map, p - d, 0.0)) / 4.0;
}

#ifdef SHADOWED
uniform sampler2DShadow shadow_map;

float sunlit(vec3 n) {
    // Stepping off the surface by a little more than a texel keeps it from shadowing itself.
    vec3 p = (shadow_matrix * vec4(world + (2.0 * n + suns[0].xyz) * screen.z, 1.0)).xyz * 0.5 + 0.5;
    if (any(greaterThan(abs(p.xy - 0.5), vec2(0.5)))) return 1.0;
    float lit = share_lit(shadow_map, vec3(p.xy, min(p.z, 0.9999)));
    return mix(lit, 1.0, smoothstep(screen.w - eye.w, screen.w, dot(world - eye.xyz, eye_forward.xyz)));
}
#endif

#ifdef LAMP_SHADOWS
uniform sampler2DShadow lamp_shadow_map;  // 6 tiles by 4; a lamp has 3 by 2 of them, as lamp_shadows.py lays them out

float lamplit(int i, vec3 n) {
    vec4 lamp = lamps[3 * i], right = shadow_views[3 * i], up = shadow_views[3 * i + 1], tile = shadow_views[3 * i + 2];
    vec3 d = world - lamp.xyz;
    d += (2.0 * n * length(d) - d) * tile.w;
    vec3 size = abs(d);
    float axis = size.x >= max(size.y, size.z) ? 0.0 : size.y >= size.z ? 1.0 : 2.0;
    vec3 seen = axis == 0.0 ? d.yzx : axis == 1.0 ? d.zxy : d;
    vec2 middle = vec2(axis, seen.z < 0.0 ? 1.0 : 0.0) + 0.5;
    seen = vec3(seen.xy * vec2(sign(seen.z), 1.0) * (0.5 * 0.98), abs(seen.z));
    if (tile.z > 0.0) {
        seen = vec3(dot(d, right.xyz), dot(d, up.xyz), dot(d, lamps[3 * i + 2].xyz));
        middle = vec2(1.0);
    }
    float ahead = max(seen.z, right.w), depth = lamp.w / (lamp.w - right.w) * (1.0 - right.w / ahead);
    vec2 place = (tile.xy + middle + clamp(seen.xy / ahead, -0.995, 0.995)) / vec2(6.0, 4.0);
    return mix(1.0, share_lit(lamp_shadow_map, vec3(place, min(depth, 1.0))), up.w);
}
#endif

#if defined(MANY_LAMPS) || BULBS + SPOTS > 0
vec3 lamplight(Surface s, int i, bool may_be_cone) {
    vec4 lamp = lamps[3 * i], color = lamps[3 * i + 1];
    vec3 offset = lamp.xyz - world;
    float span = max(length(offset), 1e-6), fade = max(1.0 - span / lamp.w, 0.0), inside = 1.0;
    if (may_be_cone) {
        vec4 cone = lamps[3 * i + 2];
        inside = smoothstep(0.0, 1.0, (dot(-offset / span, cone.xyz) - cone.w) * color.w);
    }
    return color.rgb * (fade * fade * inside) * reflected(s, offset / span);
}
#endif

#ifdef MANY_LAMPS
// Clears the lowest bit that is set, and says which it was. A power of two's logarithm is its float's exponent.
int take_first(inout uvec4 bits) {
    int word = bits.x != 0u ? 0 : bits.y != 0u ? 1 : bits.z != 0u ? 2 : 3;
    uint chosen = word == 0 ? bits.x : word == 1 ? bits.y : word == 2 ? bits.z : bits.w;
    uint lowest = chosen & (~chosen + 1u);
    bits ^= uvec4(equal(ivec4(word), ivec4(0, 1, 2, 3))) * lowest;
    return 32 * word + int(floatBitsToUint(float(lowest)) >> 23) - 127;
}

vec3 from_many_lamps(Surface s, vec3 n) {
    ivec3 slab = ivec3(clamp((world - grid_origin.xyz) * grid_scale.xyz, 0.0, float(SLABS - 1)));
    uvec4 near = slabs[slab.x] & slabs[SLABS + slab.y] & slabs[2 * SLABS + slab.z];
    vec3 color = vec3(0.0);
#ifdef LAMP_SHADOWS
    uvec4 casting = uvec4(near.x & ((1u << uint(grid_origin.w)) - 1u), 0u, 0u, 0u);
    near ^= casting;
    if (casting.x != 0u) do {
        int i = take_first(casting);
        color += lamplight(s, i, SPOTS > 0) * lamplit(i, n);
    } while (casting.x != 0u);
#endif
    // A software renderer runs a loop's whole body before it heeds the test, so a test at the top would cost a lamp.
    if (near != uvec4(0u)) do {
        color += lamplight(s, take_first(near), SPOTS > 0);
    } while (near != uvec4(0u));
    return color;
}
#endif

vec3 shaded(Surface s) {
    vec3 color = surroundings(s), n = facing(normalize(normal));  // shadows go by the true surface, not its bumps
    for (int i = 0; i < SUNS; i++) {
        vec3 light = suns[2 * i + 1].rgb * reflected(s, suns[2 * i].xyz);
#ifdef SHADOWED
        if (i == 0) light *= sunlit(n);
#endif
        color += light;
    }
#if defined(MANY_LAMPS)
    color += from_many_lamps(s, n);
#elif BULBS + SPOTS > 0
    for (int i = 0; i < BULBS; i++) color += lamplight(s, i, false);
    for (int i = BULBS; i < BULBS + SPOTS; i++) color += lamplight(s, i, true);
#endif
    return color;
}
