"""What counts as a mail address, in the settings and in the list of destinations."""

import re

# Dots may stand anywhere before the @, as they do in old docomo and au addresses.
_ADDRESS = re.compile(r"[\w.!#$%&'*+/=?^`{|}~-]{1,64}@[a-z0-9-]{1,63}(\.[a-z0-9-]{1,63})*", re.ASCII | re.IGNORECASE)


def is_mail_address(text: str) -> bool:
    """Returns whether it is one bare address: no name, no list and no line break."""
    return _ADDRESS.fullmatch(text) is not None and "=?" not in text  # which a header would read as an encoded word
