"""What `fixed-point` loses against `layered` on the AWGN channel.

Run `PYTHONPATH=.:tests python tests/benchmarks/soft_loss.py`. Both decoders get the same words.
`layered` also gets them with the same noise scaled up by 0.1 dB, which shows what such a loss is.

A stage has at most 50 iterations. Each entry is the frame errors, and then the bit errors.

    code                               Eb/N0   words  layered     fixed-point  layered, 0.1 dB lower
    WiMAX, length 576                  2 dB    3,000  35; 729     35; 645      64; 1,208
    (3,30) LDPC, length 1,000          4.2 dB  500    48; 434     48; 491      68; 695
    MacKay-Neal, N = 300               1.2 dB  300    13; 1,102   15; 1,029    20; 1,660
    Sourlas 2:5,9:2, N = 500, planted  0.5 dB  500    262; 9,729  269; 10,104  282; 9,739
    Sourlas 1:1,6:1, N = 1,000         2 dB    1,000  349; 487    397; 574     392; 579
"""

import argparse
from dataclasses import replace

import wimax

from sourlas_ref.experiments import Setup
from sourlas_ref.experiments.trials import run_words

CASES = {
    "WiMAX, length 576": Setup(code=(wimax.CHECKS, wimax.N), family="gallager", ebn0=2, words=3000),
    "(3,30) LDPC, length 1,000": Setup({30: 0.1}, 1000, family="gallager", ebn0=4.2, words=500),
    "MacKay-Neal, N = 300": Setup(n=300, family="mackay-neal", ebn0=1.2, words=300),
    "Sourlas `2:5,9:2`, N = 500, planted": Setup({2: 5, 9: 2}, 500, ebn0=0.5, start=0.1, words=500),
    "Sourlas `1:1,6:1`, N = 1,000": Setup({1: 1, 6: 1}, 1000, ebn0=2, words=1000),
}


def errors(setup):
    """The wrong frames and bits, on words that are drawn as real numbers whatever the decoder."""
    results = run_words(setup, setup.code_for(0), 0, range(setup.words))
    wrong = [result.errors[-1] for result in results]
    return f"{sum(map(bool, wrong)):,}; {sum(wrong):,}"


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    print("| code | Eb/N0 in dB | words | `layered` | `fixed-point` | `layered`, 0.1 dB lower |")
    print("|---|---|---|---|---|---|")
    for name, case in CASES.items():
        exact = replace(case, decoder="layered", max_sweeps=50)
        rounded = replace(exact, decoder="fixed-point")
        noisier = replace(exact, ebn0=exact.ebn0 - 0.1)
        counts = " | ".join(map(errors, [exact, rounded, noisier]))
        print(f"| {name} | {case.ebn0} | {case.words:,} | {counts} |", flush=True)
