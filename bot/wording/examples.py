"""Examples of what to type. They name the reader's own town, and hazards for which every town has criteria."""

# Stands for the town until the reply goes out. What users type is made half-width, so they cannot write it.
TOWN = "＜市町村名＞"
QUESTION = f"{TOWN}の強風注意報の基準は?"

_BUNDLED_TOWN = "稚内市"  # it can be asked about before anything has been fetched


def command(name: str) -> str:
    return f"例: /{name} {TOWN}"


def filled_in(text: str, town: str | None) -> str:
    return text.replace(TOWN, town or _BUNDLED_TOWN)
