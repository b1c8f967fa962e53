"""Writes and reads the plant's files and read options as JSON in a project file."""

import base64
from typing import Any

from solver.formats.native.json_file import JsonObject, encodable
from solver.formats.read_options import OPTIONS
from solver.model.errors import InputError, check_number, check_whole, quote
from solver.model.plans.project import Plant, PlantFile


def encode(plant: Plant, files: dict[PlantFile, int]) -> dict[str, Any]:
    """Return the plant as JSON, and give each of its files an index in `files`."""
    places = [files.setdefault(file, len(files)) for file in plant.files]
    return {"options": dict(plant.options), "files": places, "has_calendar": plant.has_calendar}


def decode(value: object, files: list[PlantFile]) -> Plant:
    if value is None:
        return Plant()
    fields = JsonObject(value, "'plant'")
    options = JsonObject(fields.take("options", dict), "'options'")
    places = (
        check_whole("'files'", at, 0, len(files) - 1) for at in fields.take("files", int, depth=1)
    )
    return Plant(
        {name: _option(options, name) for name in options.values},
        tuple(files[at] for at in places),
        fields.get("has_calendar", False, bool),
    )


def encode_file(file: PlantFile) -> dict[str, str]:
    return {"name": file.name, "text": file.text, "data": base64.b64encode(file.data).decode()}


def decode_file(value: object) -> PlantFile:
    take = JsonObject(value, "A file").take
    name, text, data = (take(key, str) for key in PlantFile._fields)
    try:
        return PlantFile(name, text, base64.b64decode(data, validate=True))
    except ValueError:
        raise InputError(f"The 'data' of the file {quote(name)} are damaged.") from None


def _option(options: JsonObject, name: str) -> Any:
    """Return a saved read option. Its shape is checked here, and its value when it is used."""
    if name not in OPTIONS:
        raise InputError(f"{quote(name)} is not a read option.")
    option = OPTIONS[name]
    if option.pairs is dict:
        pairs = JsonObject(options.take(name, dict), quote(name))
        return {encodable(key): pairs.take(key, str) for key in pairs.values}
    if not option.pairs:
        if option.repeats:
            return options.take(name, str, depth=1)
        value = options.take(name, str, float, bool)
        return check_number(quote(name), value, 0) if isinstance(value, float) else value
    listed = options.take(name, str, depth=2)
    if any(len(pair) != 2 for pair in listed):
        raise InputError(f"{quote(name)} must be a list of pairs.")
    return listed
