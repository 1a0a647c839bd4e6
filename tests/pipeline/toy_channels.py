"""Two channels, written as docs/development.md says."""

from math import exp, log, log2, sqrt
from statistics import NormalDist

import sourlas_ref as ref
from sourlas_ref.pipeline.channels import Channel
from sourlas_ref.shannon import shannon_rate


def add_laplace(spins, scale, rng):
    """Add Laplace noise, and clip to [-1, 1], so that the field is proportional to the value."""
    noisy = [S + scale * log((1 - rng.random()) / (1 - rng.random())) for S in spins]
    return [max(-1.0, min(1.0, y)) for y in noisy]


def laplace_capacity(scale):
    masses = {1: 1 / 2, -1: exp(-2 / scale) / 2}
    for step in range(400):
        y = (step + 0.5) / 200 - 1
        masses[y] = exp((y - 1) / scale) / (2 * scale) / 200
    return 1 - sum(p * log2(1 + exp(-2 * y / scale)) for y, p in masses.items())


def laplace_beta(scale):
    return 1 / scale


LAPLACE = Channel("laplace", "scale", add_laplace, laplace_beta, laplace_capacity, 50, "reals")


def flip_of(variance):
    """The flip rate of a receiver that keeps only the sign of a value with Gaussian noise."""
    return NormalDist().cdf(-1 / sqrt(variance))


def add_hard_noise(spins, variance, rng):
    return [-S if rng.random() < flip_of(variance) else S for S in spins]


def hard_beta(variance):
    return ref.nishimori_beta(flip_of(variance))


def hard_capacity(variance):
    return shannon_rate(flip_of(variance))


def hard_outputs(variance, width):
    return {1: 1 - flip_of(variance), -1: flip_of(variance)}


HARD = Channel(
    "hard", "variance", add_hard_noise, hard_beta, hard_capacity, 1e4, "bits", hard_outputs
)
