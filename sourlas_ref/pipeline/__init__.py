"""The parts that every command joins to send a message and decode it.

    message -> Code.encode -> Channel -> Problem -> Decoder -> Decoded -> message

Reading order

    channels          the table of channels
    problem           what a decoder is given
    decoder           what a decoder must do; `backends` finds and checks the user's own functions
    initialization    where a decoder starts, and whether it can tell the spins S from -S
    decoders          the table of those in `spin_decoders` and `belief_decoders`
    function_decoder  a plain function of the user's as a decoder
    code, binary      what a family of codes must do
    families          the table of those in `sourlas`, `ldpc` and `variants`
    receiver          `send_word` and `receive`, for words of your own. It is served by
                      `soft_input`, `streams`, `diagnostics` and `rank_check`.

Any family works with any channel and any decoder, or the combination is refused with the reason.
"""

from .problem import Problem
from .receiver import receive, send_word
from .streams import DecodeResult

Heard = DecodeResult  # Another name for `DecodeResult`, from release 1.1.

__all__ = ["DecodeResult", "Heard", "Problem", "receive", "send_word"]
