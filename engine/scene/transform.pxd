cimport cython
from engine.math cimport _affine as affine, _euler as euler, _quat as quat, _read as read, _vec as vec
from engine.math._ctypes cimport affine_t, quad_t, vec_t
from engine.math.matrix4x4 cimport Matrix4x4
from engine.math.quaternion cimport Quaternion
from engine.math.vector3 cimport Vector3
from engine.scene._hierarchy cimport Hierarchy
from engine.scene._node cimport Node

cdef class Transform(Hierarchy):
    cdef int _move_to(self, vec_t position) except -1
    cdef int _turn_to(self, quad_t rotation) except -1
    cdef Vector3 _axis(self, vec_t local)
    cdef int _turn_by(self, quad_t turn, frame) except -1

@cython.locals(node=Node)
cdef quad_t _frame_rotation(frame) except *
cdef _apply_to_rows(affine_t m, rows, bint translate)
