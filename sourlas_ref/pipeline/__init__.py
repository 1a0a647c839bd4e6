"""The way from a message to a message, in parts that any command can join.

    message -> Code.encode -> Channel -> Code.pose -> Decoder -> Code.read -> message
                  a word      values     a Problem     spins

`channels`, `decoders` and `families` each hold one table. Any member of one meets any member of the
others, or is refused with the reason. `send_word` and `receive` are for words of your own.
"""

from .receiver import receive, send_word
from .streams import Heard

__all__ = ["Heard", "receive", "send_word"]
