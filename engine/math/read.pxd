cimport cython
from libc cimport math
from engine.internal cimport checks
from engine.math.kernels cimport quat, vec
from engine.math.c_types cimport quad_t, vec_t
from engine.math._value cimport Value

cdef inline double fraction(value) except? -1.0
cpdef bint is_number(value) except -1
cpdef bint is_many(value) except -1
@cython.locals(own=Value, items=tuple)
cdef quad_t lanes(value, int size) except *
@cython.locals(own=Value)
cdef vec_t vector(value) except *
cpdef vec_t finite_vector(value, what) except *
cpdef vec_t direction(value, what) except *
cpdef vec_t scale(value, what) except *
@cython.locals(own=Value)
cdef quad_t quaternion(value) except *
cdef quad_t finite_quaternion(value) except *
cpdef quad_t rotation(value, what) except *
