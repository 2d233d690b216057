cimport cython
from engine.collision.geometry cimport gjk, shapes, tree as boxes
from engine.collision.geometry.shapes cimport Shape
from engine.collision.geometry.tree cimport BoxTree, Branch, Probe
from engine.math.kernels cimport affine, vec
from engine.math.c_types cimport affine_t, quad_t, vec_t
from engine.internal cimport c_hints as hints
from engine.scene.entity cimport Entity
from engine.transform.node cimport Watcher

cdef class Body(Watcher):
    cdef Shape shape
    cdef Branch leaf
    cdef vec_t centre
    cdef affine_t offset
    cdef bint trigger, upright
    cdef long long order
    cdef object collider
    cdef Entity entity
    cdef bint passes(self, long long mask, bint triggers) except -1
    cdef _follow(self)

cdef class RayProbe(Probe):
    cdef long long mask
    cdef bint triggers, nearest
    cdef list hits
    @cython.locals(body=Body)
    cdef int meet(self, item) except -1

@cython.locals(body=Body)
cdef _fetch_ahead(list bodies, Py_ssize_t index, Py_ssize_t step)

cdef class World:
    cdef BoxTree _tree
    cdef list _moved
    cdef object _pairs
    @cython.locals(body=Body)
    cpdef Body add(self, collider, Entity node, Shape shape, vec_t centre, quad_t rotation, bint upright)
    cpdef remove(self, Body body)
    @cython.locals(body=Body)
    cdef _settle(self)
    cdef list raycast(self, vec_t origin, vec_t direction, double limit, long long mask, bint triggers, bint nearest)
    @cython.locals(body=Body)
    cdef list _overlapping(self, Shape shape, mask, bint triggers)
    @cython.locals(a=Body, b=Body)
    cpdef dict trigger_pairs(self)
    @cython.locals(body=Body)
    cdef list solids_near(self, Body mover, vec_t low, vec_t high, long long mask)
