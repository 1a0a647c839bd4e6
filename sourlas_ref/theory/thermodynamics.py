"""Why large K is worth the trouble: the free energy on the Nishimori line. Next: `recipe`.

At the Nishimori temperature, exp(-beta H) is the chance of each message, given the word received.
So the state with the lower free energy holds nearly all of that chance. A perfect decoder finds the
ordered state, the one around the message, for as long as it lies below the paramagnet, in which
every spin is as likely up as down. Whether descent can find it is another matter: see `basin`.
"""

from math import log, sqrt

from .._inputs import as_flip, as_profile, require
from ..channel import nishimori_beta
from ..records import Profile
from .density import HONEST, IGNORANT, at_rest, channel, evolve, times
from .mean_field import nearest_integers
from .recursion import Density, iterate, mean
from .shannon import binary_entropy, boundary

BLUR = 1e-4  # bits a spin: a smaller lead may come from the merging of beliefs


def information(density: Density) -> float:
    """What an honest belief knows of its spin, in bits: the mean of 1 - H2((1 - t)/2).

    >>> round(information(channel(0.11)), 2)
    0.5
    """

    def entropy(doubt: float) -> float:
        return binary_entropy((1 - sqrt(1 - doubt)) / 2)

    return 1 - mean(entropy, density)


def lead(profile: dict[int, float], flip: float, informed: bool = True) -> float:
    """log2 Z of a state, less that of the paramagnet, for each spin. This is Bethe's formula:

        ln Z = sum over spins of ln Z_i  -  sum over checks of (K - 1) ln Z_a

    Z_a adds one check to a system that lacks it, and Z_i adds one spin with all of its checks.
    That counts each check K times, hence the K - 1. The paramagnet's factors, cosh(beta) for a
    check and 2 for a spin, cancel. What is left are means of log2(1 + t), and for an honest
    belief that mean is its information.

    >>> round(lead({20: 3}, 0.11), 2)  # three bits sent, each worth half a bit, for one bit unknown
    0.5
    """
    cavities = at_rest(evolve(profile, flip, informed=informed)).cavities
    messages, field, _ = iterate(HONEST, profile, channel(flip), IGNORANT, cavities)
    spin = -information(field)
    checks = 0.0
    for K, share in profile.items():
        whole_check = times(messages[K], cavities[K])
        spin += K * share * information(messages[K])
        checks += share * (K - 1) * information(whole_check)
    return spin - checks


def paramagnet_free_energy(profile: Profile, flip: float) -> float:
    """F / N = -(ln 2 + (M / N) ln cosh(beta)) / beta, at the Nishimori temperature.

    >>> round(paramagnet_free_energy({6: 3}, 0.14), 3)
    -1.971
    """
    checks = sum(as_profile(profile).values())
    require(0 < as_flip(flip) < 0.5, "the free energy needs a flip rate above 0 and below 1/2")
    log_cosh = -log(4 * flip * (1 - flip)) / 2
    return -(log(2) + checks * log_cosh) / nishimori_beta(flip)


def free_energy(profile: Profile, flip: float, informed: bool = True) -> float:
    """F / N = -ln Z / (beta N) of the ordered state, at the Nishimori temperature.

    That is the state that beliefs settle in from the message itself. With `informed=False`, it is
    the one that they reach blind. The system's own free energy is the lower of the two.

    >>> round(free_energy({6: 3}, 0.14), 3), round(free_energy({6: 3}, 0.14, informed=False), 3)
    (-2.16, -1.971)
    """
    paramagnet = paramagnet_free_energy(profile, flip)
    gain = log(2) * lead(as_profile(profile), flip, informed)
    return paramagnet - gain / nishimori_beta(flip)


def thermodynamic_threshold(profile: Profile) -> float:
    """The flip rate up to which the ordered state has a lower free energy than the paramagnet.

    As K grows it tends to Shannon's limit. Small K lies above the limit, because it leaves errors,
    as the paper's Eq. 1 allows. Pairs leave most: their order fades to nothing at their threshold.

    >>> round(thermodynamic_threshold({4: 3}), 4)
    0.1778
    """
    profile = as_profile(profile)
    require(
        1 not in profile,
        "checks with K = 1 leave no paramagnet to compare with: see free_energy's two states",
    )

    def ordered(flip: float) -> bool:
        return pairs_order(profile, flip) or lead(profile, flip) > BLUR

    return boundary(ordered, 0, 0.5, steps=16)


def pairs_order(profile: dict[int, float], flip: float) -> bool:
    """Whether the faintest order grows, so that the paramagnet cannot be the lowest state.

    Only pairs pass faint order on. Each keeps (1 - 2f)^2 of it, and leads to C - 1 more pairs.

    >>> pairs_order({2: 7}, 0.361), pairs_order({2: 7}, 0.362)
    (True, False)
    """
    if 2 not in profile:
        return False
    C = 2 * profile[2]
    weights = nearest_integers(C)
    onward = sum(weight * count * (count - 1) for count, weight in weights.items()) / C
    return onward * (1 - 2 * flip) ** 2 > 1
