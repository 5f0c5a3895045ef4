# The types with which Cython compiles chart.py; see core/compiled.py.
cimport cython

from .machine cimport Machine
from .states cimport State, Step

ctypedef long long Score


# Nodes form no cycles, so the garbage collector need not know of them.
@cython.final
@cython.no_gc
cdef class Node:
    cdef public State state
    cdef public int start, end
    cdef public Score score
    cdef public bint has_error
    cdef public tuple best
    cdef public list edges


@cython.final
cdef class Chart:
    cdef public Score beam
    cdef public int size
    cdef public bint timed_out
    cdef public dict spans
    cdef Machine _machine
    cdef object _seeds
    cdef list _looping, _lefts, _rights, _distances

    @cython.locals(nodes=dict, width=int, start=int)
    cdef _fill(self, words, int widest, deadline)

    @cython.locals(
        nodes=dict, rights_by_start=dict, distances=list, machine=Machine, unit=Score, groups=list, far=Score,
        rights=list, lefts=list, right=Node, left=Node, pairs=dict, steps=tuple, step=Step, weight=Score,
        score=Score, node=Node, edge=tuple,
    )
    cdef dict _pairs(self, int start, int end)

    @cython.locals(
        by_rank=dict, looping=dict, node=Node, kept=list, groups=list, rights=list, rivals=list, limit=Score,
        lefts=list, state=State, step=Step, made=Node, spared=Node,
    )
    cdef _close(self, dict nodes, int start, int end)

    @cython.locals(node=Node, lightest=Score)
    cdef Score _lightest(self, list rivals, dict looping) except *


@cython.locals(node=Node)
cdef Node _new_node(State state, int start, int end, Score score, tuple edge)

@cython.locals(node=Node)
cdef Node _add(dict nodes, State state, int start, int end, Score score, tuple edge)

@cython.locals(left=Node, right=Node)
cdef bint _has_error(tuple edge) except -1

@cython.locals(node=Node, spared=Node)
cdef Node _lightest_error(list rivals, Score limit, Score error_limit)
