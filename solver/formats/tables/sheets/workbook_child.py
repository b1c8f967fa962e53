"""The child process that `workbook_reader` starts to read a workbook's values with calamine.

It takes the workbook on standard input and writes the cells to standard output. It imports nothing
from antplan, so that it starts at once.
"""

import contextlib
import io
import math
import pickle
import sys
from typing import Any

import python_calamine as calamine


def _cells(
    sheet: calamine.CalamineSheet,
) -> tuple[dict[int, list[Any]], dict[tuple[int, int], Any]]:
    """Return a sheet's filled rows by index, and its date and time cells by row and column."""
    rows = {}
    times = {}
    for at, values in enumerate(sheet.to_python(skip_empty_area=False)):
        if values.count("") == len(values):
            continue
        rows[at] = values
        for column, value in enumerate(values):
            if type(value) is float and math.isfinite(value):
                continue
            if isinstance(value, str):
                values[column] = value.replace("_x000D_", "").strip().strip("\u200b\ufeff")
            elif isinstance(value, bool | float):
                values[column] = str(value).upper() if isinstance(value, bool) else str(value)
            elif isinstance(value, int):
                values[column] = float(value)
            else:
                times[at, column] = value
    return rows, times


def _send(*message: Any) -> None:
    """Write a pickled message to the parent process, with its length in front."""
    data = pickle.dumps(message)
    sys.stdout.buffer.writelines([len(data).to_bytes(8), data])
    sys.stdout.buffer.flush()


def main(memory_limit: int, most_cells: int) -> None:
    """Read a workbook from standard input, and send the cells of each sheet to the parent process.

    `memory_limit` is in bytes. `most_cells` limits a sheet's height times its width.
    """
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # a lower cap is in force already
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (memory_limit, memory_limit))
    data = sys.stdin.buffer.read()
    try:
        book = calamine.load_workbook(io.BytesIO(data))
    except calamine.CalamineError as error:
        is_locked = "EncryptedPackage".encode("utf-16-le") in data
        _send("locked" if is_locked or isinstance(error, calamine.PasswordError) else "damaged")
        raise
    for metadata in book.sheets_metadata:
        if metadata.typ == calamine.SheetTypeEnum.WorkSheet:
            _send("begin", metadata.name)
            sheet = book.get_sheet_by_name(metadata.name)
            if (sheet.total_height + 1) * (sheet.total_width + 1) > most_cells:
                raise MemoryError
            hidden = metadata.visible != calamine.SheetVisibleEnum.Visible
            _send("sheet", *_cells(sheet), hidden)
    _send("done")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
