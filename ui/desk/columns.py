"""Which of a chart's times the board shows in the room that it has."""

import math


def fitted_columns(count: int, period: range, room: int) -> list[range]:
    """For each of at most `room` columns, which of the `count` times it stands for.

    The period comes first, several times to a column if need be. Later times follow, and the last column has the rest.
    """
    if count <= room:
        return [range(at, at + 1) for at in range(count)]
    period = period or range(1)
    for_period = max(room - (period.stop < count), 1)
    step = math.ceil(len(period) / for_period)
    columns = [range(at, min(at + step, period.stop)) for at in period[::step]]
    later = range(period.stop, count, step)[: max(room - len(columns), 0)]
    return columns + [range(at, count if at == later[-1] else at + step) for at in later]
