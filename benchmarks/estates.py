"""Time estates of 6 heirs and 200 assets with wishes, each in a process of its own.

python -m benchmarks.estates [--draws N]
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import time
from fractions import Fraction
from itertools import product

HEIRS, ASSETS, WISHES_EACH = 6, 200, 10
FAMILIES = list(product(("pounds", "cents"), ("cash", "debts"), ("spread", "dominant")))


def drawn(unit: str, balance: str, shape: str, seed: int) -> dict:
    """Values from 20 to 20,000, evenly on a log scale. A dominant asset is half of the estate."""
    lots, step = random.Random(f"{unit} {balance} {shape} {seed}"), 100 if unit == "cents" else 1

    def amount(value: float) -> Fraction:
        return Fraction(round(value * step), step)

    assets = {f"Asset {n}": amount(20 * 1000 ** lots.random()) for n in range(ASSETS)}
    if shape == "dominant":
        assets["Asset 0"] = sum(assets.values())
    whole, parts = float(sum(assets.values())), [lots.randint(1, 4) for _ in range(HEIRS)]
    more, less = (amount(whole * lots.uniform(*ends)) for ends in ((0.06, 0.25), (0.01, 0.05)))
    heirs = {
        f"Heir {n}": {
            "share": Fraction(part, sum(parts)),
            "gifts": amount(whole * lots.uniform(0, 0.03)) if lots.random() < 0.3 else 0,
            "wishes": lots.sample(list(assets), WISHES_EACH),
        }
        for n, part in enumerate(parts)
    }
    cash, debts = (more, less) if balance == "cash" else (less, more)
    return {"heirs": heirs, "assets": assets, "cash": cash, "debts": debts}


def measure(unit: str, balance: str, shape: str, seed: str) -> dict:
    import wsam_opt as ws

    start = time.monotonic()
    division = ws.divide(
        ws.Estate(**drawn(unit, balance, shape, int(seed))), workers=1, contested=True
    )
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return {
        "seconds": time.monotonic() - start,
        "cpu": usage.ru_utime + usage.ru_stime,
        "megabytes": usage.ru_maxrss / 1024,
        "paid in": division.status == "optimal",
        "wishes": "wishes" not in division.result.unproved,
        "evenness": not division.result.unproved,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=10)
    parser.add_argument("--one", nargs=4, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.one:
        print(json.dumps(measure(*options.one)))
        return
    print("| family | most seconds | most CPU | most MB | proved: paid in | wishes | evenness |")
    print("| --- " * 7 + "|")
    for family in FAMILIES:
        command = [sys.executable, "-m", "benchmarks.estates", "--one", *family]
        runs = [
            json.loads(subprocess.check_output([*command, str(n)])) for n in range(options.draws)
        ]
        most = [f"{max(run[key] for run in runs):.1f}" for key in ("seconds", "cpu", "megabytes")]
        proved = [
            f"{sum(run[key] for run in runs)}/{len(runs)}"
            for key in ("paid in", "wishes", "evenness")
        ]
        print(f"| {' | '.join([', '.join(family), *most, *proved])} |", flush=True)


if __name__ == "__main__":
    main()
