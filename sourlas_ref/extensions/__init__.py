"""What the paper's last section only names: other channels and messages, other codes, other units
and couplings.
"""

from .channels import erasure_couplings, gaussian_beta, gaussian_couplings, with_bias
from .elimination import rank
from .gallager import gallager_code, gallager_decode, gallager_encode
from .mackay_neal import mackay_neal_code, mackay_neal_decode, mackay_neal_encode
from .multilevel import encode_symbols, symbol_cascade, transmit_symbols
from .one_way import choose_targets, one_way_cascade

__all__ = [
    "choose_targets",
    "encode_symbols",
    "erasure_couplings",
    "gallager_code",
    "gallager_decode",
    "gallager_encode",
    "gaussian_beta",
    "gaussian_couplings",
    "mackay_neal_code",
    "mackay_neal_decode",
    "mackay_neal_encode",
    "one_way_cascade",
    "rank",
    "symbol_cascade",
    "transmit_symbols",
    "with_bias",
]
