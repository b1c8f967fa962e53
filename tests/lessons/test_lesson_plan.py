"""The answers in docs/guides/lesson.md are those that the solver gives."""

import re

from pages.state import samples
from solver import evaluate
from solver.lessons import claim_check, recording
from solver.lessons.worked_choice import digits, from_log, work_out
from solver.search import trace
from solver.search.params import SPECS
from tests.paths import ROOT

PLAN = (ROOT / "docs/guides/lesson.md").read_text(encoding="utf-8")


def answers():
    jobs = samples.load("6 jobs, to work by hand")
    run, params, (b, c, d) = recording.record(jobs), recording.PARAMS, (1, 2, 3)
    ant = run.traces[recording.ANT - 1]
    cost, rules = evaluate(jobs, "EDBFCA").cost, [rule.cost for rule in run.rules.values()]
    assert cost < min(rules)
    yield f"It costs {cost}, and beats all three: {rules[0]}, {rules[1]} and {rules[2]}."

    choices = [work_out(run.data, situation, params) for situation in ant.situations]
    row = choices[0].candidates[d]
    yield (
        f"D scores {row.tau:g} / {jobs.due[d]:g} = {from_log(row.log_score)} of a sum of "
        f"{from_log(choices[0].log_sum)}, so {row.probability:.4f}."
    )
    rows = work_out(run.data, ant.situations[0], params.replace(alpha=0, beta=2)).candidates
    top = max(rows, key=lambda row: row.probability)
    likely = f"{jobs.names[top.job]} is the most likely, with {top.probability:.4f}"
    yield f"{rows[d].probability:.4f}. {likely}."
    at, greedy = next((at, one) for at, one in enumerate(choices, 1) if one.drawn is None)
    taken = jobs.names[greedy.job]
    yield f"At choice {at}, where q = {greedy.q:.4f} is below q0. It takes {taken}."

    assert choices[0].job == d
    yield f"(1 − {params.rho}) × {row.tau:g} + {params.rho} = {digits(ant.tau_updated[6, d])}"
    yield f"In turn: {', '.join(map(recording.verdict, run.traces[9:12]))}."
    # Ant 14 ends iteration 2, after 4 ants for the first population and twice K = 5.
    last = run.traces[13]
    users = sum((b, c) in run.arcs(member) for member in last.members)
    tau = last.tau_rebuilt[b, c]
    yield f"{users} members, so 1 + {users} × {params.O:g} / {params.m} = {tau:g}."
    costs = [evaluate(jobs, sequence).cost for sequence in trace.improve(run.data, ant.orders[0])]
    yield f"{len(costs) - 1} moves, from {costs[0]} to {costs[-1]}."
    yield f"Ant {run.last_gain + 1}, and {len(run.traces) - run.last_gain - 1} come after it."
    bound = claim_check.check(jobs, 1).lower_bound
    reported = claim_check.reported_cost(run.optimum)
    yield f"Only the last job's {reported}, though no sequence can cost less than {bound}."


def test_the_answers():
    printed = PLAN.partition("<summary>Answers")[2]
    assert re.findall(r"^\d+\. (.*)$", printed, re.MULTILINE) == list(answers())


def test_the_sequences_that_the_exercises_give():
    jobs = samples.load("6 jobs, to work by hand")
    run = recording.record(jobs)
    brought = [one.orders[-1] for one in run.traces[9:12]]
    sequences = [
        (4, 3, 1, 5, 2, 0),
        *run.traces[9].members_before,
        *brought,
        *run.traces[13].members,
    ]
    spelled = [" ".join(jobs.names[job] for job in one) for one in [*sequences, run.optimum.order]]
    assert re.findall(r"\b(?:[A-F] ){5}[A-F]\b", PLAN) == spelled


def test_the_settings():
    names = ("alpha", "beta", "rho", "q0", "m", "K", "O")
    values = (f"{SPECS[name].symbol} {getattr(recording.PARAMS, name):g}" for name in names)
    assert f"{', '.join(values)}, seed {recording.SEED}." in PLAN
