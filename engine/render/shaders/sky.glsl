PASS vec3 direction;

#ifdef VERTEX
layout(location = 0) in vec2 corner;  // of the unit square

void main() {
    vec2 place = 2.0 * corner - 1.0;
    direction = eye_forward.xyz + place.x * eye_right.xyz + place.y * eye_up.xyz;
    gl_Position = vec4(place, 1.0, 1.0);
}

#else
void main() {
    float height = normalize(direction).y;
    vec3 far_side = height > 0.0 ? sky_top.rgb : sky_ground.rgb;
    result = vec4(mix(far_side, sky_horizon.rgb, exp(-5.0 * abs(height))), 1.0);
}
#endif
