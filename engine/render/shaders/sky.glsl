PASS vec3 direction;

#ifdef VERTEX
layout(location = 0) in vec2 corner;  // of the unit square

void main() {
    vec2 place = 2.0 * corner - 1.0;
    direction = eye_forward.xyz + place.x * eye_right.xyz + place.y * eye_up.xyz;
    gl_Position = vec4(place, 1.0, 1.0);
}

#elif defined(PANORAMA)
#include "panorama.glsl"
uniform sampler2D image;

void main() {
    vec2 place = in_panorama(direction), dx = dFdx(place), dy = dFdy(place);
    // Where the picture's two ends meet, u jumps by 1; and near the poles it races, which should not blur v.
    float width = length(direction.xz) / length(direction);
    dx.x = (dx.x - round(dx.x)) * width;
    dy.x = (dy.x - round(dy.x)) * width;
    result = vec4(min(sky_tint.rgb * textureGrad(image, place, dx, dy).rgb, BRIGHTEST), 1.0);
}

#elif defined(FACES)
uniform samplerCube sky_faces;

void main() {
    float c = cos(sky_tint.w), s = sin(sky_tint.w);
    vec3 way = vec3(c * direction.x - s * direction.z, direction.y, s * direction.x + c * direction.z);
    result = vec4(min(sky_tint.rgb * texture(sky_faces, way).rgb, BRIGHTEST), 1.0);
}

#else
void main() {
    float height = normalize(direction).y;
    vec3 far_side = height > 0.0 ? sky_top.rgb : sky_ground.rgb;
    result = vec4(mix(far_side, sky_horizon.rgb, exp(-5.0 * abs(height))), 1.0);
}
#endif
