cimport cython
from libc cimport math
from engine.math cimport _quat as quat, _vec as vec
from engine.math._ctypes cimport quad_t, vec_t
from engine.math._value cimport Value

cdef inline double number(double value) noexcept
cpdef double finite(value, what) except? -1.0
cpdef double not_nan(value, what) except? -1.0
cpdef double positive(value, what) except? -1.0
cpdef double not_negative(value, what) except? -1.0
cdef inline double fraction(value) except? -1.0
cpdef bint is_number(value) except -1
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
