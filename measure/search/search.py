"""Searches for the constants and knob settings that bring a sound's figures within their limits.

It fits by CMA-ES on pitches between the keys, drawn anew in each generation, and is judged on the keys themselves,
which the tests play and it never hears. It needs `pip install cma`; docs/measurements.md has an example.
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

# The fitted pitches lie this far from the keys, in semitones.
DETUNING = (0.2, 0.8)
# A figure's cost is this power of the share of its room that it takes, so that the worst ones lead.
POWER = 4
# The share of its room that is counted for a figure that cannot be measured.
UNMEASURED = 3.0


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
        run = subprocess.run(command, env={"TAUTLINE_CONSTANTS": table}, capture_output=True, text=True)
        if run.returncode != 0:
            return [(run.stderr, math.inf)]
        return [(line, float(line.split("\t")[-1])) for line in run.stdout.splitlines()]

    def cost(self, detuning: float, shares: list[float]) -> float:
        taken = [UNMEASURED if math.isnan(share) else share for _, share in self.misses(shares, detuning, self.goals)]
        return min(sum(share**POWER for share in taken), 1e12) ** (1 / POWER)

    def run(self, generations: int, spread: float) -> list[float]:
        start = [min(max(variable.start_share(), 0.01), 0.99) for variable in self.variables]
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
