"""Hand an instance to dimod, and read back the decoded message.

dimod's energy has no minus sign, so each term is -J. Any sampler with `sample_poly` can replace the
exhaustive solver.
"""

from random import Random

import dimod

import sourlas_ref as ref

n, rng = 12, Random(1)
checks = ref.make_code(n, {2: 2, 3: 2}, rng)
bits = ref.random_bits(n, rng)
couplings = ref.to_couplings(checks, ref.transmit(ref.encode(checks, bits), 0.1, rng))

# The terms are a list and not a dict, so that equal checks add up.
terms = [(check, -J) for check, J in zip(checks, couplings, strict=True)]
best = dimod.ExactPolySolver().sample_poly(dimod.BinaryPolynomial(terms, "SPIN")).first
spins = [int(best.sample[i]) for i in range(n)]

energy = ref.energy(checks, couplings, spins)
bit_errors = sum(x != y for x, y in zip(ref.to_bits(spins), bits, strict=True))
