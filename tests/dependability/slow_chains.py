"""Chains solved the textbook way, with so many digits that subtraction does no harm."""

from mpmath import mp

DIGITS = 120


def generator(size, moves):
    """Q, which for a discrete chain is P - I."""
    matrix = mp.zeros(size)
    for source, target, amount in moves:
        matrix[source, target] += amount
        matrix[source, source] -= amount
    return matrix


def floats(row):
    return [float(value) if abs(value) > 1e-70 else 0.0 for value in row]


@mp.workdps(2 * DIGITS)
def limit(size, moves, initial):
    """The long run of any chain, as the Abel limit s (sI - Q)^-1 at a tiny s."""
    tiny = mp.mpf(10) ** -DIGITS
    resolvent = (tiny * mp.eye(size) - generator(size, moves)).T
    return floats(mp.lu_solve(resolvent, tiny * mp.matrix(initial)))


@mp.workdps(DIGITS)
def course(size, moves, initial, time, discrete=False):
    """The probabilities at a time and their integral, from the exponential of a bordered Q."""
    if discrete:  # as doubles, a state's probabilities add up to 1 only within rounding
        totals = [mp.fsum(x for a, _, x in moves if a == state) for state in range(size)]
        moves = [(a, b, x / totals[a]) for a, b, x in moves]
    bordered = mp.zeros(size + 1)
    bordered[:size, :size] = generator(size, moves).T
    bordered[:size, size] = mp.matrix(initial)
    power = (mp.eye(size + 1) + bordered) ** int(time) if discrete else mp.expm(bordered * time)
    return floats(power[:size, :size] * mp.matrix(initial)), floats(power[:size, size])


@mp.workdps(2 * DIGITS)
def time_among(states, size, moves, initial):
    """The mean time until the chain first leaves these states; None if it may never."""
    matrix = generator(size, moves)
    inside = mp.matrix([[matrix[row, column] for row in states] for column in states])
    resolvent = mp.mpf(10) ** -DIGITS * mp.eye(len(states)) - inside
    total = sum(mp.lu_solve(resolvent, mp.matrix([initial[state] for state in states])))
    return float(total) if total < 1e70 else None
