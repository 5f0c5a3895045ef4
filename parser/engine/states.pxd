# The types with which Cython compiles states.py; see core/compiled.py.
# Features and sets of bits are hundreds of bits long, so they stay Python's integers.
cimport cython


@cython.final
cdef class State:
    cdef public object category, features, progress, fits, ends, wants, as_dependent, as_head
    cdef public long long rank
    cdef public list unary
    cdef public dict options, pairs


@cython.final
cdef class Option:
    cdef public object mask, position, progress, last, preferences, relevant
    cdef public dict steps


cdef class Step:
    cdef public State state
    cdef public object rule, marks, bindings, left, right
    cdef public long long weight, by_distance
    cdef public int rarity
    cdef public bint is_error
