"""From bytes to text, in the encodings in which Japanese software saves a file."""

import math

from charset_normalizer import from_bytes

# With EUC-JP, or UTF-16 without its mark, among them, a short file in cp932 would be taken for one of those.
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp932"]


def decode(data: bytes, *, heading: bytes = b"") -> str | None:
    """Returns the text, or None if it is in none of the encodings.

    Given a table's heading, that alone decides the encoding, and a bad byte in a row becomes U+FFFD.
    """
    # Tokens and figures are unlike prose, and a name such as ㈱髙橋 looks worse than its mojibake. So the sample is one
    # character and nothing is too messy: what counts is whether all the bytes are valid.
    match = from_bytes(
        heading or data, cp_isolation=_ENCODINGS, threshold=math.inf, steps=1, chunk_size=1, preemptive_behaviour=False
    ).best()
    return data.decode(match.encoding, errors="replace").lstrip("\ufeff") if match else None
