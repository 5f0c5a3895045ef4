# The types with which Cython compiles forest.py; see core/compiled.py.
cimport cython

from .chart cimport Node


@cython.locals(left=Node, right=Node)
cdef _count(Node node, dict counts, bint with_errors, bint with_rare)
