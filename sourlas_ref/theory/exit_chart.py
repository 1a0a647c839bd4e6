"""The extrinsic information transfer (EXIT) curve of belief propagation. Next: `profile_design`.

The curve shows how much information one iteration gives out, against how much went in. Decoding
progresses while the curve lies above the diagonal, and stops where the two meet. The space between
them is called the tunnel.

With pairs (K = 2) alone, the tunnel is open from the start but closes early, which is a high error
floor. With large checks alone it is closed at the start, so decoding never begins. In the cascade,
the pairs open the tunnel, and the large checks close most of the gap at the top.
"""

from math import cosh, sqrt

from ..records import Profile
from .belief_design import GAUSSIAN_QUADRATURE
from .density_evolution import NISHIMORI_RULES, UNINFORMATIVE, channel_density, quantize
from .message_passing import iterate, weighted
from .thermodynamics import mutual_information


def exit_point(profile: Profile, flip: float, snr: float) -> tuple[float, float]:
    """Return the information in a spin's message to a check, before and after one iteration.

    Both are in bits, and are averaged over the edges. As usual in an EXIT chart, the fields before
    the iteration are taken to be Gaussian, with mean and variance `snr`. The variable degrees are
    regular, as `make_code` draws them.

    >>> [round(bits, 2) for bits in exit_point({2: 7}, 0.25, snr=0.1)]
    [0.07, 0.19]
    """
    before = quantize([(p, cosh(snr + z * sqrt(snr)) ** -2) for z, p in GAUSSIAN_QUADRATURE])
    cavities = dict.fromkeys(profile, before)
    iteration = iterate(NISHIMORI_RULES, profile, channel_density(flip), UNINFORMATIVE, cavities)
    after = []
    for K, share in profile.items():
        after += weighted(K * share, iteration.cavities[K])
    return mutual_information(before), mutual_information(quantize(after))
