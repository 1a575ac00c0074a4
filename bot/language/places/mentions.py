"""A stretch of a question that names a place."""

from typing import NamedTuple

from bot.places.area import Place


class Mention(NamedTuple):
    start: int
    end: int
    text: str
    places: tuple[Place, ...]  # several if the name is shared; none if it is not known
    doubtful: bool = False  # these are the places of that name, but the words around it do not fit
    weak: bool = False  # it could as well be an ordinary word
    station: str = ""  # its name, if this is one
    everyday: bool = False  # it is likelier to be a word or a surname: 岬の目安, 山田です

    @property
    def settled(self) -> bool:
        return len(self.places) == 1 and not self.doubtful
