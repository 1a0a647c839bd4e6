"""A decoder, written as docs/development.md says."""

from sourlas_ref.pipeline.decoder import Decoder, as_decoded


class TrustingDecoder(Decoder):
    """It believes the priors and the checks with K = 1, and ignores every other check."""

    name = "trusting"

    def solve(self, problem, rng):
        fields = list(problem.priors)
        for check, J in zip(problem.checks, problem.couplings, strict=True):
            if len(check) == 1:
                fields[check[0]] += problem.beta * J
        return as_decoded(problem, [1 if h > 0 else -1 for h in fields], converged=True)
