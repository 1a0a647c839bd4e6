"""Bits become spins, and a message becomes parities and couplings.

komm computed each stored codeword, and dimod mapped the bits to spins and computed each coupling.
To confirm them again: pytest tests/golden -m peers -k encode
"""

from golden_file import each_case, stored

import sourlas_ref as ref
from sourlas_ref import fast


def test_a_small_case_worked_by_hand():
    checks = [[0, 1], [1, 2], [0, 2]]
    bits = [0, 0, 1]
    message = [-1, -1, 1]  # Each spin is twice its bit, minus 1.
    codeword = [0, 1, 1]  # The parities are 0 + 0, 0 + 1 and 0 + 1.
    couplings = [1, -1, -1]  # The products are (-1)(-1), (-1)(+1) and (-1)(+1).

    assert ref.to_spins(bits) == message
    assert ref.encode(checks, bits) == codeword
    assert ref.encode_spins(checks, message) == couplings
    keys = "checks", "bits", "codeword", "couplings"
    assert stored("encode-pairs", *keys) == (checks, bits, codeword, couplings)


@each_case("encode")
def test_the_codeword_and_its_couplings(case):
    checks, bits, expected = case["checks"], case["bits"], case["expected"]
    assert ref.encode(checks, bits) == expected["codeword"]
    assert ref.encode_spins(checks, ref.to_spins(bits)) == expected["couplings"]
    assert ref.to_couplings(checks, expected["codeword"]) == expected["couplings"]


@each_case("encode")
def test_the_codeword_from_fast(case):
    [codeword] = fast.encode_words(case["checks"], [case["bits"]], case["n"])
    assert codeword == case["expected"]["codeword"]
