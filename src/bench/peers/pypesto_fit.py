#!/usr/bin/env python3
"""Fit a PEtab problem with AMICI, pyPESTO and fides, or evaluate its likelihood with AMICI.

    pypesto_fit.py FOLDER fit [--seconds 120] [--seed 1]
    pypesto_fit.py FOLDER evaluate [--at POINT.json]

`fit` runs random starts on one thread until the processor seconds are spent, and prints the fields
of the Java record Run. It uses forward sensitivities and fides's hybrid of the Fisher information
and BFGS. Neither the import nor the compilation is counted. `evaluate` prints the negative
log-likelihood at the nominal values, or at a point given by parameter on the linear scale.

Compiled models are kept in AMICI_MODELS, by default `amici-models` in this Python's installation.
"""

import argparse
import contextlib
import hashlib
import json
import logging
import math
import os
import sys
import time
import warnings
from pathlib import Path

# Set before NumPy loads: idle BLAS threads spin, and the peer would be charged for them.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
# A model's compilation calls the CMake and SWIG that were installed beside this Python.
os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

import amici
import amici.sim.sundials as sundials
import numpy as np
import petab.v1 as petab
import pypesto
from numpy.typing import NDArray
from pypesto.optimize import FidesOptimizer, OptimizeOptions
from pypesto.petab import PetabImporter

Vector = NDArray[np.float64]

# Relative, then absolute. AMICI's default of 1e-16 for the latter is slower and fails more often.
FIT_TOLERANCES = (1e-8, 1e-8)
CHECK_TOLERANCES = (1e-10, 1e-14)
CHECK_STEPS = 1_000_000
# What fides lets through from its linear algebra. Such a start ends at its best point.
NUMERICAL_FAILURES = (np.linalg.LinAlgError, ValueError, ArithmeticError)


class BudgetSpent(Exception):
    """Cuts the last start short."""


class Peer:
    """A PEtab problem, compiled and loaded."""

    def __init__(self, folder: Path) -> None:
        named = folder / f"{folder.name}.yaml"
        self.tables = petab.Problem.from_yaml(named if named.exists() else next(folder.glob("*.yaml")))
        importer = PetabImporter(self.tables, str(cache(folder)), folder.name, validate_petab=False)
        creator = importer.create_objective_creator()
        # A steady state from an earlier evaluation would carry one start's luck into the next.
        self.likelihood = creator.create_objective(verbose=False, guess_steadystate=False)
        self.problem = importer.create_problem(self.likelihood)

    def amici_objectives(self) -> list[pypesto.AmiciObjective]:
        """The problem works on a copy of the likelihood, summed with the priors if it has any."""
        loss = self.problem.objective
        parts = [self.likelihood, *getattr(loss, "_objectives", [loss])]
        return [part for part in parts if isinstance(part, pypesto.AmiciObjective)]

    def configure(self, rtol: float, atol: float, steps: int | None = None) -> None:
        for objective in self.amici_objectives():
            solver = objective.amici_solver
            solver.set_sensitivity_method(sundials.SensitivityMethod.forward)
            solver.set_relative_tolerance(rtol)
            solver.set_absolute_tolerance(atol)
            if steps:
                solver.set_max_steps(steps)

    def evaluate(self, point: dict[str, float]) -> float:
        """The negative log-likelihood, with the nominal value for what the point leaves out."""
        values = dict(zip(self.tables.x_ids, self.tables.x_nominal))
        if strangers := point.keys() - values.keys():
            raise ValueError(f"The problem has no parameters {sorted(strangers)}.")
        scaled = self.tables.scale_parameters(values | point)
        self.configure(*CHECK_TOLERANCES, CHECK_STEPS)
        return float(self.likelihood(np.array([scaled[name] for name in self.tables.x_ids])))


class Multistart:
    """Starts drawn evenly between the bounds, on each parameter's scale."""

    def __init__(self, peer: Peer, seconds: float) -> None:
        self.peer = peer
        self.budget = seconds
        self.losses: list[float] = []
        self.records: list[dict[str, float]] = []
        self.best: Vector | None = None
        self.began, self.began_on_clock = time.process_time(), time.perf_counter()

    def spent(self) -> float:
        return time.process_time() - self.began

    def loss(self, x: Vector) -> tuple[float, Vector, Vector]:
        if self.spent() >= self.budget:
            raise BudgetSpent
        value, gradient, hessian = self.peer.problem.objective(x, sensi_orders=(0, 1, 2))
        if math.isfinite(value):
            self.losses[-1] = min(self.losses[-1], value)
            if not self.records or value < self.records[-1]["loss"]:
                elapsed = time.perf_counter() - self.began_on_clock
                self.records.append({"seconds": self.spent(), "elapsed": elapsed, "loss": value})
                self.best = x.copy()
        return value, gradient, hessian

    def run(self, seed: int) -> dict[str, object]:
        self.peer.configure(*FIT_TOLERANCES)
        lower, upper = self.peer.problem.lb, self.peer.problem.ub
        # pyPESTO copies its objective, and with a bound method it would copy this object too.
        loss = pypesto.Objective(lambda x: self.loss(x), grad=True, hess=True)
        watched = pypesto.Problem(loss, lower, upper)
        optimizer = FidesOptimizer(verbose=logging.CRITICAL)
        # A fault of this script must not pass for a failed start of the peer.
        strict = OptimizeOptions(allow_failed_starts=False)
        random = np.random.default_rng(seed % 2**64)
        while self.spent() < self.budget:
            self.losses.append(math.inf)
            with contextlib.suppress(BudgetSpent, *NUMERICAL_FAILURES):
                start = random.uniform(lower, upper)
                optimizer.minimize(watched, start, str(len(self.losses)), optimize_options=strict)
        return {
            "seconds": self.spent(),
            "starts": len(self.losses),
            "losses": [loss for loss in self.losses if math.isfinite(loss)],
            "records": self.records,
            **self.lowest(),
        }

    def lowest(self) -> dict[str, object]:
        if self.best is None:
            return {"point": {}, "lowest": "NaN", "priors": 0}
        problem, tables = self.peer.problem, self.peer.tables
        point = tables.unscale_parameters(dict(zip(tables.x_free_ids, self.best)))
        # At the fit's own tolerances, so that the two differ by the priors alone.
        value = float(self.peer.likelihood(problem.get_full_vector(self.best)))
        priors = self.records[-1]["loss"] - value if problem.x_priors else 0
        return {"point": point, "lowest": number(self.peer.evaluate(point)), "priors": priors}


def cache(folder: Path) -> Path:
    """Named by the problem's files and AMICI's version, so that a change compiles anew."""
    digest = hashlib.sha256(amici.__version__.encode())
    for file in sorted(path for path in folder.rglob("*") if path.is_file()):
        digest.update(file.read_bytes())
    root = Path(os.environ.get("AMICI_MODELS") or Path(sys.prefix, "amici-models"))
    return root / f"{folder.name}-{digest.hexdigest()[:12]}"


def number(value: float) -> float | str:
    """JSON has no number for a failed solve."""
    return value if math.isfinite(value) else "NaN"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("mode", choices=["fit", "evaluate"])
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--at", type=Path)
    arguments = parser.parse_args()

    # The compiler writes to standard output, which must hold the answer alone.
    answer = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    logging.disable(logging.INFO)
    peer = Peer(arguments.folder.resolve())
    # Random starts fail often, and reporting each failure would be charged to the peer.
    logging.disable(logging.CRITICAL)
    warnings.simplefilter("ignore")
    if arguments.mode == "fit":
        result: object = Multistart(peer, arguments.seconds).run(arguments.seed)
    else:
        result = number(peer.evaluate(json.loads(arguments.at.read_text()) if arguments.at else {}))
    with answer:
        json.dump(result, answer)


if __name__ == "__main__":
    main()
