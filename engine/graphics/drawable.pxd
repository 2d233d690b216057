cimport cython
from engine.internal cimport checks
from engine.resources cimport color as colors
from engine.resources.material cimport Material
from engine.scene.component cimport Component
from engine.scene.entity cimport Entity
from engine.scene.system cimport System, SystemHost
from engine.transform.node cimport Watcher

cdef class Drawable

cdef class Drawables(System):
    cdef readonly list members
    cdef Py_ssize_t settled
    cdef list vacated
    @cython.locals(other=Drawable)
    cdef _swap(self, Drawable drawable, Py_ssize_t place)
    cdef _add(self, Drawable drawable)
    cdef _touch(self, Drawable drawable)
    cdef _remove(self, Drawable drawable)

cdef class Drawable(Component):
    cdef public object _mesh
    cdef public Material _material
    cdef public bint _cast_shadows
    cdef public tuple _morph_weights
    cdef Drawables _listed_in
    cdef Py_ssize_t _place
    cdef Watcher _entry
    cdef _use(self, material)
    cpdef _edited(self)
    @cython.locals(drawables=Drawables)
    cpdef _join(self, SystemHost scene)
    cpdef _leave(self, SystemHost scene)
    @cython.locals(twin=Drawable)
    cpdef Component _blank_twin(self, dict twins)

@cython.locals(drawable=Drawable)
cpdef bint recolor(Entity node, color) except -1
