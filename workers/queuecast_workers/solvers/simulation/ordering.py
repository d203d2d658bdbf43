"""The two priority queues: the calendar of events, and each station's heap of jobs in service."""

from queuecast_workers.solvers.simulation.model import Table
from queuecast_workers.solvers.simulation.state import inner_kernel


@inner_kernel
def schedule(calendar: Table, who: int, due: float) -> None:
    """Replay the matches from one leaf up, which leaves the earliest event at position 1."""
    position = len(calendar) // 2 + who
    while True:
        calendar[position].due, calendar[position].who = due, who
        if position == 1:
            return
        rival = calendar[position ^ 1]
        beaten = (rival.due < due) | ((rival.due == due) & (rival.who < who))
        who = rival.who if beaten else who
        due = min(due, rival.due)
        position >>= 1


@inner_kernel
def settle(places: Table, first: int, size: int, hole: int, due: float, who: int) -> None:
    """Put an entry into the heap of `size` places from `first`, in which one is vacant."""
    while 2 * hole + 1 < size:
        child = 2 * hole + 1
        if child + 1 < size:
            child += places[first + child + 1].due < places[first + child].due
        below = places[first + child]
        if due <= below.due:
            break
        places[first + hole].due, places[first + hole].who = below.due, below.who
        hole = child
    while hole > 0:
        parent = (hole - 1) >> 1
        above = places[first + parent]
        if above.due <= due:
            break
        places[first + hole].due, places[first + hole].who = above.due, above.who
        hole = parent
    places[first + hole].due, places[first + hole].who = due, who
