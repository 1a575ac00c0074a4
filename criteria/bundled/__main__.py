"""The importer: `python -m criteria.bundled 0121400=wakkanai.txt ...` writes each sheet into the package."""

import argparse
from pathlib import Path

from criteria.bundled import FOLDER
from criteria.reading import read_file
from criteria.sheet import SheetError

parser = argparse.ArgumentParser(prog="python -m criteria.bundled", description=__doc__)
parser.add_argument("sheets", nargs="+", metavar="CODE=FILE")
for argument in parser.parse_args().sheets:
    code, _, file = argument.partition("=")
    if not (code.isdigit() and len(code) == 7 and file):
        parser.error(f"{argument} is not a seven-digit area code, =, and a file")
    try:
        sheet, *further_sheets = read_file(Path(file))
    except SheetError as error:
        parser.exit(1, f"{error}\n")
    if further_sheets:
        parser.error(f"{file} holds more than one sheet")
    (FOLDER / f"{code}.json").write_text(sheet.to_json(indent=1) + "\n", encoding="utf-8")
