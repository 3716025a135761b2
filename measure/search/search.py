"""Searches for the constants and knob settings that bring a sound's figures within their limits.

It fits on pitches between the keys: by CMA-ES, and then by steps that lower the worst figure. It is judged on the keys
themselves, which the tests play and it never hears. It needs `pip install cma scipy`; docs/measurements.md has an example.
"""

import argparse
import math
import os
import random
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import cma
import constants
import numpy as np
from scipy.optimize import linprog

# The fitted pitches lie this far from the keys, in semitones.
DETUNING = (0.15, 0.45)
# A figure's cost is this power of the share of its room that it takes, so that the worst ones lead.
POWER = 6
# The share of its room that is counted for a figure that cannot be measured.
UNMEASURED = 3.0
# Polishing takes slopes over this share of each range, and tries steps of at most these shares.
PROBE = 0.008
REACHES = (0.004, 0.01, 0.025, 0.06)


@dataclass
class Variable:
    """A constant, or a knob by its id. It moves between its bounds by ratios, or by steps if one is not positive."""

    name: str
    low: float
    high: float
    start: float

    def at(self, share: float) -> float:
        if self.low > 0:
            return self.low * (self.high / self.low) ** share
        return self.low + (self.high - self.low) * share

    def start_share(self) -> float:
        if self.low > 0:
            return math.log(self.start / self.low) / math.log(self.high / self.low)
        return (self.start - self.low) / (self.high - self.low)


@dataclass
class Search:
    program: Path
    constants: list[constants.Constant]
    variables: list[Variable]
    goals: list[str]

    def values(self, shares: list[float]) -> dict[str, float]:
        return {variable.name: variable.at(share) for variable, share in zip(self.variables, shares, strict=True)}

    def misses(self, shares: list[float], detuning: float, goals: list[str]) -> list[tuple[str, float]]:
        """Each figure's line, and the share of its room that it takes."""
        values = self.values(shares)
        table = " ".join(str(values.pop(constant.name)) for constant in self.constants)
        values["reference_pitch"] = 440 * 2 ** (detuning / 12)
        command = [self.program, *(f"{name}={value}" for name, value in values.items()), *goals]
        run = subprocess.run(command, env={"TAUTLINE_CONSTANTS": table}, capture_output=True, text=True, check=False)
        if run.returncode != 0:
            return [(run.stderr, math.inf)]
        return [(line, float(line.split("\t")[-1])) for line in run.stdout.splitlines()]

    def taken(self, detuning: float, shares: list[float]) -> np.ndarray:
        misses = self.misses(shares, detuning, self.goals)
        return np.nan_to_num([share for _, share in misses], nan=UNMEASURED, posinf=100)

    def cost(self, detuning: float, shares: list[float]) -> float:
        return float(np.linalg.norm(self.taken(detuning, shares), POWER))

    def polish(self, shares: list[float], steps: int) -> list[float]:
        """Each step takes every figure's slopes, and solves for the move that would lower the worst ones most."""

        def taken(point: np.ndarray) -> np.ndarray:
            return np.concatenate([self.taken(side * DETUNING[0], list(point)) for side in (-1, 1)])

        point = np.array(shares)
        now = taken(point)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for step in range(steps):
                probe = PROBE * (-1) ** step
                probed = pool.map(taken, point + probe * np.eye(len(point)))
                slopes = (np.array(list(probed)) - now).T / probe
                trials = [point + best_move(now, slopes, point, reach) for reach in REACHES]
                outcomes = [(now, point), *zip(pool.map(taken, trials), trials, strict=True)]
                now, point = min(outcomes, key=lambda outcome: np.linalg.norm(outcome[0], 4 * POWER))
                print(f"step {step}: the worst takes {now.max():.2f}", flush=True)
        return list(point)

    def run(self, generations: int, spread: float) -> list[float]:
        start = [min(max(variable.start_share(), 0.01), 0.99) for variable in self.variables]
        if generations == 0:
            return start
        strategy = cma.CMAEvolutionStrategy(start, spread, {"bounds": [0, 1], "verbose": -9})
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for generation in range(generations):
                detuning = random.uniform(*DETUNING) * random.choice([-1, 1])
                candidates = strategy.ask()
                costs = list(pool.map(partial(self.cost, detuning), candidates))
                strategy.tell(candidates, costs)
                if generation % 10 == 0:
                    print(f"generation {generation}: {min(costs):.2f}", flush=True)
        return list(strategy.result.xfavorite)


def best_move(taken: np.ndarray, slopes: np.ndarray, point: np.ndarray, reach: float) -> np.ndarray:
    """By a linear programme, whose last unknown is the worst share after the move."""
    bounds = [(max(-reach, -share), min(reach, 1 - share)) for share in point]
    rows = np.hstack([slopes, -np.ones((len(taken), 1))])
    return linprog([0] * len(point) + [1], rows, -taken, bounds=[*bounds, (0, None)]).x[:-1]


def variable(text: str, known: dict[str, float]) -> Variable:
    name, _, numbers = text.partition("=")
    low, high, *start = map(float, numbers.split(":"))
    if ":" in name and name not in known:
        raise SystemExit(f"{name} is no constant; --list names them")
    return Variable(name, low, high, start[0] if start else known.get(name, (low + high) / 2))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instruments", help="folders of dsp-core/src/instruments, with commas between")
    parser.add_argument("--list", action="store_true", help="only name their constants")
    parser.add_argument("--goals", nargs="+", default=[], help="the arguments of the `misses` example")
    parser.add_argument("--vary", nargs="+", default=[], metavar="NAME=LOW:HIGH[:START]")
    parser.add_argument("--generations", type=int, default=60)
    parser.add_argument("--spread", type=float, default=0.15, help="the first step, as a share of each range")
    parser.add_argument("--polish", type=int, default=0, metavar="STEPS")
    parser.add_argument("--write", action="store_true", help="put the constants that it finds into the source")
    arguments = parser.parse_args()

    found = constants.find(arguments.instruments.split(","))
    known = {constant.name: constant.value for constant in found}
    if arguments.list:
        print("\n".join(f"{name} {value}" for name, value in known.items()))
        return
    variables = [variable(text, known) for text in arguments.vary]
    varied = [constant for constant in found if any(constant.name == variable.name for variable in variables)]
    search = Search(constants.build(varied), varied, variables, arguments.goals)
    best = search.run(arguments.generations, arguments.spread)
    if arguments.polish:
        best = search.polish(best, arguments.polish)

    values = search.values(best)
    print(" ".join(f"{name}={value:.3g}" for name, value in values.items()))
    print("On the keys, worst first:")
    every_key = [goal for goal in arguments.goals if not goal.startswith("step=")]
    judged = sorted(search.misses(best, 0.0, every_key), key=lambda miss: -miss[1])
    print("\n".join(line for line, _ in judged[:14]))
    if arguments.write:
        constants.write([(constant, values[constant.name]) for constant in varied])


if __name__ == "__main__":
    main()
