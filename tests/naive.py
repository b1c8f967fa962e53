"""Slow, plain twins of the jitted code, written straight from the formulas.

A sequence is a list of job indices. The machine's starting state counts as job n.
"""

import itertools
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np

from solver.model.rules import has_rules

# Costs


def exact(value):
    """Return the number exactly as it is written, so that 0.1 is one tenth."""
    return int(value) if value == int(value) else Fraction(str(value))


def setup(instance, last, job):
    row = instance.initial_setups if last == len(instance) else instance.setups[last]
    return exact(row[job])


def arcs(sequence):
    return list(itertools.pairwise([len(sequence), *sequence]))


def finishes(instance, sequence):
    times = [0]
    for last, job in itertools.pairwise([len(instance), *sequence]):
        start = times[-1] + setup(instance, last, job)
        if instance.release is not None and instance.release[job] > start:
            start = exact(instance.release[job])
        times.append(start + exact(instance.durations[job]))
    return times[1:]


def excess(limits, sequence, times):
    """Return, for each position, how far its time is beyond its job's limit."""
    pairs = zip(limits[sequence], times, strict=True)
    return [max(0, time - exact(limit)) if limit < math.inf else 0 for limit, time in pairs]


def cost(instance, sequence):
    sequence = list(sequence)
    tardiness = excess(instance.due, sequence, finishes(instance, sequence))
    total = sum(exact(w) * t for w, t in zip(instance.weights[sequence], tardiness, strict=True))
    return total + (
        instance.setup_weight and exact(instance.setup_weight) * setup_time(instance, sequence)
    )


def breach(instance, sequence):
    """Return the broken precedences, the forbidden changeovers, and the time past deadlines."""
    sequence = list(sequence)
    limits = instance.deadlines
    return (
        sum(sequence.index(a) > sequence.index(b) for a, b in instance.precedences),
        sum(arc in instance.forbidden for arc in arcs(sequence)),
        0 if limits is None else sum(excess(limits, sequence, finishes(instance, sequence))),
    )


def setup_time(instance, sequence):
    return sum(setup(instance, i, j) for i, j in arcs(sequence))


def merit(instance, sequence):
    """Return a key by which lower is better: the rules, then the cost, and then the setup time."""
    return *breach(instance, sequence), cost(instance, sequence), setup_time(instance, sequence)


def optimum(instance):
    return min(
        cost(instance, sequence) for sequence in itertools.permutations(range(len(instance)))
    )


# Visibility, for instances in whole numbers. It uses decimals, because floats would underflow.


def eta_edd(instance, last, job, clock):
    due = instance.due
    if due.min() <= 0:
        due = due - due.min() + np.maximum(instance.durations, 0.5).mean()
    return 1 / Decimal(due[job])


def eta_setup(instance, last, job, clock):
    until_start = setup(instance, last, job)
    if instance.release is not None:
        until_start = max(until_start, instance.release[job] - clock)
    return 1 / Decimal(max(until_start + instance.durations[job], 0.5))


def eta_atcs(instance, last, job, clock):
    n = len(instance)
    p = instance.durations
    d = instance.due
    mean_setup = (instance.setups.sum() + instance.initial_setups.sum()) / n**2
    # The makespan estimate, k1 and k2 are those of Lee, Bhaskaran and Pinedo (1997).
    makespan = n * (p.mean() + 0.3 * mean_setup) or 1
    tightness = 1 - d.mean() / makespan
    due_range = (d.max() - d.min()) / makespan
    severity = mean_setup / (p.mean() or 1)
    k1 = max(4.5 + due_range if due_range <= 0.5 else 6 - 2 * due_range, 1)
    k2 = min(max(tightness, 0.1), 1) / (2 * math.sqrt(severity or 1))

    slack = max(d[job] - p[job] - clock, 0)
    return (
        Decimal((instance.weights[job] or 1e-9) / (p[job] or 0.5))
        * Decimal(-slack / (k1 * np.maximum(p, 0.5).mean())).exp()
        * Decimal(-setup(instance, last, job) / (k2 * (mean_setup or 1))).exp()
    )


ETA = {"edd": eta_edd, "setup": eta_setup, "atcs": eta_atcs}


# Dispatch rules


def dispatch(instance, rule):
    p, d, w = instance.durations, instance.due, instance.weights
    jobs = list(range(len(instance)))
    keys = {
        "given": lambda job: job,
        "edd": lambda job: d[job],
        "spt": lambda job: p[job],
        "wspt": lambda job: -exact(w[job]) / Fraction(exact(p[job])) if p[job] else -math.inf,
    }
    if rule in keys:
        return sorted(jobs, key=keys[rule])
    sequence = []
    last = len(instance)
    clock = 0
    while jobs:
        index = [eta_atcs(instance, last, job, clock) for job in jobs]
        job = jobs.pop(index.index(max(index)))
        sequence.append(job)
        last, clock = job, clock + setup(instance, last, job) + p[job]
    return sequence


# Which jobs may come next


def latest_start(instance, job):
    own = math.inf if instance.deadlines is None else instance.deadlines[job]
    others = (
        latest_start(instance, after) for before, after in instance.precedences if before == job
    )
    return min([own, *others]) - instance.durations[job]


def eligible(instance, sequence, avoid_idling=False):
    """Return the waiting jobs that have the mildest objections against running next."""
    n = len(instance)
    waiting = [job for job in range(n) if job not in sequence]
    last = [n, *sequence][-1]
    if not has_rules(instance):
        return waiting
    urgent = min(waiting, key=lambda job: latest_start(instance, job))
    finish = {job: finishes(instance, [*sequence, job])[-1] for job in waiting}
    start = {job: finish[job] - instance.durations[job] for job in waiting}

    def objections(job):
        delays_urgent = job != urgent and finish[job] > latest_start(instance, urgent)
        return (
            any((other, job) in instance.precedences for other in waiting),
            (last, job) in instance.forbidden,
            delays_urgent,
            not delays_urgent and start[job] > latest_start(instance, job),
        )

    def idles(job):
        ready = [0, *finishes(instance, sequence)][-1] + setup(instance, last, job)
        others = (finish[other] for other in waiting if not any(objections(other)))
        return avoid_idling and start[job] > max(ready, min(others, default=math.inf))

    ranks = {job: (*objections(job), idles(job)) for job in waiting}
    return [job for job in waiting if ranks[job] == min(ranks.values())]


# The choice rule


def shares(taus, etas, alpha, beta):
    """Return each candidate's share of the sum of τ^α · η^β."""
    scores = [
        Decimal(tau) ** Decimal(str(alpha)) * eta ** Decimal(str(beta))
        for tau, eta in zip(taus, etas, strict=True)
    ]
    return [float(score / sum(scores)) for score in scores]


def favourite(shares):
    """Return the index of the first candidate that has the top score, give or take rounding."""
    return next(i for i, share in enumerate(shares) if share >= max(shares) * (1 - 1e-13))


def choose(shares, q0, uniform):
    if uniform() < q0:
        return favourite(shares)
    drawn = uniform()
    return next(i for i, total in enumerate(itertools.accumulate(shares)) if drawn < total)


def chance_of(instance, sequence, tau, params):
    """Return the probability that an ant builds `sequence`, with τ on arcs and no local update."""
    chance = 1.0
    eta = ETA[params.visibility]
    clocks = [0, *finishes(instance, sequence)]
    for position, (last, job) in enumerate(arcs(sequence)):
        waiting = sorted(sequence[position:])
        etas = [eta(instance, last, other, clocks[position]) for other in waiting]
        parts = shares(tau[last, waiting], etas, params.alpha, params.beta)
        taken = waiting.index(job)
        chance *= params.q0 * (taken == favourite(parts)) + (1 - params.q0) * parts[taken]
    return chance


def splitmix64(state):
    """Yield the numbers of Steele, Lea and Flood's generator, scaled to [0, 1)."""
    while True:
        state = z = (state + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        yield ((z ^ z >> 31) >> 11) / 2**53


# Pheromone


def rebuild(n, population, m, O):
    tau = np.ones((n + 1, n))
    for member in population:
        for arc in arcs(member):
            tau[arc] += O / m
    return tau


def local_update(tau, rho, tau0):
    return (1 - rho) * tau + rho * tau0


def quality(instance, sequence):
    """Return 1/C, where C is the cost or, if the instance has no costs, the setup time."""
    has_costs = np.isfinite(instance.due).any() or instance.setup_weight
    return 1 / ((cost if has_costs else setup_time)(instance, sequence) or 1)


def tau0(instance, params):
    """Return the τ that a colony starts with. A ρ of 0 counts as 0.001 where it would divide."""
    ants = params.K
    m = params.m
    rho = max(params.rho, 1e-3)
    by_edd, by_atcs = (quality(instance, dispatch(instance, rule)) for rule in ("edd", "atcs"))
    return {
        "acs": by_edd / len(instance),
        "as": ants * by_atcs,
        "elitist": (m + ants) / rho * by_atcs,
        "rank": max(0.5 * m * (m - 1), 1) / rho * by_atcs,
        "mmas": by_atcs / rho,
    }.get(params.algorithm, 1)


def acs_update(instance, evaporated, best, rho):
    for position, job in enumerate(best):
        evaporated[position, job] += rho * quality(instance, best)
    return evaporated


def classic_update(instance, evaporated, params, ants, best):
    """Add a classic colony's deposits to τ. `ants` are those of the iteration, the best first."""
    n = len(instance)
    m = params.m
    shares = {
        "as": [(ant, 1) for ant in ants],
        "elitist": [(ant, 1) for ant in ants] + [(best, m)],
        "rank": [(ant, m - r) for r, ant in enumerate(ants[: m - 1], 1)] + [(best, m)],
        "mmas": [(ants[0], 1)],
    }
    for sequence, share in shares[params.algorithm]:
        for arc in arcs(sequence):
            evaporated[arc] += share * quality(instance, sequence)
    if params.algorithm != "mmas":
        return evaporated
    # These are τmax and τmin of MAX-MIN, for a chance of 0.05 to build the best sequence again.
    highest = quality(instance, best) / max(params.rho, 1e-3)
    p = 0.05 ** (1 / n)
    return evaporated.clip(min(highest * (1 - p) / (max(n / 2 - 1, 1) * p), highest), highest)


# Populations


def distance(sequence, other):
    return len(set(arcs(sequence)) - set(arcs(other)))


def admit(instance, population, sequence, m, spacing=0):
    """Return the paper's colony's population, best first, after `sequence` is offered to it."""
    rivals = [member for member in population if distance(sequence, member) <= spacing]
    if not rivals and len(population) == m:
        rivals = population[-1:]
    if any(merit(instance, rival) <= merit(instance, sequence) for rival in rivals):
        return population
    staying = [member for member in population if member not in rivals[-1:]]
    return sorted([*staying, sequence], key=lambda member: merit(instance, member))


def enqueue(population, sequence, m):
    return [*population, sequence][-m:]


# Moves, by index into the sequence


def exchange(sequence, i, j, k):
    return sequence[:i] + sequence[j:k] + sequence[i:j] + sequence[k:]


def swap(sequence, i, j):
    swapped = list(sequence)
    swapped[i] = sequence[j]
    swapped[j] = sequence[i]
    return swapped


# The colonies, without local search, windows or restarts

IN_THE_PAPER = ("omicron", "acs", "paco")  # Any other colony is a classic one.


class Colony:
    """A colony that draws the same random numbers as `solver.Colony`, and sends the same ants."""

    def __init__(self, instance, params, seed):
        self.instance = instance
        self.params = params
        state = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]
        self.uniform = splitmix64(int(state)).__next__
        self.ants = []
        self.population = []
        n = len(instance)
        acs = params.algorithm == "acs"
        self.tau0 = tau0(instance, params)
        self.tau = np.full((n if acs else n + 1, n), float(self.tau0))
        if params.algorithm == "omicron":
            while len(self.population) < params.m and len(self.ants) < 3 * params.m:
                self.send_ant()

    def best_of(self, sequences):
        return min(sequences, key=lambda sequence: merit(self.instance, sequence))

    def send_ant(self):
        instance = self.instance
        params = self.params
        sequence = []
        last = len(instance)
        clock = 0
        while len(sequence) < len(instance):
            waiting = eligible(instance, sequence)
            row = len(sequence) if params.algorithm == "acs" else last
            etas = [ETA[params.visibility](instance, last, job, clock) for job in waiting]
            parts = shares(self.tau[row, waiting], etas, params.alpha, params.beta)
            job = waiting.pop(
                choose(parts, params.q0 if params.algorithm in IN_THE_PAPER else 0, self.uniform)
            )
            if params.algorithm in ("omicron", "acs"):
                self.tau[row, job] = local_update(self.tau[row, job], params.rho, self.tau0)
            sequence.append(job)
            last = job
            clock = finishes(instance, sequence)[-1]
        self.ants.append(sequence)
        if params.algorithm == "omicron":
            self.population = admit(instance, self.population, sequence, params.m, params.spacing)
        return sequence

    def step(self):
        """Run one iteration, and return its ants' sequences."""
        params = self.params
        ants = [self.send_ant() for _ in range(params.K)]
        best = self.best_of(self.ants)
        evaporated = (1 - params.rho) * self.tau
        evaporated = np.maximum(evaporated, 1e-12 * self.tau0)
        if params.algorithm == "acs":
            self.tau = acs_update(self.instance, evaporated, best, params.rho)
        elif params.algorithm not in IN_THE_PAPER:
            ranked = sorted(ants, key=lambda ant: merit(self.instance, ant))
            self.tau = classic_update(self.instance, evaporated, params, ranked, best)
        else:
            if params.algorithm == "paco":
                self.population = enqueue(self.population, self.best_of(ants), params.m)
            self.tau = rebuild(len(self.instance), self.population, params.m, params.O)
        return ants
