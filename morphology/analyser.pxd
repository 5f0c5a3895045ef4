# The types with which Cython compiles analyser.py; see core/compiled.py.
cimport cython


@cython.locals(own=tuple, every=tuple)
cpdef bint accepts(join, reading) except -1


@cython.final
cdef class _Chain:
    cdef str codes, word_class
    cdef object join
    cdef double weight


cdef class Analyser:
    cdef dict __dict__
    cdef object _model, _paths, _needs_trust, _is_overruled
    cdef list _lexicon, _trusted
    cdef double _lightest_join
    cdef dict _parts, _chains, _joins

    @cython.locals(searched=double, readings=tuple)
    cdef tuple _known(self, str sounds, int members, double limit)

    @cython.locals(margin=double, found=list, output=str, stem=str, codes=str)
    cdef tuple _look_up(self, str sounds, int members, list layers, double limit)

    @cython.locals(start=str, rest=str, stem=str, codes=str, chain=_Chain, lightest=double, room=double, weight=double)
    cdef list _compounds(self, stems, str sounds, str output, int members, double limit)

    @cython.locals(chain=_Chain)
    cdef _Chain _chain(self, str codes)

    @cython.locals(layer_weight=double, room=double, guessed=bint, doubtful=bint, readings=list)
    cdef list _readings(self, stems, str stem, _Chain chain, double limit)

    cdef list _repeated(self, stems, str stem, _Chain chain, str rest, double limit)
