/* The practical limit for a hierarchy: one loop over contiguous arrays, with parents before children. */
void propagate(long count, const long *parents, const double *positions, const double *rotations,
               const double *scales, double *restrict matrices) {
    static const double identity[12] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
    for (long i = 0; i < count; i++) {
        const double *p = positions + 3 * i, *q = rotations + 4 * i, *s = scales + 3 * i;
        const double x = q[0], y = q[1], z = q[2], w = q[3];
        const double local[3][4] = {
            {(1 - 2 * (y * y + z * z)) * s[0], 2 * (x * y - w * z) * s[1], 2 * (x * z + w * y) * s[2], p[0]},
            {2 * (x * y + w * z) * s[0], (1 - 2 * (x * x + z * z)) * s[1], 2 * (y * z - w * x) * s[2], p[1]},
            {2 * (x * z - w * y) * s[0], 2 * (y * z + w * x) * s[1], (1 - 2 * (x * x + y * y)) * s[2], p[2]},
        };
        const double *parent = parents[i] < 0 ? identity : matrices + 16 * parents[i];
        double *out = matrices + 16 * i;
        for (int row = 0; row < 3; row++) {
            const double a = parent[4 * row], b = parent[4 * row + 1], c = parent[4 * row + 2];
            const double shift = parent[4 * row + 3];
            out[4 * row] = a * local[0][0] + b * local[1][0] + c * local[2][0];
            out[4 * row + 1] = a * local[0][1] + b * local[1][1] + c * local[2][1];
            out[4 * row + 2] = a * local[0][2] + b * local[1][2] + c * local[2][2];
            out[4 * row + 3] = a * local[0][3] + b * local[1][3] + c * local[2][3] + shift;
        }
        out[12] = out[13] = out[14] = 0;
        out[15] = 1;
    }
}
