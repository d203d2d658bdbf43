"""The loads that a headroom search may try, in order, each on a numbered rung."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction

from queuecast.documents.editing.load import scaled_population
from queuecast.documents.editing.parts import with_classes
from queuecast.documents.network import Network, WorkClass
from queuecast.documents.sweeps import MAX_POPULATION

_DIGITS = 11
_LEAST_DIGITS: int = 10 ** (_DIGITS - 1)
_PER_DECADE = 9 * _LEAST_DIGITS
_WIDEST_FACTOR = 1e15


class Ladder(ABC):
    """`first` and `top` are its ends. `base` is the rung of the base load, unless that is 0."""

    first: int
    top: int
    base: int | None

    def __init__(self, network: Network, growing: Sequence[WorkClass]) -> None:
        self._network, self.growing = network, growing
        self._is_idle = not (growing[0].population or growing[0].arrival_rate)

    @abstractmethod
    def factor(self, rung: int) -> float:
        """What `scale_load` must be given to reach this rung. A base load of 0 counts as 1."""

    @abstractmethod
    def rung_at(self, factor: float) -> int: ...

    def nearest(self, factor: float) -> int:
        return min(max(self.rung_at(factor), self.first), self.top)

    def after(self, rung: int) -> int:
        """The next load. Where two classes gain a user at once, that is two rungs up."""
        return self.nearest(self.factor(rung + 1))

    def next_user(self, rung: int) -> int:
        """The first rung above at which some class has one more user; the top if there is none."""
        factor = self.factor(rung)
        steps = [
            (scaled_population(work.population, factor) + 0.5) / work.population
            for work in self.growing
            if work.population
        ]
        return self.just_above(min(steps)) if steps else self.top

    def just_above(self, factor: float) -> int:
        return self.nearest(factor * (1 + 1 / _LEAST_DIGITS))

    def network_at(self, rung: int) -> Network:
        factor = self.factor(rung)
        loads = [
            {"population": scaled_population(work.population or 1, factor)}
            if work.is_closed
            else {"arrival_rate": (work.arrival_rate or 1.0) * factor}
            for work in self.growing
        ]
        changed = (w.model_copy(update=x) for w, x in zip(self.growing, loads, strict=True))
        return with_classes(self._network, changed)


class UserLadder(Ladder):
    """For closed classes. Rung n is the first scaled load that has n users or more in all."""

    def __init__(self, network: Network, growing: Sequence[WorkClass]) -> None:
        super().__init__(network, growing)
        self._users = [work.population or 1 for work in growing]
        self._total = sum(self._users)
        self.first = self.rung_at(self.factor(1))
        self.base = None if self._is_idle else self._total
        rounding = len(growing) - 1
        self.top = max(self._total, MAX_POPULATION * self._total // max(self._users) - rounding)

    def rung_at(self, factor: float) -> int:
        return sum(scaled_population(users, factor) for users in self._users)

    def factor(self, rung: int) -> float:
        if len(self._users) == 1:
            return rung / self._total
        # A class gains its k-th user at (k - 1/2) / N, and rounding is off by half a user each.
        low, high = ((rung + side * len(self._users)) / self._total for side in (-1, 1))
        steps = sorted(
            {
                Fraction(2 * k - 1, 2 * users)
                for users in set(self._users)
                for k in range(max(1, int(low * users)), int(high * users) + 3)
            }
        )
        at = bisect_left(steps, rung, key=self._users_at)
        ratio = Fraction(self._users_at(steps[at]), self._total)
        is_inside = steps[at] < ratio < steps[at + 1]
        return float(ratio if is_inside else (steps[at] + steps[at + 1]) / 2)

    def _users_at(self, factor: Fraction) -> int:
        above, below = factor.as_integer_ratio()
        return sum((2 * users * above + below) // (2 * below) for users in self._users)


class RateLadder(Ladder):
    """For loads with an arrival rate. The rungs are the factors that have 11 significant digits."""

    def __init__(self, network: Network, growing: Sequence[WorkClass]) -> None:
        super().__init__(network, growing)
        most = min(
            MAX_POPULATION / work.population if work.population else _WIDEST_FACTOR
            for work in growing
        )
        self.first, self.top = self.rung_at(1 / _WIDEST_FACTOR), self.rung_at(most)
        self.base = None if self._is_idle else self.rung_at(1.0)

    def rung_at(self, factor: float) -> int:
        digits, exponent = f"{factor:.{_DIGITS - 1}e}".replace(".", "").split("e")
        return int(exponent) * _PER_DECADE + int(digits) - _LEAST_DIGITS

    def factor(self, rung: int) -> float:
        exponent, digits = divmod(rung, _PER_DECADE)
        return float(f"{digits + _LEAST_DIGITS}e{exponent - _DIGITS + 1}")


def ladder_for(network: Network, growing: Sequence[WorkClass], kept: set[str]) -> Ladder:
    """The classes in `kept` have a user on every rung."""
    kind = UserLadder if all(work.is_closed for work in growing) else RateLadder
    ladder = kind(network, growing)
    if users := [work.population for work in growing if work.population and work.name in kept]:
        ladder.first = ladder.just_above(0.5 / min(users))
    return ladder
