#!/usr/bin/env python3
"""Time a fit with SciPy's odeint and least_squares, at their defaults.

    scipy_fit.py REQUEST.json

Covers one experiment whose states are measured as whole columns. Prints one JSON object with the
median time of the fit alone: no start-up, no reading of files, and no standard errors.
"""

import json
import statistics
import sys
import time

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import least_squares

request = json.load(open(sys.argv[1], encoding="utf-8"))
equations, data = request["model"]["equations"], request["measurements"]
given = {**request["parameters"], **{f"{state}_0": q for state, q in request["initial"].items()}}
unknowns = {name: q for name, q in given.items() if isinstance(q, dict)}
known = {name: q for name, q in given.items() if isinstance(q, (int, float))}
times = [request.get("t0", data["times"][0]), *data["times"]]
columns = [list(equations).index(name) for name in data["values"]]
measured = np.array(list(data["values"].values())).T

# The functions that a user would write by hand.
starts = [given[f"{s}_0"] if isinstance(given[f"{s}_0"], str) else f"{s}_0" for s in equations]
exec(f"""
def rates(y, t, {", ".join(unknowns)}):
    {", ".join(equations)}, = y
    return [{", ".join(equations.values()).replace("^", "**")}]

def start({", ".join(unknowns)}):
    return [{", ".join(starts)}]
""", known)


def residuals(point):
    solution = odeint(known["rates"], known["start"](*point), times, args=tuple(point))
    return (solution[1:, columns] - measured).ravel()


bounds = [[q.get(side, limit) for q in unknowns.values()] for side, limit in (("min", -np.inf), ("max", np.inf))]
seconds = []
for _ in range(21):
    began = time.perf_counter()
    fit = least_squares(residuals, [q["guess"] for q in unknowns.values()], bounds=bounds)
    seconds.append(time.perf_counter() - began)
print(json.dumps({"seconds": statistics.median(seconds), "sumOfSquares": 2 * fit.cost}))
