"""Step 5. A change of variables that turns every message into "all spins up". Next: `hamiltonian`.

It needs the message, so it is a tool for understanding and never a part of a decoder.
"""

from ._inputs import as_spins, as_system, same_length
from .encoding import encode_spins
from .records import Checks, Couplings, Spins


def gauge_transform(
    checks: Checks, couplings: Couplings, spins: Spins, message: Spins
) -> tuple[Couplings, Spins]:
    """S_i -> S_i * message_i, and J -> J * the product of the check's message spins.

    Every term J * S_i1 * ... * S_iK keeps its value, because each message spin enters it twice.
    Afterwards a spin is +1 if it is right, and a coupling is +1 unless the channel flipped it: a
    ferromagnet with a share f of bad bonds.

    >>> gauge_transform([[0, 1], [1, 2]], [-1, -1], [-1, 1, -1], message=[-1, 1, 1])
    ([1, -1], [1, 1, -1])
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    message = as_spins(message)
    same_length(spins=spins, message_spins=message)
    clean = encode_spins(checks, message)
    new_couplings = [J * J0 for J, J0 in zip(couplings, clean, strict=True)]
    new_spins = [S * s for S, s in zip(spins, message, strict=True)]
    return new_couplings, new_spins
