"""Fits a logistic regression to the examples by seeded gradient descent, and writes its weights."""

import random
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from bot.language.intent.model import WEIGHTS, scale
from training.examples import KINDS, digest, examples

RUNS = 3  # averaged, since one run's luck moves the answers to questions that no new example is near
ROUNDS = 20
STEP = 4.0
KEPT = 0.75  # of an example's features in each round, so that no kind leans on one word
LEAST_SEEN = 3
LEAST_WEIGHT = 45  # in hundredths
CHATTER_WEIGHT = 2.0

Case = tuple[int, NDArray[np.int64], float]  # an example's kind, the rows of its features, and their scale


def fit(labelled: list[tuple[int, list[str]]]) -> dict[str, list[int]]:
    seen = Counter(feature for _, features in labelled for feature in features)
    known = sorted(feature for feature, count in seen.items() if count >= LEAST_SEEN)
    row_of = {feature: row for row, feature in enumerate(known)}
    cases = [
        (kind, np.array([row_of[feature] for feature in features if feature in row_of]), scale(len(features)))
        for kind, features in labelled
    ]
    weights = np.mean([_descend(list(cases), len(known), seed) for seed in range(RUNS)], axis=0)
    return dict(zip(known, np.rint(weights * 100).astype(int).tolist(), strict=True))


def _descend(cases: list[Case], feature_count: int, seed: int) -> NDArray[np.float64]:
    weights = np.zeros((feature_count, len(KINDS)))
    order, dropout = random.Random(seed), np.random.RandomState(seed)
    for done in range(ROUNDS):
        order.shuffle(cases)
        step = STEP * (1 - done / ROUNDS)
        for kind, all_rows, size in cases:
            rows = all_rows[dropout.random_sample(len(all_rows)) < KEPT]
            scores = weights[rows].sum(axis=0) * size / KEPT
            error = np.exp(scores - scores.max())
            error /= error.sum()
            error[kind] -= 1
            weights[rows] -= step * size * error * (CHATTER_WEIGHT if KINDS[kind] == "chatter" else 1)
    return weights


def main() -> None:
    lines = ["# Made by ./run train from training/examples. Do not edit.", digest(), " ".join(KINDS)]
    for feature, weights in fit(examples()).items():
        pairs = [f"{kind} {weight}" for kind, weight in enumerate(weights) if abs(weight) >= LEAST_WEIGHT]
        if pairs:
            lines.append(f"{feature}\t{' '.join(pairs)}")
    WEIGHTS.write_text("\n".join(lines) + "\n", encoding="utf-8")
    print(f"{len(lines) - 3} features, {WEIGHTS.stat().st_size // 1024} KiB")


if __name__ == "__main__":
    main()
