"""A stretch of a question that names a place."""

from typing import NamedTuple

from bot.language.places.spotting import WrittenPlace
from bot.places.area import Place


class Mention(NamedTuple):
    start: int
    end: int
    text: str  # the name alone, though the stretch includes its prefecture and the like
    places: tuple[Place, ...]  # several if the name is shared; none if it is not known
    doubtful: bool = False  # these are the places of that name, but the words around it do not fit
    weak: bool = False  # it could as well be an ordinary word
    station: str = ""  # its name, if this is one
    everyday: bool = False  # it is likelier to be a word or a surname: 岬の目安, 山田です
    name_offset: int = 0  # how far into the stretch the name begins

    @classmethod
    def of(cls, written: WrittenPlace) -> "Mention":
        return cls(
            written.start,
            written.end,
            written.name,
            written.places,
            doubtful=written.is_contradicted,
            station=written.station,
            name_offset=written.name_start - written.start,
        )

    @property
    def name_span(self) -> tuple[int, int]:
        start = self.start + self.name_offset
        return start, start + len(self.text)

    @property
    def settled(self) -> bool:
        return len(self.places) == 1 and not self.doubtful

    def overlaps(self, start: int, end: int) -> bool:
        return self.start < end and start < self.end
