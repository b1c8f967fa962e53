"""The solver's parameters. One definition of each feeds the check, the flag and the slider."""

import dataclasses
from dataclasses import dataclass
from typing import Any, NamedTuple

from solver.model.errors import InputError, check_number, check_whole, listing, quote
from solver.search.colonies import COLONIES

RULES = ("given", "edd", "spt", "wspt", "atcs")
ALGORITHMS = (*COLONIES, *RULES, "exact")
VISIBILITIES = ("edd", "setup", "atcs")


class Spec(NamedTuple):
    """One numeric parameter. It is a whole number if `step` is an int."""

    symbol: str
    title: str
    low: int
    high: int
    usual_high: int
    """Where a slider ends."""
    step: float
    help: str


# fmt: off
SPECS = {
    "alpha": Spec("α", "trail pull", 0, 1000, 5, 0.1,
        "How strongly ants follow the pheromone τ; at 0 they ignore it."),
    "beta": Spec("β", "greed", 0, 1000, 10, 0.1,
        "How strongly ants follow η, a rule of thumb like 'due soonest'; at 0 they ignore it."),
    "rho": Spec("ρ", "local update", 0, 1, 1, 0.01,
        "The share of a trail that an ant removes by taking it, so the next tries another."),
    "q0": Spec("q0", "exploitation", 0, 1, 1, 0.01,
        "The chance that an ant takes the highest-scoring job instead of drawing one."),
    "m": Spec("m", "population", 1, 1000, 100, 1,
        "How many good sequences the colony keeps; only these lay pheromone."),
    "K": Spec("K", "ants", 1, 100_000, 100, 1,
        "How many ants run in one iteration, before the pheromone is laid anew."),
    "O": Spec("O", "deposit", 0, 10**9, 5000, 1.0,
        "The pheromone on a step from job to job that all m members take; each adds O/m."),
    "window": Spec("", "window", 0, 5000, 60, 1,
        "An ant copies a member and reorders up to this many jobs; at 0 it orders them all."),
    "crossover": Spec("", "crossover", 0, 1, 1, 0.01,
        "The share of ants that copy their window from a second good sequence."),
    "spacing": Spec("", "spacing", 0, 5000, 30, 1,
        "A newcomer within this many arcs of a member competes with it, not with the worst."),
    "restart": Spec("", "restart", 0, 10**9, 20_000, 100,
        "Start over after this many ants with no new leader, sooner above 100 jobs; at 0, never."),
}
# fmt: on


@dataclass(frozen=True, kw_only=True)
class Params:
    """Settings of the solver. The defaults are the paper's; `Params.preset` has others.

    An ant gives each waiting job the score τ^α · η^β, from the pheromone τ and the visibility η.
    An iteration is K ants and one pheromone update. docs/algorithm.md has the formulas.
    In the classic colonies `rho` is the evaporation, and `m` is elitist's e and rank's w.

    Args:
        algorithm: A colony: "omicron" (the paper's), "acs", "paco", or the classic "as",
            "elitist", "rank" and "mmas". Or a dispatch rule: "given", "edd", "spt", "wspt" or
            "atcs". Or "exact", for up to 60 jobs.
        visibility: η: "edd" is 1/d, "setup" is 1/(s + p), and "atcs" is the ATCS index.
        local_search: Improve every ant's sequence before it is judged.
        prove: Give some of the time to a lower bound, and stop if the cost meets it.
        iterations: The length of a run that is given neither an iteration count nor a time limit.
        time_limit: Seconds after which such a run ends early, or None.
    """

    algorithm: str = "omicron"
    alpha: float = 0.1
    beta: float = 0.5
    rho: float = 0.1
    q0: float = 0.9
    m: int = 15
    K: int = 30
    O: float = 600.0
    visibility: str = "edd"
    local_search: bool = True
    window: int = 0
    crossover: float = 0.0
    spacing: int = 0
    restart: int = 0
    prove: bool = False
    iterations: int = 1000
    time_limit: float | None = None

    def __post_init__(self) -> None:
        _check_choice("algorithm", self.algorithm, ALGORITHMS)
        _check_choice("visibility", self.visibility, VISIBILITIES)
        # One type for each field, so that the kernels are compiled only once.
        checked: dict[str, Any] = {"iterations": check_whole("iterations", self.iterations, 1)}
        for name in ("local_search", "prove"):
            if (value := getattr(self, name)) not in (True, False):
                raise InputError(f"{name} must be True or False, not {quote(value)}.")
            checked[name] = bool(value)
        if self.time_limit is not None:
            checked["time_limit"] = check_number("time_limit", self.time_limit, 0)
        for name, spec in SPECS.items():
            check = check_whole if isinstance(spec.step, int) else check_number
            checked[name] = check(name, getattr(self, name), spec.low, spec.high)
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @staticmethod
    def preset(name: str, **changes: Any) -> "Params":
        """Settings for one purpose.

        Args:
            name: "paper" as published, "classroom" to see what each parameter does, or "best".
                Or a classic colony with the textbook's settings: "as", "elitist", "rank", "mmas".
            **changes: Other values for any fields, like `alpha=0`.
        """
        _check_choice("preset", name, tuple(PRESETS))
        return PRESETS[name].params.replace(**changes)

    def replace(self, **changes: Any) -> "Params":
        """A copy.

        Args:
            **changes: Other values for any fields, like `alpha=0`.
        """
        fields = tuple(field.name for field in dataclasses.fields(self))
        for name in changes:
            _check_choice("A parameter's name", name, fields)
        return dataclasses.replace(self, **changes)


# help() explains the numeric fields in the words of their sliders and flags.
Params.__doc__ = (Params.__doc__ or "").rstrip() + "".join(
    f"\n        {name}: {spec.help}\n            From {spec.low} to {spec.high:,}."
    for name, spec in SPECS.items()
)


def or_best(params: Params | None) -> Params:
    if not isinstance(params, Params | None):
        raise InputError(
            f"params must be a Params, like Params.preset('best'), not {quote(params)}."
        )
    return params or Params.preset("best")


def _check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {listing(choices, 20)}, not {quote(value)}.")


class Preset(NamedTuple):
    params: Params
    purpose: str


def _classic(algorithm: str, purpose: str, **changes: Any) -> Preset:
    """Dorigo and Stützle's settings without local search, but with 30 ants, and e = 5."""
    params = Params(
        algorithm=algorithm, alpha=1, beta=2, q0=0, visibility="atcs", local_search=False
    )
    return Preset(params.replace(**changes), purpose)


PRESETS = {
    "paper": Preset(
        Params(),
        "The method as published. Local search does most of the work, so sliders change little.",
    ),
    "classroom": Preset(
        Params(alpha=1, beta=1, q0=0.5, visibility="atcs", local_search=False, iterations=500),
        "No local search, so you see the pheromone do the work and what each slider changes.",
    ),
    "best": Preset(
        Params(
            alpha=1,
            beta=6,
            q0=0,
            m=14,
            K=30,
            visibility="setup",
            window=12,
            crossover=0.85,
            spacing=9,
            restart=2000,
            prove=True,
            iterations=5000,
            time_limit=10,
        ),
        "The best schedule soonest. Ants rework part of a good sequence instead of a whole one.",
    ),
    "as": _classic("as", "Ant System: τ evaporates, and every ant deposits.", rho=0.5),
    "elitist": _classic(
        "elitist", "Ant System, where the best sequence so far deposits extra.", rho=0.5, m=5
    ),
    "rank": _classic("rank", "Only the best few ants deposit, the better ones more.", rho=0.1, m=6),
    "mmas": _classic("mmas", "MAX-MIN: one ant deposits, and τ stays between limits.", rho=0.02),
}


def spec_in(algorithm: str, name: str) -> Spec:
    """A parameter, under the name that it has in this colony."""
    meaning = COLONIES[algorithm].meanings.get(name) if algorithm in COLONIES else None
    return SPECS[name]._replace(**meaning._asdict()) if meaning else SPECS[name]


def ignored(algorithm: str) -> dict[str, str]:
    """The parameters that `algorithm` does not use, each with the reason."""
    if algorithm in COLONIES:
        return dict(COLONIES[algorithm].unused)
    return dict.fromkeys(
        (*SPECS, "visibility", "local_search", "prove"), f"{algorithm} is not a colony"
    )
