// Where a direction in the world is in a panorama whose bottom row comes first.
vec2 in_panorama(vec3 way) {
    float around = atan(way.x, way.z == 0.0 ? 1e-9 : way.z) - sky_tint.w;
    return vec2(around / (2.0 * PI), atan(way.y, length(way.xz)) / PI) + 0.5;
}
