"""The text of a file that the operator wrote by hand."""

import codecs


def decode(data: bytes) -> str | None:
    """Notepad may have saved it as UTF-8 with or without a BOM, as UTF-16 or as cp932. None if it is none of them."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if wide else ("utf-8-sig", "cp932"):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return None
