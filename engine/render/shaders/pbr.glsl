// glTF's metal and roughness. A light of intensity 1 is glTF's pi, so no pi appears.
#include "surface.glsl"
#include "panorama.glsl"

uniform sampler2D normal_map, metallic_roughness_map, occlusion_map;
uniform vec4 map_strengths;  // the normal map's scale, the occlusion's strength
uniform sampler2D reflection_table, blurred_sky;  // graphics/reflections.py makes these

const float NON_METAL = 0.04;  // what glass or plastic reflects head on

struct Surface {
    vec3 diffuse, f0, n, to_eye;  // f0 is what it reflects head on
    float roughness, occlusion;
};

#ifdef NORMAL_MAP
vec3 unit_or_zero(vec3 v) {
    v /= max(max(max(abs(v.x), abs(v.y)), abs(v.z)), 1e-30);  // first, or the square of a tiny one would vanish
    return v * inversesqrt(max(dot(v, v), 1e-12));
}

vec3 bumped(vec3 n) {
#ifdef TANGENTS
    vec3 along_u = unit_or_zero(tangent.xyz - n * dot(n, tangent.xyz));
    vec3 along_v = cross(n, along_u) * (tangent.w < 0.0 ? -1.0 : 1.0);
#ifdef TILED
    along_u *= tiling_and_offset.x < 0.0 ? -1.0 : 1.0;
    along_v *= tiling_and_offset.y < 0.0 ? -1.0 : 1.0;
#endif
#else
    // The ways in which u and v grow, from how they and the position change between neighbouring pixels.
    vec3 px = dFdx(world), py = dFdy(world);
    vec2 dx = dFdx(uv), dy = dFdy(uv);
    float turn = sign(dx.x * dy.y - dy.x * dx.y);
    vec3 along_u = unit_or_zero((px * dy.y - py * dx.y) * turn), toward_v = unit_or_zero((py * dx.x - px * dy.x) * turn);
    along_u = unit_or_zero(along_u - n * dot(n, along_u));
    vec3 along_v = cross(n, along_u) * sign(dot(cross(n, along_u), toward_v));
#endif
    vec3 bump = 2.0 * texture(normal_map, uv).xyz - 1.0;
    return normalize(map_strengths.x * (bump.x * along_u + bump.y * along_v) + max(bump.z, 1e-3) * n);
}
#endif

Surface surface_of(vec3 base) {
    vec3 n = normalize(normal);
    float metal = metalness, roughness = shine, occlusion = 1.0;
#ifdef NORMAL_MAP
    n = bumped(n);
#endif
#ifdef METALLIC_ROUGHNESS_MAP
    vec3 factors = texture(metallic_roughness_map, uv).rgb;
    metal *= factors.b;
    roughness *= factors.g;
#endif
#ifdef OCCLUSION_MAP
    occlusion = mix(1.0, texture(occlusion_map, uv).r, map_strengths.y);
#endif
    return Surface(base * (1.0 - metal), mix(vec3(NON_METAL), base, metal), facing(n), toward_eye(), roughness, occlusion);
}

vec4 looked_up(float across, float roughness) {
    vec2 size = vec2(textureSize(reflection_table, 0));
    return textureLod(reflection_table, (vec2(across, roughness) * (size - 1.0) + 0.5) / size, 0.0);
}

vec3 sky_seen(vec3 way, float roughness) {
#if defined(REFLECTS_SKYBOX)
    return sky_tint.rgb * textureLod(blurred_sky, in_panorama(way), min(10.0 * roughness, 1.0 + 5.0 * roughness)).rgb;
#elif defined(REFLECTS_GRADIENT)
    vec2 shares = looked_up(0.5 * way.y + 0.5, roughness).ba;
    return shares.x * sky_top.rgb + shares.y * sky_ground.rgb + (1.0 - shares.x - shares.y) * sky_horizon.rgb;
#else
    return max(sky_top.rgb, ambient_from(way));  // a dark background is no reason for metal to be black
#endif
}

vec3 surroundings(Surface s) {
    vec2 shares = looked_up(min(abs(dot(s.n, s.to_eye)), 1.0), s.roughness).rg;
    // Light that bounces between facets comes out in the end, which keeps rough metal from being too dark.
    vec3 specular = (s.f0 * shares.x + shares.y) * (1.0 + s.f0 * (1.0 / (shares.x + shares.y) - 1.0));
    float alpha = s.roughness * s.roughness;
    vec3 way = normalize(mix(reflect(-s.to_eye, s.n), s.n, alpha * alpha));  // a wide lobe leans toward the normal
    vec3 scattered = (1.0 - NON_METAL * shares.x - shares.y) * s.diffuse * ambient_from(s.n);
    return (specular * sky_seen(way, s.roughness) + scattered) * s.occlusion;
}

vec3 reflected(Surface s, vec3 to_light) {
    vec3 h = normalize(to_light + s.to_eye + 1e-6);
    float nl = max(dot(s.n, to_light), 0.0), nv = abs(dot(s.n, s.to_eye)), nh = min(dot(s.n, h), 1.0);
    float alpha = max(s.roughness * s.roughness, 0.002), a2 = alpha * alpha;  // a true mirror would show no light
    float spread = 1.0 - nh * nh + nh * nh * a2;
    float hidden = max(2.0 * (nv * sqrt(a2 + (1.0 - a2) * nl * nl) + nl * sqrt(a2 + (1.0 - a2) * nv * nv)), 1e-6);
    float grazing = 1.0 - min(abs(dot(s.to_eye, h)), 1.0), squared = grazing * grazing;
    float fifth = squared * squared * grazing;
    vec3 fresnel = mix(s.f0, vec3(1.0), fifth);
    // Only the part that is not metal scatters light, so it loses only what a non-metal reflects.
    return ((1.0 - NON_METAL) * (1.0 - fifth) * s.diffuse + fresnel * (a2 / (spread * spread * hidden))) * nl;
}
