// A material's Shading names most of the #defines. SKINNED is the number of bones a vertex has, and DEPTH_ONLY
// draws a shadow map. What passes between the stages is packed tight, since a software renderer pays for it.
#ifndef DEPTH_ONLY
PASS vec4 world_and_shine;  // with PBR, the roughness
#define world world_and_shine.xyz
#define shine world_and_shine.w
#endif
#if !defined(DEPTH_ONLY) || defined(MASKED)
PASS vec4 normal_and_cutoff;  // the normal is zero where there is to be no lighting
#define normal normal_and_cutoff.xyz
#define cutoff normal_and_cutoff.w
#ifndef COLORED
flat
#endif
PASS vec4 tint;
#endif
#ifdef UVS
PASS vec2 uv;
#endif
#ifdef PBR
flat PASS float metalness;
#endif
#ifdef TANGENTS
PASS vec4 tangent;
#endif
#ifdef BACKS_FIRST
flat PASS int showing_fronts;  // each instance is drawn twice
#define INSTANCE (gl_InstanceID / 2)
#else
#define INSTANCE gl_InstanceID
#endif

uniform vec4 tiling_and_offset;

#ifdef VERTEX
#include "mesh_vertex.glsl"
#else
uniform sampler2D image, glow_map;
uniform vec4 glow;

#ifndef DEPTH_ONLY
#ifdef PBR
#include "pbr.glsl"
#else
#include "plain.glsl"
#endif
#include "lights.glsl"
#endif

#ifdef IMAGE
vec4 filtered() {
#ifdef OWN_FILTER
    // At a low angle a pixel covers a long, thin patch. A few samples along it stay sharp across it.
    vec2 size = vec2(textureSize(image, 0)), dx = dFdx(uv), dy = dFdy(uv);
    float x = length(dx * size), y = length(dy * size), longer = max(x, y), shorter = max(min(x, y), 1.0);
    float taps = clamp(floor(longer / shorter + 0.5), 1.0, 4.0), level = log2(max(longer / taps, 1e-6));
    vec4 total = vec4(0.0);
    float tap = 0.5;
    // A software renderer runs a loop's whole body before it heeds the test, so a test at the top would cost a tap.
    do total += textureLod(image, uv + (x > y ? dx : dy) * (tap / taps - 0.5), level);
    while (++tap < taps);
    return total / taps;
#else
    return texture(image, uv);
#endif
}
#endif

void main() {
#if !defined(DEPTH_ONLY) || defined(MASKED)
    vec4 base = tint;
#endif
#ifdef IMAGE
    vec4 texel = filtered();
#if defined(MASKED) || defined(BLENDED)
    texel.rgb = min(texel.rgb / max(texel.a, 1e-4), 1.0);  // filtered with alpha multiplied in, so clear pixels add nothing
#endif
    base *= texel;
#endif
#ifndef DEPTH_ONLY
    // Textures are read before any pixel is discarded or takes a branch, or its neighbours' derivatives would be lost.
    Surface surface = surface_of(base.rgb);
    vec3 color = vec3(0.0);
#if defined(GLOW_MAP)
    color = glow.rgb * texture(glow_map, uv).rgb;
#elif defined(GLOWS)
    color = glow.rgb;
#endif
#endif
#ifdef BACKS_FIRST
    if (gl_FrontFacing != (showing_fronts == 1)) discard;
#endif
#ifdef MASKED
    if (base.a < cutoff) discard;
#endif
#ifndef DEPTH_ONLY
    color += dot(normal, normal) < 1e-12 ? base.rgb : shaded(surface);
#ifdef FOGGY
    float haze = clamp((distance(world, eye.xyz) - fog_range.x) * fog_range.y, 0.0, 1.0);
#ifdef ADDITIVE
    color *= 1.0 - haze;  // adding the fog's colour would make it glow
#else
    color = mix(color, fog_color.rgb, haze);
#endif
#endif
#ifdef HDR
    color = min(color, BRIGHTEST);
#endif
#ifdef BLENDED
    result = vec4(color, base.a);
#else
    result = vec4(color, 1.0);
#endif
#endif
}
#endif
