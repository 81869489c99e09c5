"""The answers on measured states as claims and proofs, for a paper."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..rational import matrices, polynomials
from ..rational.matrices import Matrix
from ..rational.numbers import Number, to_number
from ..rational.polynomials import Polynomial
from ..reports.states import StateReport
from . import formulas, words
from .blocks import Block, Formula, Matrices, Prose
from .claims import CERTIFICATE, claim_and_proof
from .formulas import math
from .words import listed, plural

_SOURCE = "van Waarde, Eising, Trentelman and Camlibel (arXiv:1908.00468)"
_Z = r"\bigl[\begin{smallmatrix}X_-\\U_-\end{smallmatrix}\bigr]"
_MOST_PRINTED = 16  # rows or columns of the data
_GOALS = {"stabilization": "stabilization by state feedback", "deadbeat": "deadbeat control"}
_MEANINGS = {
    "identification": ("exactly one pair fits", "more than one pair fits"),
    "controllability": ("every pair that fits is controllable", "an uncontrollable pair fits"),
    "stabilizability": ("every pair that fits is stabilizable", "an unstabilizable pair fits"),
    "stability": ("$A$ is stable for every pair that fits", "a pair fits whose $A$ is not stable"),
    "stabilization": (
        "$A + BK$ is stable for every pair that fits, with",
        "no $K$ makes $A + BK$ stable for every pair that fits",
    ),
    "deadbeat": (
        "$A + BK$ is nilpotent for every pair that fits, with",
        "no $K$ makes $A + BK$ nilpotent for every pair that fits",
    ),
}


def proof(report: StateReport, digits: int | None) -> Iterator[Block]:
    """The claim of a report that is not undecided, and its proof."""
    writer = _Writer(report, digits)
    return claim_and_proof(writer.claim(), writer.proof())


def _numbered(columns: Sequence[int]) -> str:
    """Columns as a paper counts them, from 1."""
    if len(columns) > 2 and columns[-1] - columns[0] == len(columns) - 1:
        return f"columns {columns[0] + 1} to {columns[-1] + 1}"
    return f"{plural(len(columns), 'column')} {listed(str(j + 1) for j in columns)}"


class _Writer:
    """The paragraphs of one claim and its proof."""

    def __init__(self, report: StateReport, digits: int | None) -> None:
        self.report, self.digits, self.evidence = report, digits, report._evidence
        self.answer, self.plants = self.evidence.answer, self.evidence.plants

    def proof(self) -> Iterator[Block]:
        if self.answer.plant is None:
            yield from self._conflict()
            return
        yield Prose("One pair that fits is")
        yield self._matrices(self.answer.plant._asdict())
        yield from self._yes() if self.report else self._no()

    def _matrices(self, named: Mapping[str, Matrix], end: str = ".") -> Matrices:
        """Those of the matrices that have entries."""
        kept = {math(name): M for name, M in named.items() if M.nrows() and M.ncols()}
        return Matrices(kept, self.digits, elsewhere=CERTIFICATE, end=end)

    def _number(self, name: str, value: Number) -> str:
        return formulas.equals(name, value, self.digits).latex

    def _polynomial(self, name: str, p: Polynomial, end: str) -> Formula:
        terms = formulas.polynomial(name, r"\lambda", polynomials.coefficients(p), self.digits)
        return Formula(terms, end=end)

    def _setting(self) -> Iterator[Block]:
        """The plant, the data, and what it means to fit them."""
        report, m = self.report, self.report.m
        states = f"$n = {report.n}$ measured {plural(report.n, 'state')}"
        driven = words.count(m, "input") if m else "no input (so $B$ and $U_-$ are void)"
        yield Prose(f"Consider $x(t+1) = A x(t) + B u(t)$ with {states} and {driven}.")
        runs = f" of {len(report.data)} runs" if isinstance(report.data, tuple) else ""
        columns = (
            "The columns of $X_-$, $X_+$ and $U_-$ are $x(t)$, $x(t+1)$ and $u(t)$ for the "
            f"$T = {report.transitions}$ recorded {plural(report.transitions, 'transition')}{runs}"
        )
        if not report.transitions:
            yield Prose(f"{columns}.")
        elif max(report.transitions, report.n) > _MOST_PRINTED:
            yield Prose(f"{columns}, which {CERTIFICATE} lists.")
        else:
            before, inputs, after = self.plants.record.blocks(range(report.transitions))
            yield Prose(f"{columns}:")
            yield self._matrices({"X_-": before, "X_+": after, "U_-": inputs})
        if report.disturbance:  # It is never rounded: it is an assumption.
            bound = formulas.unmarked(to_number(report.disturbance)).latex
            yield Prose(
                r"A pair $(A, B)$ \emph{fits} if no entry of $E = X_+ - A X_- - B U_-$ exceeds "
                rf"$\varepsilon = {bound}$ in modulus."
            )
        else:
            yield Prose(r"A pair $(A, B)$ \emph{fits} if $X_+ = A X_- + B U_-$.")

    def claim(self) -> Iterator[Block]:
        yield from self._setting()
        report, K = self.report, self.answer.K
        if self.answer.conflict:
            yield Prose("Then no pair fits.")
            return
        if report.purpose.startswith("stabili"):
            yield Prose(r"Eigenvalues are \emph{stable} if their modulus is below $1$.")
        goal = _GOALS.get(report.purpose, report.purpose)
        meaning = _MEANINGS[report.purpose][not report]
        opening = f"The data are {'' if report else 'not '}informative for {goal}"
        opening += f" in the sense of {_SOURCE}: {meaning}"
        if K is None:
            yield Prose(f"{opening}.")
        elif not report.m:
            yield Prose(f"{opening} $BK = 0$, as there is no input.")
        else:
            yield Prose(opening)
            yield self._matrices({"K": K})

    def _conflict(self) -> Iterator[Block]:
        """No pair fits: some columns of the data contradict each other."""
        assert self.answer.conflict is not None
        columns, weights = self.answer.conflict
        c = matrices.column(weights)
        yield Prose(rf"Keep only {_numbered(columns)} of the data. Then ${_Z} c = 0$ for")
        image = self.plants.record.blocks(columns).after * c
        yield self._matrices({r"c^\top": c.transpose(), r"(X_+ c)^\top": image.transpose()})
        if not self.report.disturbance:
            yield Prose("A pair that fits would give $X_+ c = (A X_- + B U_-) c = 0$.")
            return
        ratio = max(map(abs, matrices.entries(image))) / sum(map(abs, weights))
        least = self._number(r"\|X_+ c\|_\infty / \|c\|_1", ratio)
        yield Prose(
            r"A pair that fits would give $X_+ c = E c$, and so "
            rf"$\|X_+ c\|_\infty \leq \varepsilon \|c\|_1$. "
            rf"But ${least}$, which exceeds $\varepsilon$."
        )

    def _roots(self, subject: str, stable: bool) -> Iterator[Block]:
        """That the deciding polynomial is stable or is not. ``subject`` names it."""
        p = self.evidence.deciding
        factors = polynomials.irreducible_factors(p)
        roots = tuple(-factor[0] for factor, _ in factors if factor.degree() == 1)
        yield Prose(f"{subject} is")
        yield self._polynomial("p", p, ".")
        if len(roots) == len(factors) and words.short(roots, self.digits) == roots:
            named = [f"${formulas.unmarked(x).latex}$" for x in roots if stable or abs(x) >= 1]
            lie = f"{plural(len(named), 'root')} {listed(named)} {'lie' if named[1:] else 'lies'}"
            where = "inside" if stable else "on or outside"
            yield Prose(f"Its {lie} {where} the unit circle.")
            return
        numbers = self.evidence.reflections
        steps = [f"${self._number(f'k_{{{i}}}', k)}$" for i, k in enumerate(numbers, 1)]
        yield Prose(
            r"The Schur--Cohn recursion makes $p$ monic, takes $k = p(0)$, and replaces $p$ by "
            r"$(p - k p^*)/\lambda$, where $p^*$ has the coefficients in reverse. "
            f"It gives {listed(steps)}."
        )
        yield Prose(
            "As each $|k_i| < 1$, all roots lie inside the unit circle."
            if stable
            else rf"As $|k_{{{len(steps)}}}| \geq 1$, a root lies on or outside the unit circle."
        )

    def _some_columns(self) -> Iterator[Block]:
        if len(self.plants.columns) < self.report.transitions:
            yield Prose(f"From here on, keep only {_numbered(self.plants.columns)} of the data.")

    def _yes(self) -> Iterator[Block]:
        """Why the data are informative."""
        purpose = self.report.purpose
        if self.answer.robust:
            yield from self._robust_gain()
            return
        yield from self._some_columns()
        if purpose == "identification":
            value = self._number(rf"\det {_Z}", self.plants.blocks.stacked.det())
            yield Prose(
                rf"As ${value}$, the equation $X_+ = [A \;\, B] {_Z}$ has no other solution."
            )
        elif purpose in ("controllability", "stabilizability"):
            yield from self._minors()
        else:
            yield from self._shared_loop()

    def _minors(self) -> Iterator[Block]:
        """Every pair that fits is controllable, or stabilizable, by the Hautus test on the data."""
        minors = self.evidence.minors
        marks = [f"_{{{i}}}" if minors[1:] else "" for i in range(1, len(minors) + 1)]
        yield Prose(
            r"Suppose that a pair fits and has an uncontrollable mode $\lambda$: "
            r"$w A = \lambda w$ and $w B = 0$ for a row $w \neq 0$. Then "
            r"$w (\lambda X_- - X_+) = 0$, so $\lambda$ is a "
            r"root of $\det((\lambda X_- - X_+) \Theta)$ for every $\Theta$. For"
        )
        named = {rf"\Theta{mark}": minor.Theta for mark, minor in zip(marks, minors)}
        yield self._matrices(named, end="")
        p = self.evidence.deciding
        if not minors[1:] and p.degree():
            yield from self._roots("this determinant, up to a constant factor,", stable=True)
        else:
            yield Prose("these determinants are" if minors[1:] else "this determinant is")
            for mark, minor in zip(marks, minors):
                end = "." if mark == marks[-1] else ","
                yield self._polynomial(f"d{mark}", minor.determinant, end)
            if not p.degree():
                lacks = "They have no common root" if minors[1:] else "It has no root"
                yield Prose(f"{lacks}, so there is no such mode.")
                return
            yield from self._roots("Their greatest common divisor", stable=True)
        yield Prose("So every uncontrollable mode is stable.")

    def _shared_loop(self) -> Iterator[Block]:
        """All pairs that fit share one closed loop, which is stable or nilpotent."""
        purpose, Theta = self.report.purpose, self.evidence.Theta
        gain, loop = ("0", "A") if purpose == "stability" else ("K", "A + BK")
        yield Prose(rf"We have $X_- \Theta = I$ and $U_- \Theta = {gain}$ for")
        yield self._matrices({r"\Theta": Theta})
        yield Prose(rf"So every pair that fits has ${loop} = (A X_- + B U_-) \Theta = F$, where")
        yield self._matrices({r"F = X_+ \Theta": self.plants.blocks.after * Theta})
        if purpose == "deadbeat":
            yield Prose(f"This $F$ is nilpotent: $F^{{{self.report.n}}} = 0$.")
        else:
            yield from self._roots("The characteristic polynomial of $F$", stable=True)

    def _robust_gain(self) -> Iterator[Block]:
        """The gain stabilizes every pair within the disturbance bound, by a Lyapunov function."""
        assert self.answer.robust is not None
        yield Prose(
            r"Let $\Theta$ be the solution of least Frobenius norm of $X_- \Theta = I$ and "
            r"$U_- \Theta = K$, which exists, and let $F = X_+ \Theta$. Every pair that fits has "
            r"$A + BK = F - E \Theta$. As $E$ has $n T$ entries of at most $\varepsilon$, its "
            r"Frobenius norm is at most $\gamma = \sqrt{n T}\,\varepsilon$, and so "
            r"$\|E z\| \leq \gamma \|z\|$ in the Euclidean norm. Here"
        )
        robust = self.answer.robust
        I_over_K = matrices.vstack(matrices.identity(self.report.n), robust.K)
        gram = robust.weights.transpose() * I_over_K
        yield self._matrices({"F": robust.F, r"\Theta^\top \Theta": gram})
        yield Prose("In rational arithmetic, the matrix")
        yield self._matrices({"P": robust.P}, end="")
        yield Prose("is positive definite, and so is")
        top = r"P - F^\top P F - \gamma^2 \Theta^\top \Theta & -F^\top P"
        yield Prose(rf"\[ \begin{{bmatrix}} {top} \\ -P F & I - P \end{{bmatrix}}. \]")
        yield Prose(
            r"Take its quadratic form at $(x, d)$ with $x \neq 0$ and $d = -E \Theta x$. As "
            r"$\|d\|^2 \leq \gamma^2 \|\Theta x\|^2$, the next state $x' = F x + d$ has "
            r"$x'^\top P x' < x^\top P x$. So $A + BK$ is stable, by Lyapunov's theorem."
        )

    def _no(self) -> Iterator[Block]:
        """Why the data are not informative."""
        purpose, unmoved = self.report.purpose, self.answer.unmoved
        if purpose == "stability":
            yield from self._roots("The characteristic polynomial of $A$", stable=False)
        elif unmoved is None:
            yield from self._direction()
        else:
            yield Prose("It has $W A = M W$ and $W B = 0$, where $W$ has independent rows:")
            yield self._matrices(unmoved._asdict())
            yield from self._unmoved()

    def _unmoved(self) -> Iterator[Block]:
        """The modes that no input moves defeat the purpose."""
        purpose, subject = self.report.purpose, "The characteristic polynomial of $M$"
        if purpose in ("controllability", "stabilizability"):
            yield Prose("So each eigenvalue of $M$ is an uncontrollable mode of this pair.")
        else:
            yield Prose("So each eigenvalue of $M$ is one of $A + BK$, whatever $K$ is.")
        if purpose == "deadbeat":
            yield Prose(f"{subject} is")
            yield self._polynomial("p", self.evidence.deciding, ",")
            yield Prose("which has a root other than $0$.")
        elif purpose != "controllability":
            yield from self._roots(subject, stable=False)

    def _direction(self) -> Iterator[Block]:
        """The data say nothing in one direction, so further pairs fit."""
        assert self.answer.direction is not None
        identification = self.report.purpose == "identification"
        yield Prose(rf"We have $v^\top {_Z if identification else 'X_-'} = 0$ for")
        yield self._matrices({r"v^\top": matrices.column(self.answer.direction).transpose()})
        yield Prose(
            r"So adding $v^\top$ to any row of $[A \;\, B]$ gives another pair that fits."
            if identification
            else r"So $(A + c v v^\top, B)$ fits for every number $c$. For any $K$, the trace of "
            r"$A + c v v^\top + BK$ exceeds $n$ once $c$ is large, and then an eigenvalue lies "
            "outside the unit circle."
        )
