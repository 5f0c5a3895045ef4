# The types with which Cython compiles machine.py; see core/compiled.py.
cimport cython

from .masks cimport numbers_in
from .states cimport Option, State, Step


@cython.final
cdef class Machine:
    cdef object __weakref__
    cdef public object grammar, space, frames
    cdef public long long size
    cdef object _twin_fields, _anything, _carries, _nothing, _from_head, _from_first, _from_last, _preferences, _index
    cdef dict _numbers, _states, _relations
    cdef list _beginnings

    @cython.locals(made=State, found=State, key=tuple)
    cpdef State state(self, category, features)

    @cython.locals(step=Step)
    cdef _rank_below_mothers(self, State state)

    cpdef list preferred(self, category, features, State head)

    @cython.locals(steps=list, marks=list)
    cpdef list unary_steps(self, State state)

    @cython.locals(options=list)
    cdef list _options(self, State state, number)

    cdef list _begun(self, State state, number, position)

    @cython.locals(found=tuple, option=Option)
    cpdef tuple combine(self, State left, State right)

    @cython.locals(steps=list, marks=list)
    cdef tuple _steps(self, State left, Option option, preferences)

    @cython.locals(made=State, found=State)
    cdef State _partial(self, progress)

    @cython.locals(bound=list)
    cdef _take(self, before, position, State daughter, list marks)

    cdef State _finish(self, progress, list marks)


cdef _mask_of(element, bindings)
