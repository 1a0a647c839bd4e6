"""The table of decoders."""

from .belief_decoders import BeliefDecoder, FixedPointDecoder, LayeredDecoder, MinSumDecoder
from .decoder import Decoder
from .spin_decoders import DescentDecoder, ExactDecoder, ThermalDecoder

DECODERS: dict[str, type[Decoder]] = {
    "descent": DescentDecoder,
    "thermal": ThermalDecoder,
    "belief": BeliefDecoder,
    "exact": ExactDecoder,
    "layered": LayeredDecoder,
    "fixed-point": FixedPointDecoder,
    "min-sum": MinSumDecoder,
}
