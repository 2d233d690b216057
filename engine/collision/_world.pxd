cimport cython
from libc cimport math
from engine.collision cimport _gjk as gjk, _shapes as shapes
from engine.collision._shapes cimport Shape
from engine.collision._tree cimport BoxTree, Branch
from engine.math cimport _affine as affine, _vec as vec
from engine.math._ctypes cimport affine_t, quad_t, vec_t
from engine.scene cimport _c_hints as hints
from engine.scene._node cimport Node, Watcher

cdef class Body(Watcher):
    cdef Shape shape
    cdef Branch leaf
    cdef vec_t centre
    cdef affine_t offset
    cdef bint trigger, upright
    cdef long long order
    cdef object collider
    cdef bint passes(self, mask, bint triggers) except -1
    cdef _follow(self)

@cython.locals(body=Body)
cdef _fetch_ahead(list bodies, Py_ssize_t index, Py_ssize_t step)

cdef class World:
    cdef BoxTree _tree
    cdef list _moved
    cdef object _pairs
    @cython.locals(body=Body)
    cpdef Body add(self, collider, Node node, Shape shape, vec_t centre, quad_t rotation, bint upright)
    cpdef remove(self, Body body)
    @cython.locals(body=Body)
    cdef _settle(self)
    @cython.locals(body=Body)
    cpdef list _cast(self, vec_t origin, vec_t direction, double limit, mask, bint triggers)
    @cython.locals(body=Body)
    cdef list _overlapping(self, Shape shape, mask, bint triggers)
    @cython.locals(a=Body, b=Body)
    cpdef dict trigger_pairs(self)
    @cython.locals(body=Body)
    cdef list _obstacles(self, Body mover, vec_t low, vec_t high, mask)
    @cython.locals(piece=Shape)
    cpdef tuple sweep(self, Body mover, vec_t shift, vec_t motion, double skin, mask, ignored)
    @cython.locals(piece=Shape)
    cpdef tuple deepest(self, Body mover, vec_t shift, double skin, mask)
