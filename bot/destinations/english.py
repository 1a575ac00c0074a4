"""A fault in the list, for the log and `kijun doctor`."""

from bot.destinations.faults import MOST_NAME_LENGTH, Cause, ListingFault

_CAUSES = {
    Cause.NO_FILE: "the file does not exist",
    Cause.SAVED_AS_TXT: "the file was saved with .txt after its name; take that off",
    Cause.UNREADABLE: "the file cannot be read ({words})",
    Cause.ENCODING: "the file cannot be decoded; save it as UTF-8",
    Cause.SYNTAX: 'this is not valid TOML; check the "quotes", commas and brackets here and on the line before',
    Cause.WIDE_CHARACTER: "{words!r} is a full-width or special character; type spaces, quotes and signs in half-width",
    Cause.REPEATED_KEY: "{key} is given twice; write it once, and begin each entry with a line [[destination]]",
    Cause.OUTSIDE_AN_ENTRY: "this is in no entry; each entry begins with a line [[destination]]",
    Cause.NO_HEADER: "the entry must begin with a line that is exactly [[destination]]",
    Cause.MISSPELT_KEY: "unknown key {key!r}, read as {hints}; correct it",
    Cause.UNKNOWN_KEY: "unknown key {key!r}; try {hints}",
    Cause.NOT_TEXT: '{key} must be one text in "quotes"',
    Cause.NOT_A_LIST: '{key} must be a list of texts, as in ["…", "…"]',
    Cause.NOT_A_SWITCH: "{key} must be true or false, without quotes",
    Cause.UNKNOWN_VALUE: "{key} cannot be {words!r}; choose from {hints}",
    Cause.STRAY_ADDRESS: "{key} holds an address, which belongs only in url or to",
    Cause.NO_NAME: "it has no name",
    Cause.BAD_NAME: f"name must be one line of at most {MOST_NAME_LENGTH} characters",
    Cause.REPEATED_NAME: "an earlier entry has the same name",
    Cause.NO_ADDRESS: "it needs url for a webhook, or to for mail",
    Cause.TWO_ADDRESSES: "it has both url and to; make two entries",
    Cause.BAD_URL: "url must be a whole https:// address, without spaces or full-width characters",
    Cause.PLAIN_HTTP: "url must be https://; http:// is only for this machine, or for json on a private network",
    Cause.NO_KIND: "the host does not tell its kind; add kind, one of {hints}",
    Cause.WRONG_KIND: "kind does not fit the address, which is for {hints}",
    Cause.RETIRED_CONNECTOR: "url is a Teams connector's, and those have been retired; make a webhook in Workflows",
    Cause.BAD_MAIL_ADDRESS: "item {words} of to is not one mail address in half-width, without a name or a line break",
    Cause.NO_MAIL_SERVER: "mail needs KIJUN_SMTP_URL, which is read at the start",
    Cause.NOTHING_TO_SEND: "it has nothing to be sent; give it places, rules or operator = true",
    Cause.NO_TABLES: "{words!r} in {key} waits for JMA's tables, and is taken up once they have been fetched",
    Cause.UNKNOWN_PLACE: "unknown place {words!r}",
    Cause.AMBIGUOUS_PLACE: "{words!r} may mean several places; write one of {hints}",
    Cause.NOT_ONLY_PLACES: "{words!r} has more than names of places ({hints}); list each town or region that is wanted",
    Cause.TOO_MANY_PLACES: "{words!r} would pass the limit of {hints} areas",
    Cause.UNKNOWN_STATION: "{words!r} in {key} is no station in or near its towns",
    Cause.BAD_HOURS: 'quiet_hours cannot be {words!r}; write the hours of a night, as in "22:00-6:00"',
    Cause.BAD_RULE: "the rule {words!r} cannot be read whole: {hints}",
    Cause.REPEATED_RULE: "the rule {words!r} has the name of another",
    Cause.REREAD_RULE: "the rule {words!r} was read again for the changed places, and now reads otherwise",
}


def describe(fault: ListingFault) -> str:
    """Describes the fault in one line."""
    hints = " ".join(", ".join(fault.hints).split())
    cause = _CAUSES[fault.cause].format(key=fault.key, words=fault.words, hints=hints)
    if hints and "{hints}" not in _CAUSES[fault.cause]:
        cause += f"; try {hints}"
    if fault.costs_entry:
        cause += " (the entry cannot be used as written)"
    where = ", ".join(part for part in (fault.entry, fault.line and f"line {fault.line}") if part)
    return f"{where}: {cause}" if where else cause
