"""Check random frames whose truth is known, and count the verdicts. For docs/validation.md.

python tests/benchmarks/random_frames.py [FIRST_SEED] [COUNT]
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

ROOT = Path(__file__).parents[2]
sys.path[:0] = [str(ROOT / "tests" / "helpers"), str(ROOT / "sample_models")]

from exported_frames import outcomes
from true_frames import KINDS

STATUSES = ("PASS", "REVIEW", "FAIL")


def main(first=4000, count=40):
    seeds = range(first, first + count)
    print(
        "| Frames | Given | Failing in truth | Of those, PASS | Holding | PASS | REVIEW | FAIL |\n" + "|---" * 8 + "|"
    )
    for kind, (stated, title) in product(KINDS, ((False, "Floor loads"), (True, "Utilisation 0.75"))):
        with ProcessPoolExecutor() as pool:
            frames = dict(zip(seeds, pool.map(outcomes, seeds, [stated] * count, [kind] * count), strict=True))
        failing, holding = (
            Counter(one.status for found in frames.values() for one in found if one.fails is fails)
            for fails in (True, False)
        )
        counts = failing.total(), failing["PASS"], holding.total(), *(holding[status] for status in STATUSES)
        print(f"| {kind.capitalize()} | {title} | {' | '.join(map(str, counts))} |", flush=True)
        for seed, found in frames.items():
            for wrong in (one for one in found if one.is_wrong_green):
                print(f"Frame {seed}: {wrong.name} passes, and fails in truth.", file=sys.stderr)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
