# The types with which Cython compiles analyser.py; see core/compiled.py.
cimport cython


cdef class Analyser:
    cdef dict __dict__
    cdef object _model, _paths, _needs_trust, _is_overruled
    cdef list _lexicon, _trusted
    cdef tuple _repeats
    cdef double _lightest_join
    cdef dict _parts, _chains, _least_weights

    @cython.locals(searched=double, readings=tuple)
    cdef tuple _known(self, str sounds, int members, double limit)

    @cython.locals(margin=double, found=list, output=str, start=str, rest=str, room=double, seconds=tuple)
    cdef tuple _look_up(self, sounds, int members, list layers, double limit)

    @cython.locals(chain=str, least=double, room=double, guessed=bint, doubtful=bint, readings=list)
    cdef list _readings(self, stems, str output, double limit)
