cimport cython
from libc cimport math
from engine.graphics cimport _skin as skins
from engine.graphics._entry cimport Entry
from engine.graphics._skin cimport Skin
from engine.graphics.drawable cimport Drawable, Drawables
from engine.internal cimport c_hints as hints
from engine.math.kernels cimport affine
from engine.resources cimport color as colors
from engine.scene.entity cimport Entity

cdef class Table:
    cdef public long long revision
    cdef readonly object groups
    cdef public object rows, spheres, calls, casts, blends, layers, revisions
    cdef float[:, ::1] _rows
    cdef double[:, ::1] _spheres
    cdef int[::1] _calls
    cdef unsigned char[::1] _casts, _blends, _layers
    cdef long long[::1] _revisions
    cdef Drawables _drawables
    cdef list _entries, _free, _moved
    cdef dict _skinned
    cdef _grow(self)
    @cython.locals(entry=Entry)
    cpdef catch_up(self)
    cdef bint _skin_has_moved(self, Entry entry) except -1
    cdef _release(self, Entry entry)
    @cython.locals(entry=Entry, radius=double, reach=double)
    cdef _describe(self, Drawable drawable)
    @cython.locals(mirrored=bint, node=Entity)
    cdef _place(self, Entry entry)
    @cython.locals(drawable=Drawable, entry=Entry)
    cpdef list lend_rows(self, Entity node)
    @cython.locals(drawable=Drawable, entry=Entry)
    cpdef list renderers(self)
    @cython.locals(i=Py_ssize_t, j=Py_ssize_t, opaque=Py_ssize_t, clear=Py_ssize_t)
    cpdef tuple cull(self, const double[:, ::1] planes, bint casters_only, unsigned int mask, int[::1] visible)
    @cython.locals(i=Py_ssize_t, first=Py_ssize_t)
    cpdef list runs(self, const int[::1] slots)
    @cython.locals(i=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t)
    cpdef list stale_spans(self, const int[::1] slots, const int[::1] held, long long revision, Py_ssize_t page)
    @cython.locals(entry=Entry, i=Py_ssize_t)
    cpdef write_bones(self, const int[::1] slots, Py_ssize_t bones, float[:, ::1] rows)
