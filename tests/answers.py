"""A solution to each exercise, and plausible wrong answers: (right text, wrong text, what the
checker must say).
"""

ANSWERS = {
    "mapping": (
        "return [2 * s - 1 for s in bits]",
        ("2 * s - 1", "1 - 2 * s", "Here bit 1 is +1"),
        ("2 * s - 1", "s - 1", "expected  [1]"),
    ),
    "encoding": (
        "return [sum(bits[i] for i in check) % 2 for check in checks]",
        (" % 2", "", "sum mod 2"),
        ("sum", "any", "not an OR"),
        ("bits[i]", "i", "holds positions"),
    ),
    "channel": (
        "return [1 - t if u < flip else t for t, u in zip(codeword, uniforms)]",
        ("<", ">", "not of survival"),
        ("1 - t", "1", "1 into 0"),
    ),
    "couplings": (
        "return [(2 * r - 1) * (-1) ** (len(check) + 1) for check, r in zip(checks, received)]",
        ("(len(check) + 1)", "2", "odd K only"),
        ("(len(check) + 1)", "1", "even K only"),
    ),
    "gauge": (
        "new = [J * prod(message[i] for i in check) for check, J in zip(checks, couplings)]\n"
        "return new, [S * s for S, s in zip(spins, message)]",
        ("return new", "return couplings", "must change too"),
        ("message[i]", "spins[i]", "by the message"),
    ),
    "energy": (
        "return -sum(J * prod(spins[i] for i in check) for check, J in zip(checks, couplings))",
        ("-sum", "sum", "sign is reversed"),
        ("-sum(J *", "sum(J !=", "counts violations"),
    ),
    "fields": (
        "return sum(J * prod(spins[j] for j in c if j != i) for c, J in zip(checks, couplings) if i in c)",
        (" if j != i", "", "Leave spin i"),
        (" if i in c", "", "Only the checks"),
    ),
    "sweep": (
        "new = list(spins)\nfor i in range(len(new)):\n    h = field(checks, couplings, new, i)\n"
        "    new[i] = 1 if h > 0 else -1 if h < 0 else -new[i]\nreturn new",
        ("-new[i]", "new[i]", "ties stay"),
        ("-new[i]", "-1", "as the paper prints"),
        ("new, i)", "spins, i)", "old spins"),
        ("list(spins)", "spins", "changes its argument `spins`"),
    ),
    "halting": (
        "for t in range(1, max_sweeps + 1):\n    old, spins = spins, sweep(checks, couplings, spins)\n"
        "    if energy(checks, couplings, old) == energy(checks, couplings, spins):\n        return spins, t\n"
        "return spins, max_sweeps",
        ("spins, t\n", "spins, t - 1\n", "counts too"),
        ("spins, t\n", "old, t\n", "flips stand"),
        ("max_sweeps + 1", "101", "Stop at"),
        (
            "energy(checks, couplings, old) == energy(checks, couplings, spins)",
            "old == spins",
            "ties flip for ever",
        ),
    ),
    "cascade": (
        "now = spins\nfor k in stages:\n    on = [a for a, check in enumerate(checks) if len(check) <= k]\n"
        "    now, _ = descend([checks[a] for a in on], [couplings[a] for a in on], now, 100)\nreturn now",
        ("<= k", "== k", "stay on"),
        ("now, 100", "spins, 100", "where the one before ended"),
    ),
    "exhaustive": (
        "states = list(product([-1, 1], repeat=n))\nleast = min(energy(checks, couplings, S) for S in states)\n"
        "return [S for S in states if energy(checks, couplings, S) == least]",
        ("least]", "least][:1]", "several"),
        ("min", "max", "highest energy"),
        ("[-1, 1]", "[1, -1]", "Sort"),
    ),
    "mean_field": (
        "p = (1 + (1 - 2 * flip) * m ** (K - 1)) / 2\n"
        "return sum(comb(C, v) * p**v * (1 - p) ** (C - v) * ((2 * v > C) - (2 * v < C)) for v in range(C + 1))",
        ("(K - 1)", "K", "K - 1 other"),
        ("v < C", "v <= C", "not -1"),
    ),
    "belief": (
        "return atanh(tanh(beta * J) * prod(map(tanh, others)))",
        ("atanh", "", "That is the mean"),
        ("atanh", "2 * atanh", "twice the field"),
    ),
    "find_the_bug": (
        "2 * vote(a, j)",
        ("2 *", "-2 *", "expected"),
        ("2 *", "1 *", "expected"),
    ),
    "basin": (
        "low, high = 0, 1\nfor _ in range(7):\n    m = (low + high) / 2\n"
        "    low, high = (low, m) if final_overlap(K, flip, m) > 0.95 else (m, high)\nreturn high",
        ("> 0.95", "> -1", "the edge is higher"),
        ("return high", "return final_overlap(K, flip, 1)", "the edge is lower"),
    ),
    "design": (
        "return {2: 5, 7: 1.2, 19: 0.8}",
        ("7: 1.2, 19: 0.8", "9: 2", "256 words gave"),
        ("19: 0.8", "19: 2", "7 is the most"),
    ),
}
