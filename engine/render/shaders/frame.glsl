// Put ahead of every shader. _frame_data.py fills it. Colours are linear.
layout(std140) uniform Frame {
    mat4 view_projection;
    mat4 shadow_matrix;
    vec4 eye;  // w: the depth over which shadows fade
    vec4 eye_right, eye_up, eye_forward;  // right and up reach the view's edge at depth 1
    vec4 screen;  // width, height, a shadow texel's size, the shadow distance
    vec4 ambient;
    vec4 sky_top, sky_horizon, sky_ground;
    vec4 fog_color;
    vec4 fog_range;  // start, 1 / length
    vec4 suns[8];  // pairs: toward the light, colour
    vec4 bulbs[16];  // pairs: position and range, colour
#ifdef SPOTS
    vec4 spots[3 * SPOTS];  // position and range; colour and the edge's sharpness; direction and the edge's cosine
#endif
};

#ifdef VERTEX
#define PASS out
#else
#define PASS in
out vec4 result;
#endif
