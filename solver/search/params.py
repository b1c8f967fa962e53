"""Defines the solver's parameters and presets, for the checks, the flags and the sliders alike."""

import dataclasses
from dataclasses import dataclass
from typing import Any, NamedTuple

from solver.model.errors import InputError, check_number, check_whole, listing, quote
from solver.search.colonies import COLONIES

# These are the dispatch rules. "given" keeps the sequence in which the jobs were given.
DISPATCH_RULES = ("given", "edd", "spt", "wspt", "atcs")
ALGORITHMS = (*COLONIES, *DISPATCH_RULES, "exact")
VISIBILITIES = ("edd", "setup", "atcs")


class ParameterSpec(NamedTuple):
    """The description and the range of one numeric parameter."""

    symbol: str
    title: str
    low: int
    high: int
    usual_high: int
    """The value at which the parameter's slider ends."""
    step: float
    """The step of the slider. If it is an int, the parameter is a whole number."""
    help: str


# fmt: off
SPECS = {
    "alpha": ParameterSpec("α", "trail pull", 0, 1000, 5, 0.1,
        "How strongly ants follow the pheromone τ; at 0 they ignore it."),
    "beta": ParameterSpec("β", "greed", 0, 1000, 10, 0.1,
        "How strongly ants follow η, a rule of thumb like 'due soonest'; at 0 they ignore it."),
    "rho": ParameterSpec("ρ", "local update", 0, 1, 1, 0.01,
        "The share of a trail that an ant removes by taking it, so the next ant tries another."),
    "q0": ParameterSpec("q0", "exploitation", 0, 1, 1, 0.01,
        "The chance that an ant takes the highest-scoring job instead of drawing one."),
    "m": ParameterSpec("m", "population", 1, 1000, 100, 1,
        "How many good sequences the colony keeps; only these lay pheromone."),
    "K": ParameterSpec("K", "ants", 1, 100_000, 100, 1,
        "How many ants run in one iteration, before the pheromone is laid anew."),
    "O": ParameterSpec("O", "deposit", 0, 10**9, 5000, 1.0,
        "The pheromone on a step from job to job that all m members take; each adds O/m."),
    "window": ParameterSpec("", "window", 0, 5000, 60, 1,
        "An ant copies a member and rearranges up to this many jobs; at 0 it builds from scratch."),
    "crossover": ParameterSpec("", "crossover", 0, 1, 1, 0.01,
        "The share of ants that copy their window from a second good sequence."),
    "spacing": ParameterSpec("", "spacing", 0, 5000, 30, 1,
        "A new sequence that differs from a member by at most this many arcs competes with that "
        "member, not with the worst."),
    "restart": ParameterSpec("", "restart", 0, 10**9, 20_000, 100,
        "The colony starts over after this many ants without a new best member, and sooner above "
        "100 jobs; at 0 it never does."),
}
# fmt: on


@dataclass(frozen=True, kw_only=True)
class Params:
    """The settings of the solver.

    The defaults are those of the paper that antplan implements, "A Population-Based ACO for
    solving Single Machine Total Weighted Tardiness Problem" by Jafari and others. `Params.preset`
    gives other settings.

    An ant gives each waiting job the score τ^α · η^β, from the pheromone τ and the visibility η.
    An iteration is K ants and one pheromone update. docs/concepts/colonies.md has the formulas.
    In the classic colonies `rho` is the evaporation, and `m` is the e of "elitist" and the w of
    "rank".

    Example:
        >>> params = Params(alpha=1, local_search=False)
        >>> params.alpha, params.K
        (1.0, 30)

    Args:
        algorithm: The method. It is the paper's colony "omicron", another colony ("acs", "paco",
            or the classic "as", "elitist", "rank" and "mmas"), a dispatch rule ("given", "edd",
            "spt", "wspt" or "atcs"), or "exact", which takes up to 60 jobs.
        visibility: The formula for η. "edd" is 1/d, and "setup" is 1/(s + p). "atcs" is the index
            "apparent tardiness cost with setups", which combines weight, duration, slack and setup.
        local_search: Whether every ant's sequence is improved before it is judged.
        prove: Whether some of the time goes to a lower bound. The run stops if the cost meets it.
        iterations: The length of a run that is given neither an iteration count nor a time limit.
        time_limit: The seconds after which such a run ends early, or None.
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
        # Each field gets one type, so that the kernels are compiled only once.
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
        """Return the settings that have this name.

        Args:
            name: "paper" for the published settings, "classroom" to see what each parameter does,
                or "best" for good schedules. "as", "elitist", "rank" and "mmas" are the classic
                colonies with the textbook's settings.
            **changes: Other values for any fields, such as `alpha=0`.

        Raises:
            InputError: The name, a field or a value is not valid.

        Example:
            >>> params = Params.preset("classroom", K=10)
            >>> params.local_search, params.K
            (False, 10)
        """
        _check_choice("preset", name, tuple(PRESETS))
        return PRESETS[name].params.replace(**changes)

    def replace(self, **changes: Any) -> "Params":
        """Return a copy of the settings with some fields changed.

        Args:
            **changes: Other values for any fields, such as `alpha=0`.

        Raises:
            InputError: A field or a value is not valid.

        Example:
            >>> Params().replace(m=5).m
            5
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
    """Return `params`, or the preset `best` if it is None. Refuse anything but a `Params`."""
    if not isinstance(params, Params | None):
        raise InputError(
            f"params must be a Params, like Params.preset('best'), not {quote(params)}."
        )
    return params or Params.preset("best")


def _check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    """Raise an `InputError` that lists the choices, unless the value is one of them."""
    if value not in choices:
        raise InputError(f"{name} must be one of {listing(choices, 20)}, not {quote(value)}.")


class Preset(NamedTuple):
    """Named settings, with a sentence or two that tell the user what they are for."""

    params: Params
    purpose: str


def _classic_preset(algorithm: str, purpose: str, **changes: Any) -> Preset:
    """Return a preset with Dorigo and Stützle's settings for a colony without local search.

    Unlike in their textbook, there are always 30 ants, and the elitist colony has e = 5.
    """
    params = Params(
        algorithm=algorithm, alpha=1, beta=2, q0=0, visibility="atcs", local_search=False
    )
    return Preset(params.replace(**changes), purpose)


PRESETS = {
    "paper": Preset(
        Params(),
        "The paper's colony as published. Local search does most of the work, so the sliders "
        "change little.",
    ),
    "classroom": Preset(
        Params(alpha=1, beta=1, q0=0.5, visibility="atcs", local_search=False, iterations=500),
        "Local search is off, so you see the pheromone do the work and what each slider changes.",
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
        "This finds good schedules soonest. Ants rework part of a good sequence instead of "
        "building a whole one.",
    ),
    "as": _classic_preset("as", "Ant System: τ evaporates, and every ant deposits.", rho=0.5),
    "elitist": _classic_preset(
        "elitist", "Ant System, where the best sequence so far deposits extra.", rho=0.5, m=5
    ),
    "rank": _classic_preset(
        "rank", "Only the best few ants deposit, and the better ones deposit more.", rho=0.1, m=6
    ),
    "mmas": _classic_preset(
        "mmas", "MAX-MIN: one ant deposits, and τ stays between limits.", rho=0.02
    ),
}


def spec_in(algorithm: str, name: str) -> ParameterSpec:
    """Return a parameter's description, with the symbol, title and help that it has in a colony."""
    meaning = COLONIES[algorithm].meanings.get(name) if algorithm in COLONIES else None
    return SPECS[name]._replace(**meaning._asdict()) if meaning else SPECS[name]


def unused_parameters(algorithm: str) -> dict[str, str]:
    """Return the parameters that `algorithm` does not use, each with the reason."""
    if algorithm in COLONIES:
        return dict(COLONIES[algorithm].unused)
    return dict.fromkeys(
        (*SPECS, "visibility", "local_search", "prove"), f"{algorithm} is not a colony"
    )
