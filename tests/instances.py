"""Instances that several test files share: seeded random ones, and awkward ones."""

import numpy as np

from solver import Instance, evaluate
from solver.model.edits import changed


def random_instance(jobs, seed=0, **changes):
    """Return a random instance in whole numbers, in which most sequences have many late jobs.

    `changes` replace whole arguments of `Instance`.
    """
    rng = np.random.default_rng(seed)
    arrays = {
        "durations": rng.integers(1, 100, jobs),
        "due": rng.integers(1, 40 * jobs, jobs),
        "weights": rng.integers(1, 10, jobs),
        "setups": rng.integers(0, 50, (jobs, jobs)),
        "initial_setups": rng.integers(0, 50, jobs),
    }
    return Instance(**arrays | changes)


RULES = ("release", "deadlines", "precedences", "forbidden", "setup_weight")


def instance_with_rules(jobs, seed, **changes):
    """Return a random instance with rules. Often no sequence keeps them all.

    The seed's lowest five bits choose which of `RULES` it has, so the seeds 0 to 31 cover all.
    """
    rng = np.random.default_rng([seed, jobs])
    durations = rng.integers(0, 100, jobs)
    rank = rng.permutation(jobs)  # precedences follow this ranking, so they form no circle
    release = rng.integers(-20, 60 * jobs, jobs) * (seed & 1)
    deadlines = release.clip(0) + durations + rng.integers(0, 90 * jobs, jobs)
    pairs = [(a, b) for a in range(jobs) for b in range(jobs) if a != b]
    rules = {
        "release": [time if rng.random() < 0.7 else None for time in release.tolist()],
        "deadlines": [time if rng.random() < 0.5 else None for time in deadlines.tolist()],
        "precedences": [
            (a, b) for a, b in pairs if rank[a] < rank[b] and rng.random() < 1.5 / jobs
        ],
        "forbidden": [pair for pair in pairs if rng.random() < 0.4],
        "setup_weight": int(rng.integers(1, 20)),
    }
    chosen = {name: rules[name] for bit, name in enumerate(RULES) if seed >> bit & 1}
    setups = rng.integers(0, 12, (jobs, jobs)) ** 2  # far from the triangle inequality
    return random_instance(jobs, seed, durations=durations, setups=setups, **chosen | changes)


def made_from_a_plan(jobs, seed, slack=10, families=0):
    """Return an instance with every kind of rule, made so that one random sequence keeps them all.

    `slack` is the most by which a release or a hard deadline lies from the job's time in that
    sequence, counted in average jobs.
    """
    rng = np.random.default_rng([seed, jobs])
    sequence = rng.permutation(jobs)
    family_count = families or jobs
    family = rng.integers(0, family_count, jobs) if families else np.arange(jobs)
    times = rng.integers(5, 50, (family_count, family_count)) * (1 - np.eye(family_count))
    base = random_instance(jobs, seed, setups=times[np.ix_(family, family)])
    finish = np.zeros(jobs)
    finish[sequence] = [slot.finish for slot in evaluate(base, sequence).slots]
    width = slack * finish.max() / jobs

    def with_some_blank(limits):
        return [limit if rng.random() < 0.6 else None for limit in limits.round().tolist()]

    forbidden = rng.random((family_count, family_count)) < (1 if families else 0.2)
    forbidden[family[sequence[:-1]], family[sequence[1:]]] = False
    predecessors = rng.integers(0, jobs - 1, jobs)
    successors = np.minimum(predecessors + rng.integers(1, 30, jobs), jobs - 1)
    return changed(
        base,
        due=(finish + rng.normal(0, 2 * width, jobs)).round(),
        release=with_some_blank(finish - base.durations - rng.uniform(0, width, jobs).round()),
        deadlines=with_some_blank(finish + rng.uniform(0, width, jobs)),
        precedences=np.column_stack([sequence[predecessors], sequence[successors]]).tolist(),
        forbidden=np.argwhere(forbidden[np.ix_(family, family)]).tolist(),
        setup_weight=2,
        first=sequence[:2].tolist(),
    )


def plant_orders(jobs, seed, load=1.0, families=12, within=0, day=960):
    """Return made-up orders in minutes, with setups by family, each due at the end of a day.

    `load` is the share of those days that the durations fill. `within` is the setup within a
    family, and `day` is the number of working minutes in a day.
    """
    rng = np.random.default_rng(seed)
    durations = rng.integers(20, 181, jobs)
    family = rng.choice(families, jobs, p=rng.dirichlet([3] * families))
    table = rng.integers(15, 121, (families + 1, families))
    np.fill_diagonal(table, within)
    days = max(int(durations.sum() / day / load), 2)
    return Instance(
        durations,
        rng.integers(1, days + 1, jobs) * day,
        rng.integers(1, 6, jobs),
        table[np.ix_(family, family)],
        table[-1, family],
        families=[f"F{number}" for number in family],
    )


def rescaled(instance, time=1, weight=1):
    """Return the same instance with its times multiplied by `time` and its weights by `weight`."""
    return Instance(
        durations=(instance.durations * time).round(9),
        due=(instance.due * time).round(9),
        weights=(instance.weights * weight).round(9),
        setups=(instance.setups * time).round(9),
        initial_setups=(instance.initial_setups * time).round(9),
    )


# All edge cases are small enough for brute force.
WHOLE_EDGE_CASES = {
    "one job": random_instance(1, due=[5]),
    "two jobs": random_instance(2),
    "zero weights": random_instance(5, weights=[0] * 5),
    "some zero weights": random_instance(6, weights=[0, 3, 0, 1, 7, 0]),
    "zero due dates": random_instance(5, due=[0] * 5),
    "negative due dates": random_instance(6, due=[-300, 0, 90, -1, 250, -40]),
    "never late": random_instance(5, due=[10**4 + job for job in range(5)]),
    "no setups": random_instance(6, setups=None, initial_setups=None),
    "all alike": Instance([7] * 5, [10] * 5, [2] * 5, np.full((5, 5), 3), [3] * 5),
    "zero durations": random_instance(5, durations=[0] * 5, due=[9, 30, 1, 55, 20]),
    "some zero durations": random_instance(5, durations=[0, 40, 0, 90, 5], setups=None),
    "all zero": Instance([0] * 4, [0] * 4, [0] * 4),
    "huge values": rescaled(random_instance(6), time=10**9, weight=10**4),
}
EDGE_CASES = WHOLE_EDGE_CASES | {
    "decimals": rescaled(random_instance(6), time=0.01, weight=0.1),
    "tiny values": rescaled(random_instance(5), time=1e-7, weight=1e-6),
    "endless decimals": random_instance(5, durations=np.arange(1, 6) * 100 / 3),
}
