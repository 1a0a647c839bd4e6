"""Sourlas codes, and Kanter and Saad's "Cascading Parity-Check Error-Correcting Codes".

A Sourlas code corrects errors on a noisy channel by sending parities of K message bits. Coding
theory calls it a low-density generator-matrix (LDGM) code. Physics calls it a diluted K-spin model.

Legend

    paper        here          what it is
    N            n             the length of the message
    s            bits          the message                                  [0, 1, 1]
    A            checks        for each parity, the bits that it adds up    [[0, 1], [0, 1, 2]]
    K            len(check)    the check degree: the paper's "multi-spin interactions", MSI
    C            connectivity  the variable degree: how many checks a spin is in
    N_k/N, K_k   profile       checks of degree K per message bit           {2: 5, 9: 2}
    R            rate          N over the number of checks
    t, r         codeword, received                                         [1, 0]
    f            flip          the chance that the channel flips a bit
    s-hat        message       the message as spins                         [-1, 1, 1]
    S            spins         the decoder's guess at the message
    J            couplings     for each check, the received product of its spins
    H, h         energy, fields
    m            overlap       1 when the guess is right, 0 when it is no better than chance
    1/T          beta          the inverse temperature
                 rng           a `random.Random`; only its `random` method is used

Reading order

    The paper's method
     1-4   ising, construction, encoding, channel           from a message to couplings
     5-9   gauge, hamiltonian, fields, dynamics, cascade    from couplings back to a message

    Its analysis
     10    exact         the true answer, for small N
     11    mean_field    where descent ends, its basin, cases (a) to (c), and Figure 1
     12    shannon       Eq. 1: what no code can beat

    Other decoders, and a whole receiver
     13    thermal       the heat bath
     14    blind         a start without the message
     15    belief        belief propagation
     16    decoding      from received bits to the message, as one function

    Appendices, which are about speed and are not needed for the paper
     A     layered       belief propagation in fewer sweeps
     B     fixed_point   the same in fixed-point arithmetic
     C     backend       lets faster functions replace the slow ones

A first reading can skip the files that are not listed: `records` names the lists and dicts,
`_inputs` validates them, `loops` removes 4-cycles from a code, and `bisection` solves equations.
The folders hold tools and extensions, which import these files, never the reverse.

The public names are those in an `__all__`: here, in a step's own file, or in a folder.
"""

import sys

if sys.version_info < (3, 10):  # noqa: UP036
    sys.exit("sourlas_ref needs Python 3.10 or later, and this is Python " + sys.version.split()[0])

from . import blind, mean_field, shannon  # noqa: F401
from .backend import Backend
from .belief import belief_cascade, belief_fields
from .cascade import default_stages, run_cascade, switched_on
from .channel import nishimori_beta, to_couplings, transmit
from .construction import connectivities, make_code, profile_of
from .decoding import blind_priors, blind_start, decode
from .encoding import encode, encode_spins
from .exact import solve_exactly
from .fields import local_fields
from .fixed_point import fixed_point_cascade
from .gauge import gauge_transform
from .hamiltonian import energy
from .ising import bit_error_rate, overlap, random_bits, to_bits, to_spins
from .layered import layered_cascade
from .loops import short_loops
from .records import Beliefs, Bits, Checks, Couplings, Decoded, Descent, Profile, Spins
from .thermal import heat_bath, thermal_cascade

__version__ = "1.3.0"

# Programs written for releases 1.0 and 1.1 may import this function from `blind`.
blind.blind_start = blind_start  # type: ignore[attr-defined]

__all__ = [
    "Backend",
    "Beliefs",
    "Bits",
    "Checks",
    "Couplings",
    "Decoded",
    "Descent",
    "Profile",
    "Spins",
    "belief_cascade",
    "belief_fields",
    "bit_error_rate",
    "blind_priors",
    "blind_start",
    "connectivities",
    "decode",
    "default_stages",
    "encode",
    "encode_spins",
    "energy",
    "fixed_point_cascade",
    "gauge_transform",
    "heat_bath",
    "layered_cascade",
    "local_fields",
    "make_code",
    "nishimori_beta",
    "overlap",
    "profile_of",
    "random_bits",
    "run_cascade",
    "short_loops",
    "solve_exactly",
    "switched_on",
    "thermal_cascade",
    "to_bits",
    "to_couplings",
    "to_spins",
    "transmit",
]
