# The types with which Cython compiles forest.py; see core/compiled.py.
cimport cython

from .chart cimport Node


@cython.locals(left=Node, right=Node)
cdef _count(Node node, dict counts, bint with_errors, bint with_rare)

cdef _best_derivation(Node node)

@cython.locals(node=Node, found=list, waiting=list)
cpdef list best_edges(Node root)
