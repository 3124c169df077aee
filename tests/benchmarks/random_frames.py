"""Check random frames whose truth is known, and count the verdicts. For docs/validation.md.

python tests/benchmarks/random_frames.py [FIRST_SEED] [COUNT]
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parents[2]
sys.path[:0] = [str(ROOT / "tests" / "helpers"), str(ROOT / "sample_models")]

from exported_frames import outcomes

STATUSES = ("PASS", "REVIEW", "FAIL")


def main(first=4000, count=200):
    seeds = range(first, first + count)
    print("| Given | In truth | Beams | PASS | REVIEW | FAIL |\n|---|---|---|---|---|---|")
    for stated, title in ((False, "Floor loads"), (True, "A utilisation of 0.75")):
        with ProcessPoolExecutor() as pool:
            frames = dict(zip(seeds, pool.map(outcomes, seeds, [stated] * count), strict=True))
        for fails, truth in ((True, "Fails"), (False, "Holds")):
            counts = Counter(one.status for found in frames.values() for one in found if one.fails is fails)
            print(f"| {title} | {truth} | {counts.total()} | {' | '.join(str(counts[s]) for s in STATUSES)} |")
        for seed, found in frames.items():
            for wrong in (one for one in found if one.is_wrong_green):
                print(f"Frame {seed}: {wrong.name} passes, and fails in truth.", file=sys.stderr)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
