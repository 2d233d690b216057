cimport cython
from engine.collision._world cimport World
from engine.internal cimport checks
from engine.math cimport read
from engine.math.kernels cimport vec
from engine.math.vector3 cimport Vector3

cdef World _world_of(scene)
cdef list _cast(scene, origin, direction, limit, mask, bint triggers, bint nearest)
