"""Measures `best` where no optimum is published. Two runs go side by side, each on one thread.

python -m tests.load.made_up_orders spread   # how far seeds end apart on a plant's orders
python -m tests.load.made_up_orders proofs   # how soon an optimum is proven
"""

import itertools
import sys
from concurrent.futures import ThreadPoolExecutor

import solver
from tests.instances import plant_orders
from tests.paths import ROOT


def spread(pool):
    for jobs, load in itertools.product((100, 200, 300, 400), (0.9, 1.0, 1.2)):
        instance = plant_orders(jobs, seed=1000 + jobs + round(100 * load), load=load)
        runs = [pool.submit(solver.solve, instance, seed=seed, time_limit=5) for seed in range(4)]
        costs = [run.result().cost for run in runs]
        print(jobs, load, *costs, f"{100 * (max(costs) / min(costs) - 1):.2f} %", flush=True)


def proofs(pool):
    cases = {
        name: solver.read(*ROOT.glob(f"sample_instances/{name}*.csv"))
        for name in ("dye_house", "food_line")
    }
    setups = ((0.25, None), (0.75, None), (0.5, 4), (0.75, 8))
    kinds = itertools.product((20, 30, 40), (0.3, 0.6, 0.9), setups)
    for seed, (jobs, tightness, (severity, families)) in enumerate(kinds, 500):
        cases[jobs, tightness, severity, families] = solver.generate(
            jobs, tightness=tightness, severity=severity, families=families, seed=seed
        )
    results = pool.map(lambda case: solver.solve(case, seed=1, time_limit=10), cases.values())
    for name, result in zip(cases, results, strict=True):
        print(name, result.cost, result.stopped, f"{result.seconds:.2f} s", flush=True)


if __name__ == "__main__":
    with ThreadPoolExecutor(2) as two:
        {"spread": spread, "proofs": proofs}[sys.argv[1]](two)
