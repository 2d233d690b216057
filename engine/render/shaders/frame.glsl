// Put ahead of every shader. frame_data.py fills it, once for each view. Colours are linear.
layout(std140) uniform Frame {
    mat4 view_projection;
    mat4 shadow_matrix;
    vec4 eye;  // w: the depth over which shadows fade
    vec4 eye_right, eye_up, eye_forward;  // right and up reach the view's edge at depth 1
    vec4 screen;  // the view's width and height, a shadow texel's size, the shadow distance
    vec4 ambient;
    vec4 sky_top, sky_horizon, sky_ground;
    vec4 sky_tint;  // a skybox's; w: its turn, in radians
    vec4 fog_color;
    vec4 fog_range;  // start, 1 / length
    vec4 suns[8];  // pairs: toward the light, colour
};

const float PI = 3.14159265;
const float BRIGHTEST = 60000.0;  // which a half float can hold

#ifdef VERTEX
#define PASS out
#else
#define PASS in
out vec4 result;
#endif
