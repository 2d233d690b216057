layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec2 in_uv;
layout(location = 3) in vec4 in_color;
layout(location = 4) in vec4 in_joints;
layout(location = 5) in vec4 in_more_joints;
layout(location = 6) in vec4 in_weights;
layout(location = 7) in vec4 in_more_weights;
layout(location = 8) in mat3x4 in_rows;
layout(location = 11) in vec4 in_tint;
layout(location = 12) in vec4 in_finish;  // lit, shine or roughness, alpha cutoff, metallic
layout(location = 13) in vec4 in_tangent;
uniform mat4 light_matrix;
uniform float point_size;

#ifdef SKINNED
uniform sampler2D bones;  // each instance's, one after another: three texels to a bone, and 256 bones to a row
uniform int bone_count;

mat3x4 bone(float joint) {
    int index = INSTANCE * bone_count + int(joint);
    ivec2 at = ivec2(3 * (index & 255), index >> 8);
    return mat3x4(texelFetch(bones, at, 0), texelFetch(bones, at + ivec2(1, 0), 0), texelFetch(bones, at + ivec2(2, 0), 0));
}

mat3x4 blended(vec4 joints, vec4 weights) {
    return weights.x * bone(joints.x) + weights.y * bone(joints.y) + weights.z * bone(joints.z) + weights.w * bone(joints.w);
}
#endif

void main() {
#ifndef SKINNED
    mat3x4 rows = in_rows;
#elif SKINNED > 4
    mat3x4 rows = blended(in_joints, in_weights) + blended(in_more_joints, in_more_weights);
#else
    mat3x4 rows = blended(in_joints, in_weights);
#endif
    vec3 place = vec4(in_position, 1.0) * rows;
#ifdef DEPTH_ONLY
    gl_Position = light_matrix * vec4(place, 1.0);
#else
    gl_Position = view_projection * vec4(place, 1.0);
    world_and_shine = vec4(place, in_finish.y);
#endif
#ifdef POINTS
    gl_PointSize = point_size;
#endif

#if !defined(DEPTH_ONLY) || defined(MASKED)
    // The cofactors are the inverse transpose but for a factor, and exist even under a zero scale.
    vec3 a = rows[0].xyz, b = rows[1].xyz, c = rows[2].xyz;
    vec3 turned = in_normal * mat3(cross(b, c), cross(c, a), cross(a, b));
    float handedness = dot(a, cross(b, c)) < 0.0 ? -1.0 : 1.0;
    normal_and_cutoff = vec4(turned * in_finish.x * handedness / max(length(turned), 1e-30), in_finish.z);
    tint = in_tint;
#ifdef COLORED
    tint *= in_color;
#endif
#endif
#ifdef TANGENTS
    vec3 along = vec4(in_tangent.xyz, 0.0) * rows;
    tangent = vec4(along / max(length(along), 1e-30), in_tangent.w * handedness);
#endif
#ifdef PBR
    metalness = in_finish.w;
#endif
#ifdef BACKS_FIRST
    showing_fronts = gl_InstanceID & 1;
#endif
#ifdef UVS
    uv = in_uv;
#ifdef TILED
    uv = uv * tiling_and_offset.xy + tiling_and_offset.zw;
#endif
#endif
}
