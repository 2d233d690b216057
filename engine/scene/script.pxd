cimport cython
from engine.scene.component cimport Component
from engine.scene.system cimport System, SystemHost

cdef class Script

cdef class Turn:
    cdef Script script
    cdef int stage
    cdef str name

cdef class Scripts(System):
    cdef dict _unstarted, _listeners
    cdef list _turns
    @cython.locals(script=Script, turn=Turn, turns=dict)
    cpdef bint run(self, int stage, dt) except -1

cdef class Script(Component):
    cdef bint _has_awoken, _has_started
    cdef list _own_turns
    cdef tuple _own_coroutines
    cpdef _call(self, hook, tuple arguments)
    cdef _sync(self)
    @cython.locals(scripts=Scripts)
    cpdef _join(self, SystemHost scene)
    @cython.locals(turn=Turn)
    cdef _schedule(self, Scripts scripts)
    cdef _start(self, Scripts scripts)
    @cython.locals(scripts=Scripts, turn=Turn)
    cpdef _leave(self, SystemHost scene)
    cpdef _finish(self)
