cimport cython
from libc cimport math
from engine.math.c_types cimport vec_t
from engine.math.kernels cimport vec

@cython.locals(i=Py_ssize_t, corner=Py_ssize_t, a=Py_ssize_t, b=Py_ssize_t, c=Py_ssize_t, origin=vec_t, first=vec_t,
               x=double, y=double, z=double, squared=double, scale=double)
cpdef smooth_normals(const double[:, ::1] vertices, const unsigned int[:, ::1] triangles, double[:, ::1] normals)
@cython.locals(i=Py_ssize_t, low=vec_t, high=vec_t, point=vec_t)
cpdef tuple corners(const double[:, ::1] vertices)
