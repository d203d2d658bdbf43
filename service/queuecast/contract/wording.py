"""Figures and names as they stand in a verdict's sentences."""

from collections.abc import Iterable, Sequence

from queuecast.contract.metrics import Subject

_TIME_UNITS = ((31_557_600, "years"), (86_400, "days"), (3_600, "h"), (60, "min"))
_SHARES = ("utilization", "busy_probability", "saturation", "wait_probability", "service_level")
_TIMES = ("response_time", "residence_time", "waiting_time", "mttf", "mttr", "mtbf", "mean_up_time")
_SPELLED_OUT = {
    "mttf": "mean time to failure",
    "mttr": "mean time to repair",
    "mtbf": "mean time between failures",
}


def is_time(metric: str) -> bool:
    return metric.startswith(_TIMES)


def figure(value: float, digits: int = 3) -> str:
    """Rounded, but never so far that a probability close to 1 reads as 1."""
    if 0.99 < value < 1:
        while digits < 15 and 1 - value < 10 ** (1 - digits):
            digits += 1
    return f"{value:,.0f}" if 10**digits <= abs(value) + 0.5 < 1e12 else f"{value:.{digits}g}"


def percent(share: float, digits: int = 3) -> str:
    if 0.99 < share < 1:
        return f"{100 * float(figure(share, digits)):.15g}%"
    return f"{100 * share:.{digits}g}%" if 0 < share < 0.01 else f"{figure(100 * share, digits)}%"


def duration(seconds: float, digits: int = 3) -> str:
    if 0 < seconds < 1:
        return f"{figure(1000 * seconds, digits)} ms"
    length, unit = next(((n, unit) for n, unit in _TIME_UNITS if seconds >= 2 * n), (1, "s"))
    return f"{figure(seconds / length, digits)} {unit}"


def amount(metric: str, value: float, digits: int = 3, *, in_steps: bool = False) -> str:
    """A metric's value with its unit."""
    if is_time(metric):
        return f"{figure(value, digits)} steps" if in_steps else duration(value, digits)
    if metric in _SHARES:
        return percent(value if value < 0.5 else round(value, 12), digits)
    if metric in ("availability", "reliability", "reliability_with_repairs"):
        return percent(value, digits)
    is_rate = metric in ("throughput", "hazard_rate")
    return figure(value, digits) + is_rate * (" a step" if in_steps else "/s")


def in_words(subject: Subject) -> str:
    """Like `the response time of 'web'`."""
    metric = " ".join(_SPELLED_OUT.get(word, word) for word in subject.metric.split("_"))
    if subject.metric.startswith("response_time_p"):
        metric = f"{subject.metric.removeprefix('response_time_')} response time"
        metric = metric.replace("p999", "p99.9")
    owner = subject.class_name or subject.element
    words = f"the {metric}" + (f" of '{owner}'" if owner else "")
    if subject.station:
        words += f" at '{subject.station}'"
    if subject.metric == "service_level":
        return f"{words} for a wait of {duration(subject.time or 0.0)}"
    return words if subject.time is None else f"{words} at time {subject.time:.10g}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}{'e' * noun.endswith('s')}s"


def joined(phrases: Sequence[str], most: int = 3) -> str:
    """Like `a, b, c and 4 more`."""
    shown = [*phrases[:most], *([f"{len(phrases) - most:,} more"] * (len(phrases) > most))]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def listed(names: Iterable[str], most: int = 6) -> str:
    """Like `'a', 'b' and 'c'`."""
    return joined([f"'{name}'" for name in names], most)


def sentence(words: str) -> str:
    return f"{words[:1].upper()}{words[1:]}."
