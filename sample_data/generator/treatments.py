"""Chooses the synthetic town's road works, and takes away the accidents that they prevent."""

import datetime
from dataclasses import dataclass

import numpy as np
from shapely import ops
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from accidents import Accident, Junction, Planted, main_junctions, stretch_of
from streets import Street

# Accidents with the works over accidents without them.
EFFECTS = {"Traffic signals": 0.5, "Warning signs": 1.0, "Speed humps": 0.7}
CHOSEN_ON = datetime.date(2022, 9, 1)
TREATED_JUNCTIONS = 24
DAYS_OF_WORKS = 30
REACH = 25.0  # Metres from the works within which they have their effect.
CLEARANCE = 90.0  # Metres between the works and any other, or anything planted.


@dataclass(frozen=True)
class Treatment:
    name: str
    kind: str
    place: BaseGeometry
    start: datetime.date

    @property
    def end(self) -> datetime.date:
        return self.start + datetime.timedelta(days=DAYS_OF_WORKS)


def choose(streets: list[Street], planted: list[Planted],
           accidents: list[Accident]) -> list[Treatment]:
    """Junctions are chosen for their bad record, as an office would, so they regress to the mean.

    Every second one of the worst is left alone, and shows how much.
    """
    def start(number: int) -> datetime.date:
        return CHOSEN_ON + datetime.timedelta(days=30 + 12 * number)

    works = [Treatment(name, "Speed humps", ops.linemerge(stretch_of(streets, name, near, length)),
                       start(8 * number))
             for number, (name, near, length) in enumerate([
                 ("Market Street", Point(-600, 90), 700), ("Mill Road", Point(-800, 680), 500),
                 ("Harbour Road", Point(300, -850), 700)])]
    known = np.array([accident.place.coords[0] for accident in accidents
                      if accident.how.time.date() < CHOSEN_ON])

    def record(junction: Junction) -> int:
        return int((np.hypot(*(known - junction.place.coords[0]).T) < REACH).sum())

    taken = [spot.road for spot in planted] + [work.place for work in works]
    worst = []
    for junction in sorted(main_junctions(streets), key=record, reverse=True):
        if all(junction.place.distance(other) > CLEARANCE for other in taken):
            taken.append(junction.place)
            worst.append(junction)
    return works + [Treatment(junction.name,
                              "Warning signs" if number % 3 == 2 else "Traffic signals",
                              junction.place, start(number))
                    for number, junction in enumerate(worst[:2 * TREATED_JUNCTIONS:2])]


def apply(works: list[Treatment], accidents: list[Accident]) -> list[Accident]:
    """Drops accidents at even steps, so that each type's effect is exact to one accident."""
    owed = dict.fromkeys(EFFECTS, 0.0)
    kept = []
    for accident in accidents:
        kind = next((work.kind for work in works if accident.how.time.date() > work.end
                     and work.place.distance(accident.place) < REACH), None)
        if kind is not None:
            owed[kind] += 1 - EFFECTS[kind]
            if owed[kind] >= 1:
                owed[kind] -= 1
                continue
        kept.append(accident)
    return kept
