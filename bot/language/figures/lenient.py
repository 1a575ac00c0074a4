"""Which figures a question takes. It is glad of a loose one, and of one with no unit where the words allow."""

from collections.abc import Iterator

from bot.language.figures.spotting import Figure, figures_in, stands_alone


def figures_of_question(text: str) -> Iterator[Figure]:
    """Yields its figures. A dash before what cannot be negative is taken for punctuation: 風速-10m."""
    for figure in figures_in(text):
        if figure.unit not in ("℃", ""):
            yield figure._replace(values=tuple(map(abs, figure.values)))
        elif figure.unit or stands_alone(text, figure):
            yield figure
