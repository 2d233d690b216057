cimport cython
from engine.internal cimport checks
from engine.internal cimport descriptors as spellcheck  # which passes the class on, hidden from type checkers
from engine.resources cimport color as colors

cdef class Material(spellcheck.CompiledAdvised):
    cdef public object _color, _texture, _alpha_mode, _name, _finish
    cdef public double _alpha_cutoff, _shine
    cdef public bint _unlit, _two_sided
    cdef object _first_watcher, _other_watchers
    @cython.locals(twin=Material)
    cdef Material _copy(self)
    cdef _add_watcher(self, watcher)
    cdef _remove_watcher(self, watcher)

cpdef tuple shading_key(Material material)
