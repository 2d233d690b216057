# The tuples of types.py, as C structs.
ctypedef (double, double, double) vec_t
ctypedef (double, double, double, double) quad_t
ctypedef (vec_t, vec_t, vec_t, vec_t) affine_t
ctypedef (quad_t, quad_t, quad_t, quad_t) columns_t
ctypedef (int, int, int) axes_t
