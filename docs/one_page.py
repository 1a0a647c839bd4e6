"""The experiment of Kanter and Saad's "Cascading Parity-Check Error-Correcting Codes".

It builds a code, encodes a message, adds noise, decodes, and prints the paper's Table 1.
Run it with `python3 docs/one_page.py`. It needs nothing but Python.
The paper's analysis is not here: it is in sourlas_ref/mean_field.py and sourlas_ref/shannon.py.

Two settings are ours and not the paper's:
- The decoder starts from a noisy copy of the message. That is side information, which a real
  receiver would not have. The paper asks for a start better than chance, and gives no figure.
- A spin in zero field is flipped. The paper sets it to -1, but from so poor a start that rule
  gets stuck. Set TIES = "minus" to see this, and then START = 0.8 to see the rule work.
"""

from math import prod
from random import Random

N = 10_000  # the number of bits in the message
FLIP = 0.25  # the probability that the channel flips a bit
START = 0.1  # the overlap of the decoder's start with the message: 45% of its bits are wrong
TIES = "flip"  # what a spin in zero field does: "flip", or "minus" to become -1
TRIALS = 3  # each has a new code, message and noise

# Each row has a profile and the paper's final overlap. The profile {2: 5, 9: 2} means 5N checks
# on K = 2 bits and 2N checks on K = 9 bits. Every row sends 7N bits, so the rate is 1/7.
TABLE_1 = [({2: 7}, 0.940), ({2: 5, 5: 2}, 0.975), ({2: 5, 7: 2}, 0.987), ({2: 5, 9: 2}, 0.993)]


def make_code(n, profile, rng):
    """Return random checks, each a list of K bit positions, with every bit in equally many."""
    checks = []
    for K, share in profile.items():
        positions = []  # shuffled lists of all n positions, end to end, to be cut into checks
        while len(positions) < K * share * n:
            shuffled = sorted(range(n), key=lambda _: rng.random())
            unfinished = positions[len(positions) // K * K :]
            if len(set((unfinished + shuffled)[:K])) == K:  # no check may hold a bit twice
                positions += shuffled
        checks += [positions[first : first + K] for first in range(0, K * share * n, K)]
    return checks


def encode(checks, bits):
    """Return the codeword t = A s (mod 2): the parity of each check's message bits."""
    return [sum(bits[i] for i in check) % 2 for check in checks]


def transmit(bits, flip, rng):
    """Return the bits after a binary symmetric channel, which flips each with probability f."""
    return [bit ^ (rng.random() < flip) for bit in bits]


def to_spins(bits):
    """Return S = 2 s - 1 for each bit, so that 1 becomes +1 and 0 becomes -1."""
    return [2 * bit - 1 for bit in bits]


def to_couplings(checks, received):
    """Return J for each check: the product of its spins, according to the received parity."""
    signs = [(-1) ** (len(check) + 1) for check in checks]  # two equal bits: parity 0, product +1
    return [sign * (2 * r - 1) for sign, r in zip(signs, received, strict=True)]


def descend(checks, couplings, spins, k, ties):
    """Lower H = -sum of J S_i1 ... S_iK, over the checks with K <= k. Return the new spins."""
    terms = []  # J S_i1 ... S_iK for each check: +1 if it is satisfied, -1 if it is violated
    incident = [[] for _ in spins]  # for each spin, the numbers of the checks that it is in
    for a, check in enumerate(checks):
        terms.append(couplings[a] * prod(spins[i] for i in check))
        if len(check) <= k:
            for i in check:
                incident[i].append(a)

    spins = list(spins)
    for _ in range(100):  # a few tens of sweeps are usually enough
        settled = True
        for i, S in enumerate(spins):
            # The local field sums J times the check's other spins. That is S times the term.
            h = S * sum([terms[a] for a in incident[i]])
            if h * S < 0:
                spins[i] = -S
                settled = False
            elif h == 0:
                spins[i] = -S if ties == "flip" else -1
            if spins[i] != S:
                for a in incident[i]:
                    terms[a] = -terms[a]
        if settled:
            break
    return spins


def cascade(checks, couplings, spins, ties):
    """Descend on the smallest checks, then switch on each larger K in turn: the paper's idea.

    At overlap m, a check's vote is right on average by (1 - 2f) m^(K-1). So pairs help from a poor
    start. Large checks help only when m is near 1, but then each bit sent gives K votes.
    """
    for k in sorted({len(check) for check in checks}):
        spins = descend(checks, couplings, spins, k, ties)
    return spins


def overlap(spins, message):
    """Return m, the mean of S_i times the message's spin. The bit error rate is (1 - m) / 2."""
    return sum(S * s for S, s in zip(spins, message, strict=True)) / len(spins)


def trial(profile, rng):
    """Send one random message with one random code, and return the decoder's final overlap."""
    checks = make_code(N, profile, rng)
    bits = [int(rng.random() < 0.5) for _ in range(N)]
    received = transmit(encode(checks, bits), FLIP, rng)
    start = to_spins(transmit(bits, (1 - START) / 2, rng))  # the side information
    spins = cascade(checks, to_couplings(checks, received), start, TIES)
    return overlap(spins, to_spins(bits))


if __name__ == "__main__":
    rng = Random(0)
    print(f"Table 1: the final overlap, with N = {N} and a flip rate of {FLIP}.")
    print(f"The decoder starts at overlap {START} with the message, which is side information.")
    print(f'The rule for a spin in zero field is "{TIES}". The paper\'s is "minus".\n')
    print("profile        paper   ours    in each trial")
    for profile, published in TABLE_1:
        overlaps = [trial(profile, rng) for _ in range(TRIALS)]
        each = " ".join(f"{m:.3f}" for m in overlaps)
        print(f"{profile!s:14} {published:.3f}   {sum(overlaps) / TRIALS:.3f}   {each}", flush=True)
