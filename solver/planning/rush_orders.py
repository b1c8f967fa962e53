"""Completes an order that is not in the export: its setups, and its duration from a quantity."""

from dataclasses import replace

import numpy as np

from solver.formats.number_parsing import plain, values_by_mark
from solver.formats.writers.extra_roles import as_numbers, quantity_title
from solver.model.changeovers import label_key
from solver.model.display.order_columns import customer_title
from solver.model.errors import InputError, quote
from solver.model.instance import Instance, has_job_matrix
from solver.model.shops.records import Job
from solver.model.shops.workload import Workload

SAME_RATE = 0.02  # run times in an export are rounded


def with_setups(order: Job, workload: Workload, like: str | None) -> Job:
    """Return a new order with its family as the others spell it, or with that of the job `like`."""
    twin = None if like is None else workload.jobs[like]
    family = order.family or (twin and twin.family) or None
    if workload.machine.changeovers and not family:
        raise InputError("The new job needs a family, which gives its setups.")
    if twin is None and workload.jobs and needs_twin(workload.instance) and order.setup is None:
        raise InputError("The setups go job by job, so say which job the new one sets up like.")
    spellings = {label_key(job.family): job.family for job in workload.jobs.values() if job.family}
    setup = twin.setup if twin and order.setup is None else order.setup
    return replace(order, family=family and spellings.get(label_key(family), family), setup=setup)


def needs_twin(instance: Instance) -> bool:
    """Return whether a new job has to take its setups from an existing job."""
    if has_job_matrix(instance):
        return bool(instance.initial_setups.any() or instance.setups.any())
    return instance.changeovers is None and bool(np.any(instance.own_setups))


def order_extras(instance: Instance, customer: str, quantity: float | None) -> dict[str, str]:
    """Return a new order's customer and quantity by column, under the export's titles if any."""
    texts = {
        customer_title(instance) or "Customer": customer.strip(),
        quantity_title(instance) or "Quantity": "" if quantity is None else plain(quantity),
    }
    return {title: text for title, text in texts.items() if text}


def times_per_unit(instance: Instance) -> dict[str, float]:
    """Return the time for one unit of each order whose quantity is known, by name."""
    if (title := quantity_title(instance)) is None:
        return {}
    rows = zip(instance.names, as_numbers(title, instance.extras[title]), strict=True)
    return {
        name: float(instance.durations[job] / quantity)
        for job, (name, quantity) in enumerate(rows)
        if not isinstance(quantity, str) and quantity > 0
    }


def time_for(instance: Instance, quantity: float, family: str | None, like: str | None) -> float:
    """Return how long a quantity takes, at the rate of the order `like` or else of the family.

    If the family's durations are a fixed time plus a rate, the fixed time is added too. It raises
    `InputError` if they follow no one rate.
    """
    rates = times_per_unit(instance)
    if like is not None:
        if like not in rates:
            raise InputError(f"Order {quote(like)} has no quantity. Enter the time instead.")
        return round(quantity * rates[like], 6)
    keys = map(label_key, instance.families or [""] * len(instance))
    alike = [
        job
        for job, key in enumerate(keys)
        if key == label_key(family or "") and rates.get(instance.names[job])
    ]
    family_rates = np.array([rates[instance.names[job]] for job in alike])
    if alike and family_rates.max() <= family_rates.min() * (1 + SAME_RATE):
        return round(quantity * float(np.median(family_rates)), 6)
    durations = instance.durations[alike]
    quantities = np.round(durations / family_rates, 6)
    if len(set(quantities)) > 2:  # any two lie on a line
        rate, fixed = np.polyfit(quantities, durations, 1)
        fits = np.allclose(fixed + rate * quantities, durations, rtol=SAME_RATE, atol=0)
        if fits and rate > 0 and fixed > 0:
            return round(float(fixed + rate * quantity), 6)
    raise InputError(
        f"The orders{f' of {quote(family)}' if family else ''} do not all run at the same rate. "
        "Say which order this one is like, or enter its duration."
    )


def quantity_left(instance: Instance, job: str, share: float) -> tuple[str, str] | None:
    """Return the title of the column of quantities, and this share of the job's as its text."""
    if (title := quantity_title(instance)) is None:
        return None
    texts = instance.extras[title]
    at = instance.names.index(job)
    quantities = as_numbers(title, texts)
    if isinstance(whole := quantities[at], str):
        return (title, f"{share:.0%} of {whole}") if whole.strip() else None
    are_whole = all(isinstance(each, str) or each == int(each) for each in quantities)
    left = round(share * whole, 2)
    text = plain(round(left) if are_whole and left >= 1 else left)
    has_commas = any(set(values_by_mark(each)) == {","} for each in texts)
    return title, text.replace(".", ",") if has_commas else text
