"""The model answer to each exercise, and plausible wrong answers.

The model answers are read from the page that students see. A wrong answer is made from the body of
the model answer, and is listed as (right text, wrong text, what the checker must say).
"""

from textwrap import dedent, indent

from sourlas_ref.classroom.lessons import cells_in

IMPORTS = (
    "from itertools import product\nfrom math import atanh, comb, exp, log, log2, prod, tanh\n"
)

MISTAKES = {
    "mapping": [
        ("2 * s - 1", "1 - 2 * s", "Here bit 1 is +1"),
        ("2 * s - 1", "s - 1", "expected  [1]"),
        ("[2 * s - 1 for s in bits]", "bits", "still the bits"),
    ],
    "encoding": [
        (" % 2", "", "sum mod 2"),
        ("sum", "any", "not an OR"),
        ("bits[i]", "i", "holds positions"),
        ("in checks]", "in checks][:1]", "inside the loop"),
    ],
    "channel": [
        ("<", ">", "stays the same"),
        ("1 - t", "1", "1 into 0"),
        ("1 - t", "-t", "flips a spin, but not a bit"),
    ],
    "couplings": [
        ("(len(check) + 1)", "2", "odd K only"),
        ("(len(check) + 1)", "1", "even K only"),
        ("**", "^", "For a power, write **"),
    ],
    "gauge": [
        ("return new", "return couplings", "must change too"),
        ("message[i]", "spins[i]", "spins of the message"),
    ],
    "energy": [
        ("-sum", "sum", "sign is reversed"),
        ("-sum(J *", "sum(J !=", "only the violated"),
    ],
    "fields": [
        (" if j != i", "", "Leave spin i"),
        ("if i in check", "if check", "Only the checks"),
    ],
    "sweep": [
        ("-new[i]", "new[i]", "stays as it is"),
        ("-new[i]", "-1", "as in the paper"),
        ("new, i)", "spins, i)", "before the sweep"),
        ("list(spins)", "spins", "changes its argument `spins`"),
    ],
    "halting": [
        ("spins, count\n", "spins, count - 1\n", "Count the last sweep"),
        (
            "count\nreturn spins, max_sweeps",
            "count - 1\nreturn spins, count - 1",
            "too small by one",
        ),
        ("spins, count\n", "old, count\n", "after the last sweep"),
        ("max_sweeps + 1", "101", "Stop at"),
        ("max_sweeps + 1", "min(max_sweeps, 20) + 1", "expected"),
        (
            "energy(checks, couplings, old) == energy(checks, couplings, spins)",
            "old == spins",
            "zero field flips",
        ),
    ],
    "cascade": [
        ("<= k", "== k", "smaller checks too"),
        ("now, 100", "spins, 100", "where the one before ended"),
        ("now, _ =", "now =", "Keep only the spins"),
        ("100", "3", "stop at sweep 3"),
        ("100", "5", "stop at sweep 5"),
        ("100", "99", "expected"),
    ],
    "exhaustive": [
        ("least]", "least][:1]", "several"),
        ("min", "max", "highest energy"),
        ("[-1, 1]", "[1, -1]", "Sort"),
    ],
    "mean_field": [
        ("(K - 1)", "K", "K - 1 other"),
        ("v < C", "v <= C", "not -1"),
    ],
    "belief": [
        ("atanh", "", "That is the mean"),
        ("atanh", "2 * atanh", "twice the field"),
    ],
    "find_the_bug": [
        ("2 *", "-2 *", "expected"),
        ("2 *", "1 *", "expected"),
    ],
    "basin": [
        ("> 0.95", "> -1", "the answer is higher"),
        ("return high", "return final_overlap(K, flip, 1)", "the answer is lower"),
        ("range(7)", "range(3)", "the answer is lower"),
    ],
    "design": [
        ("7: 1.2, 19: 0.8", "9: 2", "256 words gave"),
        ("19: 0.8", "19: 2", "at most 7"),
    ],
    "shannon": [
        ("log2", "log", "base 2"),
        ("H2(error_rate)", "0", "the capacity"),
        ("1 - H2", "1 + H2", "minus signs"),
    ],
    "heat_bath": [
        ("2 * field", "field", "not by h S"),
        ("2 * field", "-2 * field", "wrong sign"),
        ("1 + exp", "exp", "Metropolis"),
        ("new, i)", "spins, i)", "before the sweep"),
    ],
    "mirror": [
        ("<", "<=", "are equal"),
        ("<", ">", "higher energy"),
        ("energy(checks, couplings, image)", "0", "even checks"),
    ],
    "plot": [
        ("flips, overlaps", "overlaps, flips", "comes first"),
        ("7: 2", "5: 2", "No curve shows the cascade"),
        ("set_ylabel", "set_title", "each axis"),
        (", label=name", "", "which curve is which"),
        ('axes.plot(flips, overlaps, "o-", label=name)', "pass", "Nothing was drawn"),
    ],
    "own_word": [
        ("orient(checks, couplings, spins)", "spins", "S and -S"),
        ("[2, 5]", "[2]", "the large checks"),
        ("(S + 1) // 2", "S", "back into bits"),
    ],
}


def model_answer(name):
    """The code that a student sees after passing this exercise."""
    return next(text for kind, text in cells_in("answers.md", name) if kind == "code")


def body_of(code):
    """The body of the function that the code defines. For exercise 14, the one line to correct."""
    return dedent(code.partition("):\n")[2]) or code


ANSWERS = {name: (body_of(model_answer(name)), *wrong) for name, wrong in MISTAKES.items()}


def fill_in(starter, name, body=None):
    """The text of a starter, or of its cell, with the model answer or another body in it."""
    body = ANSWERS[name][0] if body is None else body
    if name == "find_the_bug":
        return body.join(starter.rsplit("fields[j] += vote(a, j)", 1))
    answer = indent(body, "    ") + "\n\n\n" + IMPORTS
    return starter.replace("    raise NotImplementedError\n", answer)
