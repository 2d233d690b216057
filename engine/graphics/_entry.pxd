from engine.graphics._skin cimport Skin
from engine.math.c_types cimport quad_t
from engine.resources.material cimport Material
from engine.transform.node cimport Watcher

cdef class Entry(Watcher):
    cdef object drawable, group
    cdef Py_ssize_t slot
    cdef Material material
    cdef quad_t sphere
    cdef Skin skin
    cdef object __weakref__
    cdef _follow(self, Material material)
    cdef _unwatch(self)
