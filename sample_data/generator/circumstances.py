"""Draws when and how each synthetic accident happened, and who was hurt."""

import datetime
from dataclasses import dataclass
from typing import Mapping

import numpy as np

FIRST_DAY = datetime.date(2020, 1, 1)
LAST_DAY = datetime.date(2025, 12, 31)

# For each trait, the relative frequency of its values.
Traits = Mapping[str, Mapping[str, float]]

HOURS = {"night": [22, 23, 0, 1, 2, 3, 4, 5], "morning": [6, 7, 7, 8, 8, 9],
         "midday": list(range(10, 16)), "afternoon": [16, 17, 17, 18], "evening": [19, 20, 21]}
USUAL: Traits = {
    "time": {"night": 10, "morning": 21, "midday": 31, "afternoon": 25, "evening": 13},
    "road_user": {"car": 66, "pedestrian": 12, "cyclist": 11, "motorcyclist": 11},
    "collision": {"rear end": 32, "right angle": 24, "side swipe": 21, "ran off road": 13,
                  "head on": 10},
    "surface": {"dry": 76, "wet": 24},
}
IN_A_CAR = {"slight": 89, "serious": 10, "fatal": 1}
UNPROTECTED = {"slight": 72, "serious": 25, "fatal": 3}


@dataclass(frozen=True)
class Circumstances:
    time: datetime.datetime
    severity: str
    road_user: str
    collision: str
    surface: str


def pick(frequencies: Mapping[str, float], rng: np.random.Generator) -> str:
    weights = np.array(list(frequencies.values()), dtype=float)
    return str(rng.choice(list(frequencies), p=weights / weights.sum()))


def draw(since: datetime.date, unusual: Traits, rng: np.random.Generator) -> Circumstances:
    """`unusual` replaces the frequencies of the values that it names."""
    band, road_user, collision, surface = (pick({**usual, **unusual.get(trait, {})}, rng)
                                           for trait, usual in USUAL.items())
    day = since + datetime.timedelta(days=int(rng.integers((LAST_DAY - since).days + 1)))
    clock = datetime.time(int(rng.choice(HOURS[band])), int(rng.integers(60)))
    harm = IN_A_CAR if road_user == "car" else UNPROTECTED
    return Circumstances(datetime.datetime.combine(day, clock),
                         pick({**harm, **unusual.get("severity", {})}, rng), road_user,
                         "hit pedestrian" if road_user == "pedestrian" else collision, surface)
