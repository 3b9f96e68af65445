#!/usr/bin/python3
"""Problems beyond the plain lasso, each beside its specialised solver: breadth.py DATA_DIR OUT_DIR SEED NAME...

Writes OUT_DIR/NAME/ with the arrays as .npy and peers.json (the parameters, the optimum, the accuracy asked
for and each peer's seconds), under the rule in docs/performance.md. Each function's docstring is its problem.
"""
import json
import subprocess
import sys
import tempfile
import time
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable

import cvxopt
import numpy as np
import scipy.optimize
import scipy.sparse as sp
from PIL import Image
from scipy.special import expit, logsumexp
from skimage.restoration import denoise_tv_chambolle
from sklearn.isotonic import isotonic_regression
from sklearn.linear_model import Lasso, LogisticRegression, MultiTaskLasso, lars_path
from sklearn.svm import LinearSVC

from workloads import gaussian

DATA = Path(sys.argv[1])

warnings.simplefilter("ignore")
LADDER = [10.0**-k for k in range(1, 11)]
GLMNET = [10.0**-k for k in range(5, 13)]
ONCE = [0]


@dataclass
class Workload:
    arrays: dict
    weight: float
    objective: Callable
    peers: dict  # name -> (run(tolerance, repeats) -> (x, seconds), tolerances from loose to tight)
    accuracy: float = 1e-6
    references: list = field(default_factory=list)  # further points that may set the optimum
    yardstick: Callable = None  # seconds of a stand-in, where Debian has no solver for the problem


def python(solve, tolerances=LADDER):
    def run(tolerance, repeats):
        seconds = []
        for _ in range(repeats):
            start = time.perf_counter()
            x = solve(tolerance)
            seconds.append(time.perf_counter() - start)
        return x, float(np.median(seconds))
    return run, tolerances


def r(package, solve, answer, tolerances, **arrays):
    """Times the R expression `solve`, which sees `tol` and the arrays; `answer` takes x from its value `fit`."""
    def run(tolerance, repeats):
        with tempfile.TemporaryDirectory() as folder:
            lines = [f"suppressMessages(library({package})); tol <- {tolerance}"]
            for name, array in arrays.items():
                array = np.asarray(array, float)
                array.T.tofile(f"{folder}/{name}")
                read = f"readBin('{name}', 'double', {array.size})"
                lines.append(f"{name} <- " + (f"matrix({read}, {len(array)})" if array.ndim == 2 else read))
            lines.append(f"seconds <- sapply(1:{repeats}, function(i) {{ start <- Sys.time(); fit <<- {solve};"
                         " as.numeric(Sys.time() - start, units = 'secs') })")
            lines.append(f"writeBin(as.numeric({answer}), 'x'); cat(median(seconds))")
            out = subprocess.run(["Rscript", "-e", "\n".join(lines)], cwd=folder, check=True, capture_output=True)
            return np.fromfile(f"{folder}/x"), float(out.stdout)
    return run, tolerances


def glmnet(a, b, family, weight, top, answer="fit$beta[, ncol(fit$beta)]"):
    """Walks down to the weight in ten steps, as glmnet's manual advises; one step is slower."""
    call = f"glmnet(a, b, family = '{family}', lambda = l, standardize = FALSE, intercept = FALSE, thresh = tol, maxit = 1e7)"
    return {"glmnet": r("glmnet", call, answer, GLMNET, a=a, b=b, l=np.geomspace(top, weight, 10) / len(a))}


def quadratic_program(tolerance, *matrices):
    options = dict(show_progress=False, abstol=0, reltol=tolerance, feastol=1e-9)
    return np.ravel(cvxopt.solvers.qp(*matrices, options=options)["x"])


def fista(a, b, prox, iterations=3000):
    step = 1 / np.linalg.norm(a, 2) ** 2
    x = y = np.zeros(a.shape[1])
    k = 0
    for _ in range(iterations):
        new = prox(y - step * (a.T @ (a @ y - b)), step)
        k = 0 if (y - new) @ (new - x) > 0 else k + 1
        x, y = new, new + k / (k + 3) * (new - x)
    return x


def lasso_seconds(a, b, weight):
    """scikit-learn's time for the plain lasso on the same data."""
    columns = np.asfortranarray(a)
    plain = Workload({}, weight, lambda x: squares(a, b, x) + weight * np.abs(x).sum(), {"": python(lambda t: Lasso(
        weight / len(a), fit_intercept=False, copy_X=False, tol=t, max_iter=10**6).fit(columns, b).coef_)})
    return measure(plain)[1][""]


def squares(a, b, x):
    return 0.5 * np.sum((a @ x - b) ** 2)


def soft(v, threshold):
    return np.sign(v) * np.maximum(np.abs(v) - threshold, 0)


def logistic_path(rng):
    """Mean logistic loss + l|x|_1 for each l of 100 lambdas; the objective is the sum over the path."""
    a, b = gaussian(rng, 2000, 1000, 30, neighbours=0.6)
    a *= np.sqrt(len(a))
    y = (rng.random(len(b)) < expit(3 * b / b.std())).astype(float)
    lambdas = np.abs(a.T @ (y - 0.5)).max() / len(a) * np.geomspace(1, 0.01, 100)

    def objective(x):
        if x.size != 100 * a.shape[1]:
            return np.inf
        x = x.reshape(100, -1)
        return np.logaddexp(0, (1 - 2 * y) * (x @ a.T)).mean(1).sum() + lambdas @ np.abs(x).sum(1)
    call = "glmnet(a, b, family = 'binomial', lambda = l, standardize = FALSE, intercept = FALSE, thresh = tol, maxit = 1e7)"
    return Workload(dict(A=a, b=y, lambdas=lambdas), 0, objective,
                    {"glmnet": r("glmnet", call, "as.matrix(fit$beta)", GLMNET, a=a, b=y, l=lambdas)})


def text(rng):
    """Sum of logistic losses + weight |x|_1 on word counts with a power law; A is given by compressed columns."""
    m, n, entries = 20000, 50000, 1500000
    topics = rng.integers(20, size=m)
    i = rng.integers(m, size=entries)
    rank = (n ** rng.random(entries)).astype(int) - 1
    j = np.where(rng.random(entries) < 0.5, rank, (rank + 2003 * topics[i]) % n)
    a = sp.csr_matrix((np.ones(entries), (i, j)), shape=(m, n)).log1p()
    a = (sp.diags(1 / np.sqrt(a.power(2).sum(1).A1)) @ a).tocsc()
    score = a @ (rng.standard_normal(n) * (rng.random(n) < 0.05))
    y = np.sign(score - np.median(score) + 0.3 * score.std() * rng.standard_normal(m))
    weight, rows = 0.01 * np.abs(a.T @ y).max() / 2, a.tocsr()
    return Workload(dict(starts=a.indptr, rows=a.indices, values=a.data, b=y), weight,
                    lambda x: np.logaddexp(0, -y * (a @ x)).sum() + weight * np.abs(x).sum(),
                    {"liblinear": python(lambda t: LogisticRegression(penalty="l1", C=1 / weight, solver="liblinear",
                     fit_intercept=False, tol=t, max_iter=200, random_state=0).fit(rows, y).coef_[0], LADDER[:7])})


def poisson(rng):
    """Sum of exp((Ax)_i) - b_i (Ax)_i, + weight |x|_1."""
    a, b = gaussian(rng, 3000, 1000, 30, neighbours=0.6)
    y = rng.poisson(np.exp(b / b.std())).astype(float)
    top = np.abs(a.T @ (y - 1)).max()
    weight = 0.02 * top
    return Workload(dict(A=a, b=y), weight, lambda x: np.exp(a @ x).sum() - y @ (a @ x) + weight * np.abs(x).sum(),
                    glmnet(a, y, "poisson", weight, top))


def multinomial(rng, a=None, classes=None):
    """Cross-entropy of the scores AX against the classes b, + weight |X|_1."""
    if a is None:
        a, _ = gaussian(rng, 3000, 500, 1, neighbours=0.6)
        scores = a @ (rng.standard_normal((500, 10)) * (rng.random((500, 10)) < 0.04))
        classes = (3 * scores / scores.std() + rng.gumbel(size=scores.shape)).argmax(1)
    top = np.abs(a.T @ (np.eye(10)[classes] - 0.1)).max()
    weight = 0.02 * top

    def objective(x):
        scores = a @ x.reshape(-1, 10)
        return (logsumexp(scores, 1) - scores[np.arange(len(a)), classes]).sum() + weight * np.abs(x).sum()
    return Workload(dict(A=a, b=classes), weight, objective,
                    glmnet(a, classes, "multinomial", weight, top, "t(sapply(fit$beta, function(w) w[, ncol(w)]))"))


def multitask(rng):
    """1/2 |AX - B|^2 + weight times the sum of the norms of X's rows."""
    a, _ = gaussian(rng, 300, 5000, 1, neighbours=0.8)
    clean = a @ (rng.standard_normal((5000, 20)) * (rng.random((5000, 1)) < 0.005))
    b, columns = clean + 0.2 * clean.std() * rng.standard_normal(clean.shape), np.asfortranarray(a)
    weight = 0.05 * np.linalg.norm(a.T @ b, axis=1).max()
    return Workload(dict(A=a, b=b), weight,
                    lambda x: squares(a, b, x.reshape(-1, 20)) + weight * np.linalg.norm(x.reshape(-1, 20), axis=1).sum(),
                    {"scikit-learn": python(lambda t: MultiTaskLasso(weight / len(a), fit_intercept=False, copy_X=False,
                                                                     tol=t, max_iter=10**5).fit(columns, b).coef_.T)})


def svm(rng):
    """Sum of max(0, 1 - b_i (Ax)_i) + weight/2 |x|^2."""
    a, b = gaussian(rng, 10000, 200, 50, neighbours=0.6)
    a *= np.sqrt(len(a) / 200)
    y = np.sign(b + 0.3 * b.std() * rng.standard_normal(len(b)))
    return Workload(dict(A=a, b=y), 1, lambda x: np.maximum(0, 1 - y * (a @ x)).sum() + x @ x / 2,
                    {"liblinear": python(lambda t: LinearSVC(loss="hinge", fit_intercept=False, tol=t, max_iter=10**6,
                                                             random_state=0).fit(a, y).coef_[0], LADDER[:7])})


def quantile(rng):
    """Sum of max(weight r_i, (weight - 1) r_i), with r = b - Ax."""
    a, b = gaussian(rng, 10000, 50, 50, neighbours=0.6)
    b = b + b.std() * rng.standard_t(3, len(b))
    return Workload(dict(A=a, b=b), 0.75, lambda x: np.maximum(0.75 * (b - a @ x), -0.25 * (b - a @ x)).sum(),
                    {"quantreg": r("quantreg", "rq.fit.fnb(a, b, 0.75, eps = tol)", "fit$coefficients", LADDER, a=a, b=b)})


def nonnegative(rng):
    """1/2 |Ax - b|^2 on x >= 0; A's columns are overlapping peaks."""
    a = np.exp(-0.5 * ((np.arange(2000)[:, None] - 4 * np.arange(500)) / 12) ** 2)
    b = a @ (rng.random(500) * (rng.random(500) < 0.1)) + 0.01 * rng.standard_normal(2000)
    return Workload(dict(A=a, b=b), 0, lambda x: squares(a, b, np.maximum(x, 0)),
                    {"SciPy": python(lambda _: scipy.optimize.nnls(a, b)[0], ONCE)})


def portfolio(rng):
    """1/2 x'Ax - b'x on x >= 0 with sum 1; A is a covariance of 20 factors."""
    loadings = rng.standard_normal((1000, 20)) * np.r_[0.05, np.full(19, 0.04)] + np.r_[0.15, np.zeros(19)]
    a, b = loadings @ loadings.T + np.diag(rng.uniform(0.1, 0.4, 1000) ** 2), 0.01 * rng.normal(0.08, 0.04, 1000)

    def objective(x):
        x = np.maximum(x, 0) / np.maximum(x, 0).sum()
        return x @ a @ x / 2 - b @ x
    bounds = cvxopt.spmatrix(-1.0, range(1000), range(1000)), cvxopt.matrix(np.zeros(1000))
    total = cvxopt.matrix(np.ones((1, 1000))), cvxopt.matrix(1.0)
    return Workload(dict(A=a, b=b), 0, objective, {
        "CVXOPT": python(lambda t: quadratic_program(t, cvxopt.matrix(a), cvxopt.matrix(-b), *bounds, *total), LADDER[3:]),
        "quadprog": r("quadprog", "solve.QP(a, b, cbind(1, diag(1000)), c(1, rep(0, 1000)), 1)", "fit$solution", ONCE, a=a, b=b)})


def trend(rng):
    """1/2 |x - b|^2 + weight times the l1 norm of x's second differences."""
    n, weight = 5000, 2000.0
    b = np.interp(np.arange(n), np.linspace(0, n, 12), 20 * rng.standard_normal(12)) + 5 * rng.standard_normal(n)
    d = sp.diags([1.0, -2, 1], [0, 1, 2], (n - 2, n))
    gram, box = ((d @ d.T).tocoo(), sp.vstack([sp.eye(n - 2), -sp.eye(n - 2)]).tocoo())
    p, g = (cvxopt.spmatrix(c.data, c.row.tolist(), c.col.tolist()) for c in (gram, box))
    return Workload(dict(b=b), weight, lambda x: 0.5 * np.sum((x - b) ** 2) + weight * np.abs(d @ x).sum(),
                    {"CVXOPT": python(lambda t: b - d.T @ quadratic_program(
                        t, p, cvxopt.matrix(-(d @ b)), g, cvxopt.matrix(weight, (2 * n - 4, 1))), LADDER[3:])})


def denoise(rng):
    """1/2 |X - B|^2 + weight times the isotropic total variation of X, to 1e-4."""
    b, weight = np.asarray(Image.open(DATA / "camera.png").convert("L")) / 255 + 0.1 * rng.standard_normal((256, 256)), 0.1

    def objective(x):
        x = x.reshape(b.shape)
        down, right = np.diff(x, axis=0, append=x[-1:]), np.diff(x, axis=1, append=x[:, -1:])
        return 0.5 * np.sum((x - b) ** 2) + weight * np.hypot(down, right).sum()

    def chambolle(iterations):
        return denoise_tv_chambolle(b, weight, 0, iterations)
    return Workload(dict(b=b), weight, objective, {"scikit-image": python(chambolle, [500, 700, 1000, 1400, 2000, 2800, 4000])},
                    1e-4, [chambolle(30000)])


def graphical(rng):
    """-log det X + <A, X> + weight times the l1 norm of X off its diagonal."""
    n, weight = 300, 0.15
    samples = gaussian(rng, 200, n, 1, neighbours=0.6, common=0.2)[0]
    s = np.corrcoef(samples.T)

    def objective(x):
        x = (x.reshape(n, n) + x.reshape(n, n).T) / 2
        values = np.linalg.eigvalsh(x)
        return -np.log(values).sum() + np.sum(s * x) + weight * (np.abs(x).sum() - np.trace(x)) if values[0] > 0 else np.inf
    return Workload(dict(A=s), weight, objective,
                    {"glasso": r("glasso", f"glasso(s, {weight}, thr = tol, penalize.diagonal = FALSE)", "fit$wi", LADDER, s=s)})


def pursuit(rng):
    """|x|_1 subject to |Ax - b| <= weight."""
    a, b = gaussian(rng, 600, 2500, 80)
    weight = 0.1 * np.linalg.norm(b)

    def homotopy(share):
        path = lars_path(a, b, method="lasso", alpha_min=share * np.abs(a.T @ b).max() / len(a))[2]
        inside = np.linalg.norm(a @ path - b[:, None], axis=0) <= weight
        if not inside.any():
            return path[:, -1]
        x, step = path[:, inside.argmax() - 1], path[:, inside.argmax()] - path[:, inside.argmax() - 1]
        u, v = a @ x - b, a @ step
        return x + min(np.roots([v @ v, 2 * u @ v, u @ u - weight**2])) * step
    return Workload(dict(A=a, b=b), weight,
                    lambda x: np.abs(x).sum() if np.linalg.norm(a @ x - b) <= weight * (1 + 1e-6) else np.inf,
                    {"scikit-learn LARS": python(homotopy, list(0.1 * 0.8 ** np.arange(14)))})


def black_box(rng):
    """Sum of logistic losses + weight/2 |x|^2 on unscaled data, given as the user's own value and gradient."""
    table = np.loadtxt(DATA / "breast_cancer.csv", delimiter=",", skiprows=1)
    table = table[rng.integers(len(table), size=len(table))]
    a, y = table[:, :-1], np.where(table[:, -1] > 0, 1.0, -1.0)

    def both(x):
        margins = -y * (a @ x)
        return np.logaddexp(0, margins).sum() + x @ x / 2, x - a.T @ (y * expit(margins))
    return Workload(dict(A=a, b=y), 1, lambda x: both(x)[0], {
        f"SciPy {method}": python(lambda t, m=method, more=more: scipy.optimize.minimize(
            both, np.zeros(30), jac=True, method=m, options=dict(gtol=t, maxiter=10**5, **more)).x)
        for method, more in (("L-BFGS-B", dict(ftol=0, maxfun=10**5)), ("BFGS", {}))})


def beside_the_lasso(rng, penalty, prox):
    a, b = gaussian(rng, 1000, 5000, 100, neighbours=0.6)
    weight = 0.03 * np.abs(a.T @ b).max()
    return Workload(dict(A=a, b=b), weight, lambda x: squares(a, b, x) + weight * penalty(x), {},
                    references=[fista(a, b, lambda v, step: prox(v, step * weight))], yardstick=lambda: lasso_seconds(a, b, weight))


def group(rng):
    """1/2 |Ax - b|^2 + weight times the sum of the norms of x's consecutive groups of 5."""
    def prox(v, t):
        v = v.reshape(-1, 5)
        return (v * np.maximum(0, 1 - t / np.linalg.norm(v, axis=1, keepdims=True))).ravel()
    return beside_the_lasso(rng, lambda x: np.linalg.norm(x.reshape(-1, 5), axis=1).sum(), prox)


def slope(rng):
    """1/2 |Ax - b|^2 + the sorted l1 norm whose weights fall evenly from weight to half of it."""
    shares = np.linspace(1, 0.5, 5000)

    def prox(v, t):
        order, x = np.argsort(-np.abs(v)), np.empty_like(v)
        x[order] = np.maximum(0, isotonic_regression(np.abs(v)[order] - t * shares, increasing=False))
        return np.sign(v) * x
    return beside_the_lasso(rng, lambda x: np.sort(np.abs(x))[::-1] @ shares, prox)


def zero_sum(rng):
    """1/2 |Ax - b|^2 + weight |x|_1, with the constraint that x sums to 0 added by subjectTo."""
    def prox(v, t):
        return soft(v - scipy.optimize.brentq(lambda shift: soft(v - shift, t).sum(), v.min() - t, v.max() + t, xtol=1e-15), t)
    return beside_the_lasso(rng, lambda x: np.abs(x).sum() if abs(x.sum()) <= 1e-6 * np.abs(x).sum() else np.inf, prox)


def family_path(a, y, family, pull, penalty, loss, answer, response="b"):
    """Fifty lambdas down to 2% of the largest, on standardised columns; the objective is the sum over the path."""
    lambdas = pull / len(a) * np.geomspace(1, 0.02, 50)
    with_intercept = np.c_[np.ones(len(a)), a]

    def objective(x):
        models = x.reshape(50, with_intercept.shape[1], -1)
        return sum(loss(with_intercept @ w) / len(a) + each * penalty(w[1:]) for each, w in zip(lambdas, models))
    call = f"glmnet(a, {response}, family = '{family}', lambda = l, standardize = FALSE, thresh = tol, maxit = 1e7)"
    return Workload(dict(A=a, b=y, lambdas=lambdas), 0, objective,
                    {"glmnet": r("glmnet", call, answer, GLMNET, a=a, b=y, l=lambdas)})


def five_scores(rng):
    a, _ = gaussian(rng, 2000, 400, 1, neighbours=0.6)
    a = (a - a.mean(0)) / a.std(0)
    scores = a @ (rng.standard_normal((400, 5)) * (rng.random((400, 5)) < 0.03))
    return a, scores / scores.std()


EACH_OUTPUT = "aperm(simplify2array(lapply(coef(fit), as.matrix)), c(3, 1, 2))"


def multinomial_path(rng):
    """Mean cross-entropy of five classes, with intercepts, + l|X|_1."""
    a, scores = five_scores(rng)
    classes = (2 * scores + rng.gumbel(size=scores.shape)).argmax(1)
    return family_path(a, classes, "multinomial", np.abs(a.T @ np.eye(5)[classes]).max(), lambda w: np.abs(w).sum(),
                       lambda s: (logsumexp(s, 1) - s[np.arange(len(a)), classes]).sum(), EACH_OUTPUT)


def multitask_path(rng):
    """Half the mean squared error of five responses, with intercepts, + l times the sum of the norms of X's rows."""
    a, scores = five_scores(rng)
    y = scores + 0.5 * rng.standard_normal(scores.shape)
    return family_path(a, y, "mgaussian", np.linalg.norm(a.T @ y, axis=1).max(), lambda w: np.linalg.norm(w, axis=1).sum(),
                       lambda s: 0.5 * np.sum((s - y) ** 2), EACH_OUTPUT)


def cox_path(rng):
    """Mean negative log partial likelihood + l|x|_1; b holds the times, which rise, and the events."""
    a, scores = five_scores(rng)
    times = rng.exponential(np.exp(-scores[:, 0]))
    a, y = a[np.argsort(times)], np.c_[np.sort(times), rng.random(len(a)) < 0.7]
    expected = np.cumsum(y[:, 1] / np.arange(len(a), 0, -1))
    return family_path(a, y, "cox", np.abs(a.T @ (y[:, 1] - expected)).max(), lambda w: np.abs(w).sum(),
                       lambda s: y[:, 1] @ (np.logaddexp.accumulate(s[::-1, 0])[::-1] - s[:, 0]),
                       "rbind(0, as.matrix(fit$beta))", "cbind(time = b[, 1], status = b[, 2])")


ALL = {make.__name__.replace("_", "-"): make for make in (
    logistic_path, text, poisson, multinomial, multitask, svm, quantile, nonnegative, portfolio, trend, denoise,
    graphical, pursuit, black_box, group, slope, zero_sum, multinomial_path, multitask_path, cox_path)}


def measure(w):
    tightest = {name: run(tolerances[-1], 1) for name, (run, tolerances) in w.peers.items()}
    optimum = min(map(w.objective, w.references + [x for x, _ in tightest.values()]))
    times = {"scikit-learn's plain lasso": w.yardstick()} if w.yardstick else {}
    for name, (run, tolerances) in w.peers.items():
        for tolerance in tolerances:
            x, seconds = tightest[name] if tolerance == tolerances[-1] else run(tolerance, 1)
            if w.objective(x) <= optimum + w.accuracy * abs(optimum):
                times[name] = run(tolerance, 5)[1] if seconds < 1 else seconds
                break
    return optimum, times


def build(name, seed):
    return ALL[name](np.random.default_rng([seed, list(ALL).index(name)]))


def write(folder, w):
    folder.mkdir(parents=True, exist_ok=True)
    for name, array in w.arrays.items():
        np.save(folder / f"{name}.npy", np.ascontiguousarray(array, float))
    optimum, times = measure(w)
    (folder / "peers.json").write_text(json.dumps(dict(weight=w.weight, optimum=optimum, accuracy=w.accuracy, seconds=times)))
    print(folder.name, f"optimum {optimum:.12g};", ", ".join(f"{k} {1e3 * v:.1f} ms" for k, v in times.items()), flush=True)


if __name__ == "__main__":
    for each in sys.argv[4:]:
        write(Path(sys.argv[2]) / each, build(each, int(sys.argv[3])))
