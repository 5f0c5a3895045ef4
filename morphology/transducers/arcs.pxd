# The types with which Cython compiles arcs.py; see core/compiled.py.
cimport cython


@cython.final
cdef class _Walk:
    cdef int[::1] lower, upper
    cdef list found
    cdef bint joining
    cdef bytearray output
    cdef int size, steps_left
    cdef double most


@cython.final
cdef class Arcs:
    cdef public bint is_walkable
    cdef dict _numbers
    cdef list _symbols, _texts, _openings, _idle_walks
    cdef int _longest_text
    cdef double[::1] _weights, _register_weights
    cdef int[::1] _first, _end, _final, _upper, _lower, _target, _is_join, _is_sound

    @cython.locals(
        fields="int[::1]", space=int, newline=int, minus=int, zero=int, identity=int, count=int, value=int,
        arcs=int, state=int, sign=int, byte=cython.uchar, upper=int, last=int,
    )
    cdef _read(self, bytes lines, int size)

    @cython.locals(state=int, matched=int, sounds=str, arc=int, upper=str, is_sound=bint, waiting=list, seen=set)
    cpdef set openings(self, str stem)

    @cython.locals(walk=_Walk, letter=Py_UCS4)
    cpdef list up(self, str lower, double most, bint joining)

    @cython.locals(arc=int, end=int, symbol=int, lower=int, upper=int, new_weight=double, new_register=double)
    cdef _follow(self, _Walk walk, int state, int read, int depth, double weight, double register)

    @cython.locals(middle=int)
    cdef int _first_with(self, int symbol, int low, int high) noexcept

    @cython.locals(first=int, second=int, step=int, upper=int, openings=set)
    cdef bint _may_go_on(self, _Walk walk, int depth) except -1

    @cython.locals(written=int, step=int, text=bytes, output=bytearray, byte=cython.uchar)
    cdef _keep(self, _Walk walk, int depth)
