"""One solver on one day, on one core, in a process of its own: the peers' libraries clash when imported together."""

import multiprocessing
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from time import perf_counter

from routing.engine.errors import InputError
from routing.engine.learning import EtaModel
from routing.engine.model.problem import Problem
from routing.engine.route.timing import Tour, time_tour
from routing.engine.solve import Settings, solve, warm_up

# By name: the package, and the module that adapts it.
PEERS = {
    "OR-Tools": ("ortools", "with_ortools"),
    "PyVRP": ("pyvrp", "with_pyvrp"),
    "VROOM": ("pyvroom", "with_vroom"),
    "Kayros": ("kayros", "with_kayros"),
}
_THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


@dataclass(frozen=True)
class Solver:
    name: str
    """One of `PEERS`, or one of our methods."""
    seconds: float

    def __str__(self) -> str:
        return f"{self.name}, {self.seconds:g} s"


@dataclass(frozen=True)
class Trial:
    solver: Solver
    day: Callable[[], Problem]
    """Called in the trial's process, as a large day is quicker to make than to send."""
    seed: int = 0
    model: EtaModel | None = None


@dataclass(frozen=True)
class Outcome:
    tour: Tour | None
    seconds: float = 0.0
    """Solving alone. Building a peer's model is not counted against it."""
    megabytes: float | None = None
    """The process's peak, travel times included."""
    failure: str = ""


def installed_peers() -> list[str]:
    """Those that can be run. Prints each one's version, or that it is missing."""
    found, notes = [], []
    for name, (package, _) in PEERS.items():
        try:
            notes.append(f"{name} {version(package)}")
            found.append(name)
        except PackageNotFoundError:
            notes.append(f"{name} not run (install the `peers` extra)")
    print(f"Peers: {', '.join(notes)}.")
    return found


def run_trials(trials: Sequence[Trial], jobs: int, processes_each: bool = False) -> Iterator[Outcome]:
    """The outcomes, in order. Neighbouring trials of one solver share a process, unless `processes_each`."""
    warm_up()
    os.environ.update(dict.fromkeys(_THREAD_SETTINGS, "1"))
    batches: list[list[Trial]] = []
    for trial in trials:
        shares = batches and not processes_each and batches[-1][0].solver == trial.solver and len(batches[-1]) < 5
        if shares:
            batches[-1].append(trial)
        else:
            batches.append([trial])
    threads = ThreadPoolExecutor(jobs)
    try:
        for done, outcomes in enumerate(threads.map(_run_batch, batches), 1):
            if sys.stderr.isatty():
                print(f"\r{100 * done // len(batches)}%", end="\n" * (done == len(batches)), file=sys.stderr)
            yield from outcomes
    finally:
        threads.shutdown(cancel_futures=True)


def _run_batch(trials: list[Trial]) -> list[Outcome]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        try:
            return list(process.map(_run, trials))
        except BrokenProcessPool:
            return [Outcome(None, failure="its process died") for _ in trials]


def _run(trial: Trial) -> Outcome:
    problem, solver = trial.day(), trial.solver
    if solver.name in PEERS:
        # PyVRP warns on a day that it cannot make punctual; the table shows that as lateness.
        warnings.simplefilter("ignore")
        run = import_module(f"benchmarks.peers.{PEERS[solver.name][1]}").prepare(problem, solver.seconds, trial.seed)
        began = perf_counter()
        order = run()
        seconds = perf_counter() - began
        if len(order) < problem.customers:
            return Outcome(None, seconds, _peak_megabytes(), "no tour of all customers")
    else:
        try:
            result = solve(problem, Settings(solver.name, solver.seconds, seed=trial.seed), trial.model)
        except InputError as error:
            return Outcome(None, failure=str(error))
        order, seconds = result.tour.order, result.seconds
    return Outcome(time_tour(problem, order), seconds, _peak_megabytes())


def _peak_megabytes() -> float | None:
    """Linux only. `getrusage` will not do, as a new process inherits its parent's peak."""
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(line.split()[1]) * 1024 / 1e6 for line in lines if line.startswith("VmHWM")), None)
