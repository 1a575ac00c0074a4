"""What is wrong with the list, as values. They are stored in notices, so none may hold an address."""

from enum import StrEnum, auto

from criteria.conditions import Frozen

MOST_NAME_LENGTH = 40


class Cause(StrEnum):
    NO_FILE = auto()
    SAVED_AS_TXT = auto()
    UNREADABLE = auto()
    ENCODING = auto()
    SYNTAX = auto()
    WIDE_CHARACTER = auto()
    REPEATED_KEY = auto()
    OUTSIDE_AN_ENTRY = auto()
    NO_HEADER = auto()

    UNKNOWN_KEY = auto()
    MISSPELT_KEY = auto()
    NOT_TEXT = auto()
    NOT_A_LIST = auto()
    NOT_A_SWITCH = auto()
    UNKNOWN_VALUE = auto()
    STRAY_ADDRESS = auto()
    NO_NAME = auto()
    BAD_NAME = auto()
    REPEATED_NAME = auto()
    NO_ADDRESS = auto()
    TWO_ADDRESSES = auto()
    BAD_URL = auto()
    PLAIN_HTTP = auto()
    NO_KIND = auto()
    WRONG_KIND = auto()
    RETIRED_CONNECTOR = auto()
    BAD_MAIL_ADDRESS = auto()
    NO_MAIL_SERVER = auto()
    NOTHING_TO_SEND = auto()

    NO_TABLES = auto()
    UNKNOWN_PLACE = auto()
    AMBIGUOUS_PLACE = auto()
    NOT_ONLY_PLACES = auto()
    TOO_MANY_PLACES = auto()
    UNKNOWN_STATION = auto()
    BAD_HOURS = auto()
    BAD_RULE = auto()
    REPEATED_RULE = auto()
    REREAD_RULE = auto()


class ListingFault(Frozen):
    cause: Cause
    entry: str = ""  # its name; empty for the whole file, and for an entry whose name cannot be read
    line: int | None = None
    key: str = ""
    words: str = ""  # what was written, where that can be no address
    hints: tuple[str, ...] = ()  # what could be written instead
    costs_entry: bool = False  # nothing of the entry as now written is used


class EntryError(Exception):
    """A fault in an entry, whose name is added by whoever catches it."""

    def __init__(self, cause: Cause, key: str = "", words: str = "", hints: tuple[str, ...] = ()) -> None:
        super().__init__(cause)
        self.fault = ListingFault(cause=cause, key=key, words=words, hints=hints)
