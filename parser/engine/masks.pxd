# The types with which Cython compiles masks.py; see core/compiled.py.
cimport cython


@cython.locals(numbers=list)
cpdef list numbers_in(bits)


@cython.final
cdef class _Group:
    cdef public object shift, width
    cdef public list fields
    cdef dict known


@cython.final
cdef class Masks:
    cdef object _all
    cdef bint _strictly
    cdef list _groups

    @cython.locals(group=_Group)
    cpdef passed_by(self, features)

    @cython.locals(known=dict, tests=list)
    cdef _passed_in(self, _Group group, features)
