"""NumPy and SciPy baselines. Usage: baselines.py riesz|slsqp D N SECONDS < interleaved frame."""
import json
import sys
import time

import numpy as np
from scipy.optimize import minimize


def riesz(frame):
    """Riesz s = 2d and its gradient, for unit vectors in rows."""
    d = frame.shape[1]
    gram = frame @ frame.conj().T
    distance = 1 - gram.real**2 - gram.imag**2
    np.fill_diagonal(distance, np.inf)
    base = 0.25 / distance
    term = base**d
    gradient = (8 * d * term * base * gram) @ frame
    gradient -= (gradient * frame.conj()).real.sum(axis=1, keepdims=True) * frame
    return term.sum() / 2, gradient


def fastest(call, seconds):
    times = []
    for _ in range(5):
        start, calls = time.perf_counter(), 0
        while time.perf_counter() - start < seconds / 5:
            call()
            calls += 1
        times.append((time.perf_counter() - start) / calls)
    return 1e6 * min(times)


def unit(frame):
    return frame / np.linalg.norm(frame, axis=1, keepdims=True)


def gauge(frame):
    basis = np.linalg.qr(np.column_stack([frame[0], np.eye(frame.shape[1])]))[0]
    frame = frame @ basis.conj()
    return frame * np.exp(-1j * np.angle(frame[:, :1]))


def relax(frame):
    """SLSQP with norm constraints and SciPy's default stopping, on the logarithm as we do."""
    n, d = frame.shape
    rows = np.repeat(np.arange(n), 2 * d)

    def objective(x):
        vectors = x.view(complex).reshape(n, d)
        norms = np.linalg.norm(vectors, axis=1, keepdims=True)
        energy, gradient = riesz(vectors / norms)
        return np.log(energy), (gradient / (norms * energy)).view(float).ravel()

    def jacobian(x):
        matrix = np.zeros((n, x.size))
        matrix[rows, np.arange(x.size)] = 2 * x
        return matrix

    norms = {"type": "eq", "fun": lambda x: (x.reshape(n, -1) ** 2).sum(axis=1) - 1, "jac": jacobian}
    start = np.ascontiguousarray(frame).view(float).ravel()
    x = minimize(objective, start, jac=True, method="SLSQP", constraints=norms).x
    return gauge(unit(x.view(complex).reshape(n, d)))


def generation(population, rng, ratio):
    """One generation of the paper's algorithm. Like ours, it does not relax a parent twice."""
    population = sorted(population, key=lambda member: member[0])
    spaced, rest = [], []
    for member in population:
        far = not spaced or member[0] >= spaced[-1][0] + ratio * population[0][0]
        (spaced if far else rest).append(member)
    parents = [frame if done else relax(frame) for _, frame, done in (spaced + rest)[:4]]
    ordered = [frame[np.argsort(-abs(frame[:, 0]))] for frame in parents]
    n = len(parents[0])
    children = []
    for a in ordered:
        for b in ordered:
            cut = rng.integers(1, n)
            child = np.vstack([a[:cut], b[cut:]])
            if a is b:
                child[cut:, 1:] *= np.exp(2j * np.pi * rng.random())
            children.append(child)
    # Crossing can repeat a vector, and a trace of noise keeps its energy finite.
    children = [unit(child + 1e-6 * rng.standard_normal(child.shape)) for child in children]
    return [(riesz(f)[0], f, True) for f in parents] + [(riesz(f)[0], f, False) for f in children]


def main():
    task, d, n, amount = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4])
    frame = np.array(sys.stdin.read().split(), dtype=float).view(complex).reshape(n, d)
    rng = np.random.default_rng(1)
    if task == "riesz":
        energy, gradient = riesz(frame)
        report = {"energy": energy, "gradientNorm": np.linalg.norm(gradient)}
        report["microseconds"] = fastest(lambda: riesz(frame), amount)
    else:
        frames = [gauge(unit(rng.standard_normal((n, 2 * d)).view(complex))) for _ in range(20)]
        population = [(riesz(f)[0], f, False) for f in frames]
        start = time.perf_counter()
        for _ in range(int(amount)):
            population = generation(population, rng, float(sys.argv[5]))
        report = {"microseconds": 1e6 * (time.perf_counter() - start) / amount}
        report["energy"] = min(member[0] for member in population)
    print(json.dumps(report))


main()
