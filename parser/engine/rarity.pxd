# The types with which Cython compiles rarity.py; see core/compiled.py.
cimport cython

from .chart cimport Node, Score


@cython.final
cdef class _LeastRare:
    cdef bint _with_errors
    cdef dict _rarities, _copies, _scores

    @cython.locals(least=double, score=double, weight=double, left=Node, right=Node)
    cpdef double lightest(self, Node node) except? -1

    cdef _rarity(self, Node node)

    @cython.locals(left=Node, right=Node)
    cdef _edge_rarity(self, tuple edge, enough)

    @cython.locals(copy=Node, left=Node, right=Node, weight=Score, score=Score)
    cdef Node _copy(self, Node node)
