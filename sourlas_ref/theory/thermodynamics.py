"""The free energy at the Nishimori temperature, and the MAP threshold. Next: `exit_chart`.

At the Nishimori temperature, exp(-beta H) is proportional to the posterior probability of each
message. So the state with the lower free energy holds nearly all of the probability. Two states
compete: the ordered state around the true message, and the paramagnet, in which every spin is as
likely to be +1 as -1. An optimal (MAP) decoder finds the ordered state whenever its free energy is
the lower. Whether descent can find it is a different question: see `mean_field.basin`.

The ordered state is calculated in the replica-symmetric (Bethe) approximation, and for regular
variable degrees, as `make_code` draws them.
"""

from math import log, sqrt

from .._inputs import as_flip, as_profile, require
from ..bisection import bisection
from ..channel import nishimori_beta
from ..mean_field import nearest_integers
from ..records import Profile
from ..shannon import binary_entropy
from .density_evolution import (
    NISHIMORI_RULES,
    UNINFORMATIVE,
    channel_density,
    check_node,
    converge,
    evolve,
)
from .message_passing import Density, iterate, mean

MIN_GAIN = 1e-4  # in bits per spin; a smaller gain in log2 Z may be an error of quantisation


def mutual_information(density: Density) -> float:
    """Return the mutual information, in bits, between a spin and a field with this density.

    The density is stored as in `density_evolution`. The formula is the mean of 1 - H2((1 - t)/2),
    where t = |tanh h|.

    >>> round(mutual_information(channel_density(0.11)), 2)
    0.5
    """

    def entropy(variance: float) -> float:
        return binary_entropy((1 - sqrt(1 - variance)) / 2)

    return 1 - mean(entropy, density)


def log_z_gain(profile: dict[int, float], flip: float, informed: bool = True) -> float:
    """Return log2 Z per spin of the state that belief propagation finds, minus the paramagnet's.

    `informed` is as for `free_energy`. The calculation uses Bethe's formula:

        ln Z = sum over spins of ln Z_i  -  sum over checks of (K - 1) ln Z_a

    Z_a adds one check to a system that lacks it, and Z_i adds one spin with all of its checks.
    That counts each check K times, hence the K - 1. The paramagnet's factors, cosh(beta) for a
    check and 2 for a spin, cancel. What is left are means of log2(1 + t). At the Nishimori
    temperature, each such mean is the mutual information of a message.

    >>> round(log_z_gain({20: 3}, 0.11), 2)  # three received half-bits, minus one unknown bit
    0.5
    """
    cavities = converge(evolve(profile, flip, informed=informed)).cavities
    messages, field, _ = iterate(
        NISHIMORI_RULES, profile, channel_density(flip), UNINFORMATIVE, cavities
    )
    spin = -mutual_information(field)
    checks = 0.0
    for K, share in profile.items():
        whole_check = check_node(messages[K], cavities[K])
        spin += K * share * mutual_information(messages[K])
        checks += share * (K - 1) * mutual_information(whole_check)
    return spin - checks


def paramagnet_free_energy(profile: Profile, flip: float) -> float:
    """Return the free energy per spin of the paramagnet, at the Nishimori temperature.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
        flip: The flip rate f of the binary symmetric channel, above 0 and below 1/2.

    Returns:
        F / N = -(ln 2 + (M / N) ln cosh(beta)) / beta, where M is the number of checks.

    >>> round(paramagnet_free_energy({6: 3}, 0.14), 3)
    -1.971
    """
    checks = sum(as_profile(profile).values())
    require(0 < as_flip(flip) < 0.5, "the free energy needs a flip rate above 0 and below 1/2")
    log_cosh = -log(4 * flip * (1 - flip)) / 2
    return -(log(2) + checks * log_cosh) / nishimori_beta(flip)


def free_energy(profile: Profile, flip: float, informed: bool = True) -> float:
    """Return the Bethe free energy per spin of the ordered state, at the Nishimori temperature.

    It assumes regular variable degrees, as `make_code` draws them.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
        flip: The flip rate f of the binary symmetric channel, above 0 and below 1/2.
        informed: If true, take the state that belief propagation reaches from the true message.
            If false, take the state that it reaches with no side information. The free energy of
            the system is the lower of these two.

    Returns:
        F / N = -ln Z / (beta N).

    >>> round(free_energy({6: 3}, 0.14), 3), round(free_energy({6: 3}, 0.14, informed=False), 3)
    (-2.16, -1.971)
    """
    paramagnet = paramagnet_free_energy(profile, flip)
    gain = log(2) * log_z_gain(as_profile(profile), flip, informed)
    return paramagnet - gain / nishimori_beta(flip)


def thermodynamic_threshold(profile: Profile) -> float:
    """Find the flip rate above which even an optimal decoder learns nothing: the MAP threshold.

    As K grows, this threshold tends to Shannon's limit. For small K it lies above that limit, which
    the paper's Eq. 1 allows because such a code leaves some bits wrong. For K = 2, the overlap
    falls continuously to 0 at the threshold.
    It assumes regular variable degrees, as `make_code` draws them.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
            It must have no checks with K = 1.

    Returns:
        The flip rate up to which the ordered state has a lower free energy than the paramagnet.

    >>> round(thermodynamic_threshold({4: 3}), 4)
    0.1778
    """
    profile = as_profile(profile)
    require(
        1 not in profile,
        "a code with K = 1 checks has no paramagnetic state, and so no thermodynamic threshold;"
        " compare free_energy with informed=True and informed=False instead",
    )

    def ordered(flip: float) -> bool:
        return paramagnet_is_unstable(profile, flip) or log_z_gain(profile, flip) > MIN_GAIN

    return bisection(ordered, 0, 0.5, steps=16)


def paramagnet_is_unstable(profile: dict[int, float], flip: float) -> bool:
    """Return whether belief propagation amplifies a very small overlap.

    Only checks with K = 2 pass on a very small overlap. Each multiplies it by (1 - 2f)^2, and leads
    to C - 1 further pairs. If the overlap grows, the paramagnet cannot be the equilibrium state.

    >>> paramagnet_is_unstable({2: 7}, 0.361), paramagnet_is_unstable({2: 7}, 0.362)
    (True, False)
    """
    if 2 not in profile:
        return False
    C = 2 * profile[2]
    weights = nearest_integers(C)
    onward = sum(weight * count * (count - 1) for count, weight in weights.items()) / C
    return onward * (1 - 2 * flip) ** 2 > 1
