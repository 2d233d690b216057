cimport cython
from engine.internal cimport checks
from engine.math.kernels cimport affine, euler, quat, vec
from engine.math cimport read
from engine.math.c_types cimport affine_t, quad_t, vec_t
from engine.math.matrix4x4 cimport Matrix4x4
from engine.math.quaternion cimport Quaternion
from engine.math.vector3 cimport Vector3
from engine.transform cimport _matrices as matrices
from engine.transform._hierarchy cimport Hierarchy
from engine.transform.node cimport Node

cdef class Transform(Hierarchy):
    cdef _set_up(self, name, position, rotation, scale)
    cdef int _move_to(self, vec_t position) except -1
    cdef int _turn_to(self, quad_t rotation) except -1
    cdef Vector3 _axis(self, vec_t local)
    cdef affine_t _turning(self, bint inverse) except *
    cdef int _turn_by(self, quad_t turn, frame) except -1
    cdef _translate_as_given(self, x, y, z, relative_to)
    cdef _rotate_as_given(self, x, y, z, relative_to)
    cdef _look_at_as_given(self, target, world_up)

@cython.locals(node=Node)
cdef quad_t _frame_rotation(frame) except *
cdef _or_none(value)
cdef _one_or_three(x, y, z)
cdef bint _are_many(x, y, z) except -1
