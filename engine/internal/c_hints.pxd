# What hints.py means in C.
cdef extern from *:
    """
    #if defined(__GNUC__)
    /* Forced inline, or GCC sees a function with no effect and drops the call. */
    __attribute__((always_inline)) static inline void pivot3d_prefetch(void *item, int size) {
        for (int offset = 0; offset < size; offset += 64) __builtin_prefetch((char *)item + offset);
        __builtin_prefetch((char *)item + size - 1);
    }
    __attribute__((always_inline)) static inline void pivot3d_prefetch_at(PyObject *items, Py_ssize_t i, int size) {
        if (i >= 0 && i < PyList_GET_SIZE(items)) pivot3d_prefetch(PyList_GET_ITEM(items, i), size);
    }
    #else
    #define pivot3d_prefetch(item, size)
    #define pivot3d_prefetch_at(items, i, size)
    #endif
    """
    void prefetch "pivot3d_prefetch"(item, int size) noexcept
    void prefetch_at "pivot3d_prefetch_at"(list items, Py_ssize_t index, int size) noexcept
