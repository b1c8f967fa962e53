"""Carries cells that are not yet valid over to data that have changed in the meantime."""

from dataclasses import replace

from pages.state.instance.cell_text import Cell
from pages.state.instance.draft import Draft, Pair, Row, Settings


def reapply(valid: Draft, typed: Draft, onto: Draft) -> Draft:
    """Return the draft `onto` with the edits that turned `valid` into `typed`.

    The rows of `onto` must have their jobs' names as keys. An edit of a job that it lacks is
    left out.
    """
    names = {key: name.strip() for key, name in valid.names.items()}
    key_in_onto = {key: name for key, name in names.items() if name in onto.rows}

    def typed_cells(row: Row, before: Row) -> dict[str, Cell]:
        changed = {column: cell for column, cell in row.items() if cell != before.get(column)}
        return {c: typed.text(v) if isinstance(v, tuple) else v for c, v in changed.items()}

    cells = {
        name: typed_cells(typed.rows[key], valid.rows[key])
        for key, name in key_in_onto.items()
        if key in typed.rows
    }
    added = [typed_cells(row, {}) for key, row in typed.jobs.items() if key not in names]
    removed = [name for key, name in key_in_onto.items() if key not in typed.rows]

    values = zip(valid.settings, typed.settings, onto.settings, strict=True)
    settings = Settings._make(now if mine == old else mine for old, mine, now in values)
    if typed.settings.first != valid.settings.first:
        first = tuple(key_in_onto[key] for key in typed.settings.first if key in key_in_onto)
        settings = settings._replace(first=first)

    draft = replace(onto, settings=settings).with_cells(cells).with_rows(added).without(removed)
    if typed.matrix.by == onto.matrix.by:
        labels = key_in_onto if onto.matrix.by == "job" else {key: key for key in draft.families}
        draft = replace(draft, typed_setups=_typed_setups(valid, typed, labels), fill=typed.fill)
    return draft.linked(onto)


def _typed_setups(valid: Draft, typed: Draft, new_keys: dict[str, str]) -> dict[Pair, str]:
    """Return the setups that were typed since the valid draft, under the labels' new keys."""
    return {
        (origin and new_keys[origin], new_keys[target]): text
        for (origin, target), text in typed.typed_setups.items()
        if text != valid.typed_setups.get((origin, target))
        if target in new_keys and (origin is None or origin in new_keys)
    }
