"""The `Setup` class, which describes an experiment and rejects bad settings before it is run."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from math import nan
from random import Random
from types import ModuleType
from typing import Any, cast

from .._inputs import as_choice, as_count, as_counts, as_real, require
from ..backend import BackendChoice, as_backend
from ..construction import make_code, profile_of
from ..extensions.channels import bias_field
from ..pipeline.backends import user_functions
from ..pipeline.channels import Channel, choose_channel, sigma_for
from ..pipeline.code import Code, as_punctured
from ..pipeline.decoder import Decoder
from ..pipeline.decoders import DECODERS
from ..pipeline.families import ENSEMBLES, FAMILIES
from ..pipeline.function_decoder import DecoderFunction, FunctionDecoder
from ..records import Checks, Profile
from .program import check_program

MAX_WORDS = 10_000_000  # in all, since each word's overlap is kept
MAX_LABEL = 200  # characters

_LAST_CODE: dict[object, Code] = {}  # The next piece of work is likely to need the same code.


@dataclass(frozen=True)
class Setup:
    """An experiment. Its fields are the options of `sourlas simulate`.

    Args:
        profile: for each K, the number of checks of degree K per message bit.
        n: the number of bits in a message or, for a Gallager code, in a codeword.
        flip: the noise level of `channel`: the flip rate, sigma or the erasure rate.
        trials: the number of codes. Each is drawn afresh, unless `code` is given.
        words: the number of messages for each code.
        decoder: its name. The default is "descent", or "belief" for a parity-check code. Or give
            your own `function(problem, rng)`, which gets each word as a `pipeline.Problem`, and
            returns the spins or a dict that has "spins".
        start: start decoding from a noisy copy of the message with this overlap, which is side
            information. With None, the decoder has only the received word. Descent only starts
            from the copy, but belief propagation keeps it as a prior, like a second channel.
        stages: the largest K of each stage. By default, each K above 1 opens a stage.
        ties: what descent does with a spin in zero field: "flip", "random", "keep" or "minus".
        order: whether descent updates the spins in "sequential" or "parallel" order.
        max_sweeps: the most sweeps or iterations in a stage.
        backend: "fast", "reference" (the plain functions), or a module or other object with your
            own functions. A module may be given by its name.
        seed: decides the codes, the messages and the noise. With several words, the last two may
            also depend on the decoder; `compare` gives every decoder the same ones.
        assumed_flip: the noise level that the decoder assumes, if it is not the true one.
        channel: "binary", "gaussian" or "erasure". The default depends on the family.
        bias: the probability that a message bit is 1.
        build: a function that draws the matrix, in place of `make_code`.
        family: "sourlas", "gallager", "mackay-neal", "multilevel", "one-way" or "phases".
        code: a matrix in place of `profile` and `n`, from `formats.read_matrix` or `read_code`.
        q: the number of levels of a symbol, for the family "multilevel".
        reach: the fraction of its spins that a large check acts on, for the family "one-way".
        sigma, erasure, ebn0: other ways to give the channel and its noise level. Eb/N0 is in dB.
        max_errors: stop after the first trial that brings the frame errors to this number.
        ensemble: "regular", or "poisson" for checks that choose their spins independently.
        puncture: the positions in a codeword of `code` that are not sent.
        scale: the factor by which the min-sum decoder multiplies its messages.
        program: the command of an outside program that does the decoding.
        label: your name for this setup in `compare`, and for its curve in a sweep. Give a new one
            whenever you edit your own decoder, backend, `build` or program.

    Here the parity-check matrix has rate 1/2, so Eb/N0 = 0 dB is the noise level sigma = 1:

    >>> mine = Setup(code=([[0, 1, 2], [1, 3]], 4), family="gallager", ebn0=0)
    >>> mine.n, mine.decoder, mine.channel, mine.level
    (4, 'belief', 'gaussian', 1.0)
    """

    profile: Profile = field(default_factory=dict)
    n: int = 0
    flip: float = nan
    trials: int = 1
    words: int = 1
    decoder: str | DecoderFunction = ""
    start: float | None = None
    stages: Sequence[int] | None = None
    ties: str | None = None
    order: str = "sequential"
    max_sweeps: int | None = None
    backend: BackendChoice = "fast"
    seed: int = 0
    assumed_flip: float | None = None
    channel: str = ""
    bias: float = 0.5
    build: Callable[[int, Profile, Random], Checks] = make_code
    family: str = "sourlas"
    code: tuple[Checks, int] | None = field(default=None, repr=False)
    q: int | None = None
    reach: float | None = None
    sigma: float | None = None
    erasure: float | None = None
    ebn0: float | None = None
    max_errors: int | None = None
    ensemble: str = "regular"
    puncture: Sequence[int] | None = None
    scale: float | None = None
    program: str | None = None
    label: str | None = None

    def __post_init__(self) -> None:
        family = FAMILIES[as_choice("family", self.family, FAMILIES)]
        channel, level = self._chosen_channel()
        self._fill(decoder=self.decoder or family.default_decoder, channel=channel.name)
        if self.code is not None:
            self._take_matrix(self.code)
        elif not self.profile and family.default_profile:
            self._fill(profile=family.default_profile)
        advice = "give --flip, --sigma, --erasure or --ebn0"
        require(level is not None, f"the noise level is required: {advice}")
        self._check_numbers()
        self._check_code_options()
        if self.label is not None:
            text = isinstance(self.label, str) and self.label.isprintable() and self.label.strip()
            error = f"a label is one line of text, with 1 to {MAX_LABEL} characters"
            require(text and len(self.label) <= MAX_LABEL, error)

        given = {
            "start": self.start is not None,
            "bias": bias_field(self.bias),
            "puncture": self.puncture,
        }
        options = [name for name in given if given[name]]
        # The sigma of an Eb/N0 needs the code, so a typical sigma stands in for it here.
        true_level = self.level if self.ebn0 is None else 1
        for noise_level in true_level, self.assumed_flip:
            if noise_level is not None:
                channel.at(noise_level).transmit([], Random(0))  # It refuses an impossible level.
                family.check(self.n, self.counts, channel.at(noise_level), self.algorithm, options)
        if self.program is not None:
            require(not callable(self.decoder), "give a decoder function or a program, not both")
            check_program(self.program, family, self.algorithm, options)

    def __getstate__(self) -> dict[str, object]:
        """Return what a process pool sends. It cannot send a module, but can send its functions."""
        if isinstance(self.backend, ModuleType):
            return vars(self) | {"backend": as_backend(self.backend)}
        return vars(self)

    def _fill(self, **values: object) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

    def _chosen_channel(self) -> tuple[Channel, float | None]:
        flip = None if self.flip != self.flip else self.flip  # NaN means that it was not given.
        levels = {"flip": flip, "sigma": self.sigma, "erasure": self.erasure, "ebn0": self.ebn0}
        return choose_channel(self.channel, self.kind.default_channel, **levels)

    def _take_matrix(self, code: Sequence[Any]) -> None:
        """Validate the matrix that the user gave as `code`, and set `profile` and `n` from it.

        If `code` also lists punctured positions, they become the default for `puncture`.
        """
        pair = isinstance(code, Sequence) and len(code) in (2, 3) and not isinstance(code, str)
        require(pair, "code is the pair (checks, n), as formats.read_matrix returns it")
        rows, n, *punctured = code
        checks = self.kind.as_matrix(rows, n)
        n = int(n)
        profile = profile_of(checks, n)
        same = (self.n or n) == n and (self.profile or profile) == profile
        drawn = self.build is not make_code or self.ensemble != "regular"
        error = "a code takes the place of profile, n, ensemble and build: give one or the other"
        require(same and not drawn, error)
        self._fill(code=(checks, n), profile=profile, n=n)
        if self.puncture is None and punctured:
            self._fill(puncture=punctured[0])

    def _check_numbers(self) -> None:
        words = as_count("trials", self.trials, 1) * as_count("words", self.words, 1)
        require(words <= MAX_WORDS, f"{words:,} words in all is past the limit of {MAX_WORDS:,}")
        as_count("the seed", self.seed)
        if self.start is not None:
            as_real("the starting overlap", self.start, -1)
        if self.max_errors is not None:
            as_count("max_errors", self.max_errors, 1)
        if self.ebn0 is not None:
            sigma_for(self.ebn0, 1)
            require(not self.kind.angles, "--ebn0 is for bits; give angles a --sigma")
        if self.q is not None:
            as_count("q", self.q, 2)
        if self.reach is not None:
            as_real("the reach", self.reach)

    def _check_code_options(self) -> None:
        for name in "q", "reach":
            needed = name == self.kind.parameter
            error = f"--family {self.family} {'needs' if needed else 'takes no'} --{name}"
            require(needed == (getattr(self, name) is not None), error)
        as_choice("ensemble", self.ensemble, ENSEMBLES)
        one_way_to_draw = self.ensemble == "regular" or self.build is make_code
        require(
            one_way_to_draw, "ensemble and build each choose how to draw: give one or the other"
        )
        if self.puncture is not None and self.kind.binary:
            word_length = self.kind.codeword_length(self.n, self.checks)
            self._fill(puncture=as_punctured(self.puncture, word_length))
            require(self.code or not self.puncture, "--puncture is for the matrix of --code")

    @cached_property
    def counts(self) -> dict[int, int]:
        """The number of checks of each K."""
        if self.code:
            return Counter(map(len, self.code[0]))
        return as_counts(self.n, self.profile)

    @cached_property
    def digest(self) -> str | None:
        """A short hash of the user's matrix, which any edit of it changes."""
        if not self.code:
            return None
        rows = [sorted(check) for check in self.code[0]]
        return sha256(repr((self.n, rows)).encode()).hexdigest()[:12]

    @property
    def checks(self) -> int:
        """The number of checks."""
        return sum(self.counts.values())

    @property
    def kind(self) -> type[Code]:
        """The `Code` subclass of the chosen family of codes."""
        return FAMILIES[self.family]

    @cached_property
    def level(self) -> float:
        """The channel's noise level: the flip rate, sigma or the erasure rate.

        If the user gave Eb/N0, it is converted to sigma by using the rate of the first trial's
        code.
        """
        if self.ebn0 is None:
            return cast(float, self._chosen_channel()[1])
        code = self.code_for(0)
        return sigma_for(self.ebn0, code.message_length / code.sent_length)

    @cached_property
    def noise(self) -> Channel:
        """The channel, at its true noise level."""
        return self._chosen_channel()[0].at(self.level)

    @cached_property
    def beta(self) -> float:
        """The inverse Nishimori temperature at the assumed noise level; 0 for non-binary codes."""
        if not self.kind.binary:
            return 0.0
        return self.noise.at(self.level if self.assumed_flip is None else self.assumed_flip).beta

    @property
    def algorithm(self) -> Decoder:
        """A new decoder with this experiment's options, whose log is empty."""
        options = self.stages, self.max_sweeps, self.ties, self.order, self.scale, self.backend
        if callable(self.decoder):
            return FunctionDecoder(*options, function=self.decoder)
        return DECODERS[as_choice("decoder", self.decoder, DECODERS)](*options)

    @property
    def start_is_prior(self) -> bool:
        """Whether there is a planted start, and the decoder keeps it as a prior until the end."""
        return bool(self.start) and self.algorithm.start_is_prior

    def rng(self, *purpose: object) -> Random:
        """Return a random number generator, seeded from the experiment's seed and a label.

        For example, `rng("code", 3)` draws the code of trial 3. Each label has its own generator,
        so no result depends on the order in which the work is done.
        """
        return Random("/".join(map(str, (self.seed, *purpose))))

    def draw_matrix(self, rng: Random) -> Checks:
        """Return the user's matrix, or else construct a random one."""
        if self.code:
            return self.code[0]
        if self.build is make_code:
            return ENSEMBLES[self.ensemble](self.n, self.profile, rng)
        return self.kind.as_matrix(self.build(self.n, self.profile, rng), self.n)

    @property
    def own_parts(self) -> dict[str, object]:
        """The user's own functions or program, each under the name of its field."""
        parts = {
            "decoder": self.decoder if callable(self.decoder) else None,
            "backend": user_functions(self.backend) or None,
            "build": None if self.build in ENSEMBLES.values() else self.build,
            "program": self.program,
        }
        return {name: part for name, part in parts.items() if part is not None}

    def forget_code(self) -> None:
        """Empty the cache if `build` is the user's, who may have edited it since it last ran."""
        if self.build is not make_code:
            _LAST_CODE.clear()

    def code_for(self, trial: int) -> Code:
        """Return the code that is used in the trial with this number. The latest one is cached."""
        parameter = self.reach if self.q is None else self.q
        matrix = self.digest or (self.build, self.ensemble, self.n, tuple(self.profile.items()))
        draw = None if self.code and parameter is None else (self.seed, trial)
        key = self.family, parameter, matrix, tuple(self.puncture or ()), draw
        code = _LAST_CODE.get(key)
        if code is None:
            _LAST_CODE.clear()
            checks = self.draw_matrix(self.rng("code", trial))
            rng = self.rng("targets", trial) if trial else self.rng("targets")
            extra = (parameter, rng) if self.kind.parameter else ()
            code = self.kind(checks, self.n, *extra)
            code.punctured = self.puncture or ()
            _LAST_CODE[key] = code
        return code
