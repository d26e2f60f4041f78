"""The Python entry points."""

from collections.abc import Sequence
from os import PathLike
from threading import Event
from typing import TYPE_CHECKING, Any

from fairvrp_kit.api.listener import Listener, OnProgress
from fairvrp_kit.api.request import make_request
from fairvrp_kit.config.compose import compose, quoted
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.reading import Readable
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result
from fairvrp_kit.planning.request import Request
from fairvrp_kit.report.notebook import Evaluation, ShownResult

# The solver is imported once a request has been read, so that bad input is refused without loading numba.
if TYPE_CHECKING:
    from fairvrp_kit.api.verify import Verdict

Source = Instance | Readable | None


def solve(
    instance: Source = None,
    *,
    on_progress: OnProgress | None = None,
    stop: Event | None = None,
    accept: Event | None = None,
    **keys: Any,
) -> ShownResult:
    """Find the fairest plan. Prints nothing, and writes nothing unless `output_dir` is given.

    Args:
        instance: An `Instance`, a path, the name of a bundled instance, a list of dicts or a DataFrame.
            A dict is a request in VROOM's format.
        on_progress: It is called with each better result, in the calling thread, which also keeps time. So be brief.
        stop: Once it is set, the run ends as after Ctrl-C, but returns its best result. Any earlier plan in
            `output_dir` stays in force.
        accept: Likewise, but the best plan so far is put in force, as if the time had run out.
        **keys: The keys of the command line, such as `algorithm`, `vehicles`, `budget` and `time_limit`.
            `overrides` takes a list of any other settings, such as "~separators.capacity", and `config_dir`
            a folder of your own config files.

    Returns:
        The fields of `result.json` as attributes, with `to_dict()` and `plot()`. For a request, `to_vroom()` is its
        answer.

    Raises:
        InputError: For bad input or configuration, or if `output_dir` cannot be written. In that case its attribute
            `results` is a list with the result.
        KeyboardInterrupt: After Ctrl-C. Its attribute `results` is a list with the best result so far.
    """
    return _run("solve", instance, on_progress=on_progress, stop=stop, accept=accept, **keys)[0]


def frontier(instance: Source = None, **keys: Any) -> list[ShownResult]:
    """Every plan within the budget that no other beats in both total distance and objective.

    Takes the arguments of `solve`.

    Returns:
        A result for each point, by rising total distance. Where time ran out, they are evenly spread.
    """
    return [point for point in _run("frontier", instance, **keys) if point.routes]


def verify(instance: Source, solution: object = None, **keys: Any) -> "Verdict":
    """Check a plan's coverage, fleet, capacity, skills, times, tours and stated lengths.

    Args:
        instance: As for `solve`.
        solution: A file, a run's folder, a result, or lists of customer numbers in the order of the fleet.
            Stops are matched by id, else by name, and only then by number.
        **keys: As for `solve`. The budget is checked only if it is given. With `certificate`, its claim is checked
            too, for the budget and its default alike, and the solution may be left out.

    Returns:
        A verdict that is true for a sound plan, with `faults`, `notes`, `objective`, `total_distance`,
        `workloads` by vehicle, and the `claim` that a certificate has proved.
    """
    if isinstance(solution, Result) and "balance=" not in str(keys.get("overrides")):
        keys = {"balance": solution.balance} | keys
    beside = {"solution": str(solution)} if isinstance(solution, str | PathLike) else {}  # saved road tables
    request = request_from_keys("verify", instance, **keys | beside)
    from fairvrp_kit.api.verify import check

    return check(request, solution)


def evaluate(instance: Source, plan: object = None, **keys: Any) -> Evaluation:
    """Time a plan on today's tables, with no search: for instance to try `pins`, which give stops to other drivers.

    Args:
        instance: As for `solve`.
        plan: Anything that `baseline` takes. A route that has changed is put in the best order that is quickly found.
        **keys: As for `solve`. Nothing is written.

    Returns:
        A result with the `routes` of those who are at work, and with no totals and no proof. A route that cannot be
        driven has only its `customers`, and its entry in `faults`. `pins` has the driver of each pinned customer.
    """
    keys |= {"baseline": plan, "max_moves": None}
    request = request_from_keys("solve", instance, **keys)
    from fairvrp_kit.api.evaluation import evaluation

    return evaluation(request)


def request_from_keys(
    task: str,
    instance: Source,
    /,
    overrides: Sequence[str] = (),
    config_dir: str | PathLike[str] | None = None,
    **keys: Any,
) -> Request:
    if isinstance(overrides, str):
        raise InputError(f"overrides must be a list. Write overrides=[{overrides!r}].")
    if not isinstance(overrides, Sequence) or not all(isinstance(word, str) for word in overrides):
        raise InputError(f"overrides is {overrides!r:.60}. Give a list of settings, such as ['seed=1'].")
    if not isinstance(config_dir, str | PathLike | None):
        raise InputError(f"config_dir is {config_dir!r:.60}. Give the path of a folder.")
    groups = {group: keys.pop(group, None) for group in ("algorithm", "backend", "min_distance", "tie_break", "bound")}
    chosen = [f"{group}={quoted(str(name))}" for group, name in groups.items() if name is not None]
    config = compose([*chosen, *overrides], keys, user_path(config_dir) if config_dir else None)
    if config["task"] not in ("solve", task):
        raise InputError(f"{task} cannot do task={config['task']}. Call the function of that name.")
    source = config["instance"] if instance is None else instance
    return make_request(source, config | {"task": task})


def _run(task: str, instance: Source, /, **keys: Any) -> list[ShownResult]:
    holds = [keys.pop(name, None) for name in ("on_progress", "stop", "accept")]
    listener, request = Listener(*holds), request_from_keys(task, instance, **keys)
    from fairvrp_kit.api.run import watch

    results = watch(request, request.settings.output_dir, listener if any(holds) else None)
    listener.tell(results[-1])
    return results
