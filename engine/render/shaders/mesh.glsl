// SUNS, BULBS and SPOTS count the lights. SKINNED is the number of bones a vertex has. DEPTH_ONLY draws the shadow map.
// What passes between the stages is packed tight, since a software renderer pays for it at every triangle.
PASS vec4 world_and_shine;
PASS vec4 normal_and_cutoff;  // the normal is zero where there is to be no lighting
#define world world_and_shine.xyz
#define shine world_and_shine.w
#define normal normal_and_cutoff.xyz
#define cutoff normal_and_cutoff.w
#ifndef COLORED
flat
#endif
PASS vec4 tint;
#if defined(TEXTURED) || defined(GLOW_MAP)
PASS vec2 uv;
#endif
#ifdef BACKS_FIRST
flat PASS int showing_fronts;  // each instance is drawn twice
#define INSTANCE (gl_InstanceID / 2)
#else
#define INSTANCE gl_InstanceID
#endif

#ifdef VERTEX
layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec2 in_uv;
layout(location = 3) in vec4 in_color;
layout(location = 4) in vec4 in_joints[2];
layout(location = 6) in vec4 in_weights[2];
layout(location = 8) in mat3x4 in_rows;
layout(location = 11) in vec4 in_tint;
layout(location = 12) in vec4 in_finish;  // lit, shine, alpha cutoff
uniform samplerBuffer bones;  // each instance's, one after another
uniform int bone_count;
uniform vec4 tiling_and_offset;

mat3x4 bone(float joint) {
    int start = 3 * (INSTANCE * bone_count + int(joint));
    return mat3x4(texelFetch(bones, start), texelFetch(bones, start + 1), texelFetch(bones, start + 2));
}

void main() {
#ifdef SKINNED
    mat3x4 rows = mat3x4(0.0);
    for (int i = 0; i < SKINNED; i++) rows += in_weights[i / 4][i % 4] * bone(in_joints[i / 4][i % 4]);
#else
    mat3x4 rows = in_rows;
#endif
    world = vec4(in_position, 1.0) * rows;

    // The cofactors are the inverse transpose but for a factor, and exist even under a zero scale.
    vec3 a = rows[0].xyz, b = rows[1].xyz, c = rows[2].xyz;
    vec3 turned = in_normal * mat3(cross(b, c), cross(c, a), cross(a, b));
    normal = turned * in_finish.x * (dot(a, cross(b, c)) < 0.0 ? -1.0 : 1.0) / max(length(turned), 1e-30);
    shine = in_finish.y;
    cutoff = in_finish.z;
    tint = in_tint;
#ifdef BACKS_FIRST
    showing_fronts = gl_InstanceID & 1;
#endif
#ifdef COLORED
    tint *= in_color;
#endif
#if defined(TEXTURED) || defined(GLOW_MAP)
    uv = in_uv;
#ifdef TILED
    uv = uv * tiling_and_offset.xy + tiling_and_offset.zw;
#endif
#endif
#ifdef DEPTH_ONLY
    gl_Position = shadow_matrix * vec4(world, 1.0);
#else
    gl_Position = view_projection * vec4(world, 1.0);
#endif
}

#else
uniform sampler2D image, glow_map;
uniform vec4 glow;
uniform sampler2DShadow shadow_map;

float sunlit(vec3 n) {
#ifdef SHADOWED
    // Stepping off the surface by a little more than a texel keeps it from shadowing itself.
    vec3 p = (shadow_matrix * vec4(world + (2.0 * n + suns[0].xyz) * screen.z, 1.0)).xyz * 0.5 + 0.5;
    if (any(greaterThan(abs(p.xy - 0.5), vec2(0.5)))) return 1.0;
    p.z = min(p.z, 0.9999);
    vec3 d = vec3(0.7, -0.7, 0.0) / float(textureSize(shadow_map, 0).x);
    float lit = textureLod(shadow_map, p + d.xxz, 0.0) + textureLod(shadow_map, p + d.xyz, 0.0)
              + textureLod(shadow_map, p + d.yxz, 0.0) + textureLod(shadow_map, p + d.yyz, 0.0);
    return mix(lit / 4.0, 1.0, smoothstep(screen.w - eye.w, screen.w, dot(world - eye.xyz, eye_forward.xyz)));
#else
    return 1.0;
#endif
}

vec3 reflected(vec3 base, vec3 n, vec3 to_eye, vec3 to_light) {
    // Schlick's stand-in for a power: c / (k - k c + c) falls off much as c to the k does.
    float c = max(dot(n, normalize(to_light + to_eye + 1e-6)), 0.0), k = 8.0 + 40.0 * shine;
    float falloff = min(c / (k - k * c + c), 1.0);
    float highlight = shine * falloff * falloff * falloff;
    return (base + 0.6 * highlight) * max(dot(n, to_light), 0.0);
}

vec3 shaded(vec3 base) {
    vec3 n = normalize(normal);
#ifdef TWO_SIDED
    if (!gl_FrontFacing) n = -n;
#endif
#ifdef ORTHOGRAPHIC
    vec3 to_eye = -eye_forward.xyz;
#else
    vec3 to_eye = normalize(eye.xyz - world);
#endif
    vec3 color = base * ambient.rgb * (1.0 + 0.3 * n.y + 0.1 * n.x);  // so that shaded faces still differ
    for (int i = 0; i < SUNS; i++) {
        color += suns[2 * i + 1].rgb * reflected(base, n, to_eye, suns[2 * i].xyz) * (i == 0 ? sunlit(n) : 1.0);
    }
    for (int i = 0; i < BULBS; i++) {
        vec3 offset = bulbs[2 * i].xyz - world;
        float span = max(length(offset), 1e-6);
        float fade = max(1.0 - span / bulbs[2 * i].w, 0.0);
        color += bulbs[2 * i + 1].rgb * fade * fade * reflected(base, n, to_eye, offset / span);
    }
#ifdef SPOTS
    for (int i = 0; i < SPOTS; i++) {
        vec3 offset = spots[3 * i].xyz - world;
        float span = max(length(offset), 1e-6);
        float fade = max(1.0 - span / spots[3 * i].w, 0.0);
        float inside = (dot(-offset / span, spots[3 * i + 2].xyz) - spots[3 * i + 2].w) * spots[3 * i + 1].w;
        color += spots[3 * i + 1].rgb * fade * fade * smoothstep(0.0, 1.0, inside) * reflected(base, n, to_eye, offset / span);
    }
#endif
    return color;
}

#ifdef TEXTURED
vec4 filtered() {
#ifdef OWN_FILTER
    // At a low angle a pixel covers a long, thin patch. A few samples along it stay sharp across it.
    vec2 size = vec2(textureSize(image, 0)), dx = dFdx(uv), dy = dFdy(uv);
    float x = length(dx * size), y = length(dy * size), longer = max(x, y), shorter = max(min(x, y), 1.0);
    float taps = clamp(floor(longer / shorter + 0.5), 1.0, 4.0), level = log2(max(longer / taps, 1e-6));
    vec4 total = vec4(0.0);
    for (float tap = 0.5; tap < taps; tap++) total += textureLod(image, uv + (x > y ? dx : dy) * (tap / taps - 0.5), level);
    return total / taps;
#else
    return texture(image, uv);
#endif
}
#endif

void main() {
    vec4 base = tint;
#ifdef TEXTURED
    vec4 texel = filtered();
#if defined(MASKED) || defined(BLENDED)
    texel.rgb = min(texel.rgb / max(texel.a, 1e-4), 1.0);  // filtered with alpha multiplied in, so clear pixels add nothing
#endif
    base *= texel;
#endif
#ifdef BACKS_FIRST
    if (gl_FrontFacing != (showing_fronts == 1)) discard;
#endif
#ifdef MASKED
    if (base.a < cutoff) discard;
#endif
#ifndef DEPTH_ONLY
    vec3 color = dot(normal, normal) < 1e-12 ? base.rgb : shaded(base.rgb);
#if defined(GLOW_MAP)
    color += glow.rgb * texture(glow_map, uv).rgb;
#elif defined(GLOWS)
    color += glow.rgb;
#endif
#ifdef FOGGY
    color = mix(color, fog_color.rgb, clamp((distance(world, eye.xyz) - fog_range.x) * fog_range.y, 0.0, 1.0));
#endif
#ifdef BLENDED
    result = vec4(color, base.a);
#else
    result = vec4(color, 1.0);
#endif
#endif
}
#endif
