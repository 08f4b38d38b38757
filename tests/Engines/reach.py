#!/usr/bin/env python3
"""Prints the reach table of docs/paper.md. Usage: reach.py DLSMT [FIRST_ROW END_ROW]"""
import functools
import random
import subprocess
import sys
import time

LIMIT = 1
SEEDS = range(5)
SIZES = [3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 50, 64, 100, 200, 400, 800]


def within(a, b, low, high):
    return f"(<= {low} (- x{a} x{b}) {high})"


def comparisons(n, dice):
    pairs = (sorted(dice.sample(range(n), 2)) for _ in range(2 * n))
    return [f"({dice.choice(['<', '<=', 'distinct'])} x{a} x{b})" for a, b in pairs]


def betweenness(n, dice):
    triples = (dice.sample(range(n), 3) for _ in range(n))
    return [f"(or (< x{a} x{b} x{c}) (< x{c} x{b} x{a}))" for a, b, c in triples]


def temporal(n, dice):
    def bound():
        a, b = dice.sample(range(n), 2)
        return f"(<= (- x{a} x{b}) {dice.randint(-100, 100)})"
    return [f"(or {bound()} {bound()})" for _ in range(6 * n)]


def colouring(n, dice):
    edges = (dice.sample(range(1, n), 2) for _ in range(9 * n // 4))
    return [within(v, 0, -1, 1) for v in range(1, n)] + [f"(or {within(a, b, -2, -1)} {within(a, b, 1, 2)})" for a, b in edges]


def subset_sum(largest):
    def write(n, dice):
        items = [dice.randint(1, largest) for _ in range(n - 1)]
        steps = [f"(or (= x{i + 1} x{i}) (= (- x{i + 1} x{i}) {2 * item}))" for i, item in enumerate(items)]
        return steps + [f"(= (- x{n - 1} x0) {sum(items) // 2 * 2 + 1})"]
    return write


SMALL_SUMS, SUMS, LARGE_SUMS = subset_sum(2), subset_sum(500), subset_sum(10**9)
ROWS = [
    ("cd", "temporal", temporal, SIZES[4:]),
    ("cd", "colouring", colouring, SIZES[4:]),
    ("point-algebra", "comparisons", comparisons, [25_000, 50_000, 100_000, 200_000]),
    ("ordered-partition", "betweenness", betweenness, SIZES[4:]),
    ("bounded-span", "colouring", colouring, SIZES[4:]),
    ("divide-conquer", "colouring", colouring, SIZES[4:]),
    ("treewidth --disable zones", "subset sum, items to 4", SMALL_SUMS, SIZES),
    ("treewidth", "colouring", colouring, SIZES[1:]),
    ("treewidth", "subset sum, items to 1000", SUMS, SIZES[8:] + [1600, 3200]),
    ("treewidth", "subset sum, items to 2·10^9", LARGE_SUMS, SIZES[8:]),
]
verdicts = {}


@functools.cache
def reach(engine, family, sizes):
    """The last size before the first at which some seed takes over the limit."""
    reached = f"under {sizes[0]}"
    for n in sizes:
        for seed in SEEDS:
            declarations = [f"(declare-const x{i} Int)" for i in range(n)]
            script = "\n".join(declarations + [f"(assert {term})" for term in family(n, random.Random(seed))] + ["(check-sat)"])
            start = time.monotonic()
            command = [sys.argv[1], "--engine", *engine.split(), "--timeout", str(LIMIT)]
            answer = subprocess.run(command, input=script, capture_output=True, text=True).stdout.strip()
            if answer == "unknown" or time.monotonic() - start > LIMIT:
                return reached
            if answer not in ("sat", "unsat") or verdicts.setdefault((family, n, seed), answer) != answer:
                sys.exit(f"{engine} answered {answer} at size {n}, seed {seed}")
        reached = f"{n:,}"
    return f"{reached} or more"


for name, label, writer, steps in ROWS[slice(*map(int, sys.argv[2:4] or [len(ROWS)]))]:
    print(f"| `{name}` | {label} | {reach(name, writer, tuple(steps))} | {reach('cdcl', writer, tuple(steps))} |", flush=True)
