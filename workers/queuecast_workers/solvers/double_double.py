"""Sums and products with 32 digits, as a double and its rounding error (Dekker, 1971)."""

from queuecast_workers.solvers.kernel import kernel


@kernel()
def add(high: float, low: float, other_high: float, other_low: float) -> tuple[float, float]:
    rounded = high + other_high
    taken = rounded - high
    error = (high - (rounded - taken)) + (other_high - taken) + low + other_low
    total = rounded + error
    return total, error - (total - rounded)


@kernel()
def multiply(high: float, low: float, other_high: float, other_low: float) -> tuple[float, float]:
    spread, other_spread = high * (2.0**27 + 1), other_high * (2.0**27 + 1)
    head, other_head = spread - (spread - high), other_spread - (other_spread - other_high)
    tail, other_tail = high - head, other_high - other_head
    rounded = high * other_high
    error = (head * other_head - rounded) + head * other_tail + tail * other_head
    return rounded, error + tail * other_tail + high * other_low + low * other_high
