from hypothesis import given, settings
from hypothesis import strategies as st

from pattarai.core.merging import Edit, edits, merged

LINES = st.lists(st.sampled_from("abcdefgh"), max_size=12)


@settings(derandomize=True, max_examples=300)
@given(LINES, LINES)
def test_the_edits_of_one_side_give_that_side(old, new):
    assert merged(old, new, old) == merged(old, new, new) == new


def test_separate_edits_merge_and_overlapping_ones_do_not():
    assert merged("abcde", "aXcde", "abcdY") == list("aXcdY")
    assert merged("abcde", "aXcde", "aYcde") is None


def test_a_long_suite_with_repeated_lines_gives_small_edits():
    old = [line for n in range(20_000) for line in (f"item {n}", "known", "")]
    assert list(edits(old, [line for line in old if line != "known"])) == [
        Edit(n, n + 1, ()) for n in range(1, 60_000, 3)
    ]
