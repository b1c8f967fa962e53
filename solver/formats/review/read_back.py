"""Works a few orders out in words, so that a planner sees a wrong unit at a glance."""

from collections import Counter
from datetime import date, datetime

import numpy as np

from solver.formats.tables.orders import durations
from solver.formats.tables.orders.orders_table import Orders
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.words.header_meaning import meaning
from solver.model.display import wording
from solver.model.display.number_text import format_number
from solver.model.instance import Instance

MOST_ORDERS = 3


def sentences(instance: Instance, orders: Orders) -> tuple[str, ...]:
    """Describe the orders that are most likely to have been misread, each in a sentence or two."""
    return tuple(_describe(instance, orders, job) for job in _telling_jobs(instance, orders))


def _telling_jobs(instance: Instance, orders: Orders) -> list[int]:
    """Choose the jobs to describe.

    Jobs whose units are written unlike most come first, the rarest first. The longest and the
    shortest job follow, since a misread number tends to be extreme.
    """
    columns = [each.units_of(role) for each in orders.sources for role in each.unit_columns]
    columns += [
        [scanned.units.get(cell, "") for cell in each.cells[role]]
        for each in orders.sources
        for role, scanned in each.scanned.items()
        if scanned.units
    ]
    forms = list(zip(*filter(None, columns), strict=True))
    counts = Counter(forms)
    rare = sorted(counts, key=counts.__getitem__)[:-1][: MOST_ORDERS - 1]
    extremes = [int(instance.durations.argmax()), int(instance.durations.argmin())]
    if instance.own_setups is not None:
        extremes.append(int(instance.own_setups.argmax()))
    extremes.append(int(instance.due.argmin()))
    return list(dict.fromkeys([*map(forms.index, rare), *extremes]))[:MOST_ORDERS]


def _describe(instance: Instance, orders: Orders, job: int) -> str:
    """Describe one order: its work, its setup, its due date and any limits on its time."""
    name = wording.in_line(instance.names[job])
    takes = f"takes {wording.amount(instance, float(instance.durations[job]))}"
    work = _work(orders, job)
    first = f"Order {name}: {work} {takes}" if work else f"Order {name} {takes}"
    limits = [_due(instance, job)]
    if release := wording.release(instance, job):
        limits.append(f"cannot start before {release}")
    if deadline := wording.deadline(instance, job):
        limits.append(f"must be finished by {deadline}")
    if np.any(instance.weights != 1):
        limits.append(f"has a weight of {format_number(float(instance.weights[job]))}")
    listed = " and ".join(filter(None, (", ".join(limits[:-1]), limits[-1])))
    return f"{first}{_setup(instance, job)}. It {listed}."


def _work(orders: Orders, job: int) -> str:
    """Describe what gave a job its duration, like "1,000 kg at 500 kg/h", or else return ""."""
    own, *joined = orders.sources
    figures, role = durations.source(own, joined) or (own, "duration")
    has_made = "made" in own.scanned and own.table.column_id(own.fitted.at["made"]) in own.log.uses
    has_made = has_made and bool(own.scanned["made"].values.get(own.cells["made"][job]))
    if role == "duration" and not has_made:
        return ""
    usual = own.measures[job] if own.measures else _header_measure(own, "quantity")
    quantity = _amount(own, "quantity", job, usual)
    if has_made:
        quantity += f", less {_amount(own, 'made', job, '')} already made,"
    if role == "duration":
        return f"a quantity of {quantity}"
    header = meaning(figures.table.headers[figures.fitted.at[role]])
    unit = figures.fitted.unit(role) or orders.converter.duration_unit or "unit of time"
    if role == "rate":
        per = f"{header.measure}/{unit}" if header.measure else f"per {unit}"
        return f"{quantity} at {_amount(figures, role, job, per)}"
    lot = f"{header.lot:,} " if header.lot > 1 else ""
    measure = header.measure if header.measure not in (None, "pcs", "units") else ""
    each = f"per {lot}{measure}".strip() if lot or measure else "each"
    return f"{quantity} at {_amount(figures, role, job, unit)} {each}"


def _header_measure(figures: NumericColumns, role: str) -> str:
    return meaning(figures.table.headers[figures.fitted.at[role]]).measure or ""


def _amount(figures: NumericColumns, role: str, job: int, usual_unit: str) -> str:
    """Write a job's number as it was understood, with the unit of its cell, row or header."""
    cell = figures.cells[role][job]
    scanned = figures.scanned[role]
    value = format_number(scanned.values[cell]) if cell in scanned.values else text(cell)
    in_row = "".join(figures.units_of(role)[job : job + 1])
    return f"{value} {scanned.units.get(cell) or in_row or usual_unit}".strip()


def _setup(instance: Instance, job: int) -> str:
    """Describe the setups that a job can have, like ", after a setup of 30 min", or else ""."""
    setups = (
        np.delete(instance.setups[:, job], job) if len(instance) > 1 else instance.initial_setups
    )
    if not setups.any():
        return ""
    least, most = (wording.amount(instance, float(each)) for each in (setups.min(), setups.max()))
    if least == most:
        return f", after a setup of {most}"
    return f", after a setup of {f'{least} to' if setups.min() else 'up to'} {most}"


def _due(instance: Instance, job: int) -> str:
    """Say when a job is due, like "is due at the end of Tue 5 Jan"."""
    day = instance.due_dates[job]
    if instance.due[job] == np.inf:
        return "has no due date"
    if isinstance(day, date) and not isinstance(day, datetime):
        return f"is due at the end of {wording.due(instance, job)}"
    if instance.calendar:
        return f"is due on {wording.due(instance, job)}"
    side = "after" if instance.due[job] >= 0 else "before"
    return f"is due {wording.amount(instance, abs(float(instance.due[job])))} {side} the start"
