"""Draws the synthetic town's accidents: a background that follows traffic, and planted hotspots."""

import datetime
from dataclasses import dataclass

import numpy as np
from shapely import ops
from shapely.geometry import MultiLineString, Point
from shapely.geometry.base import BaseGeometry

from streets import ROUNDABOUT, Street, degrees, ends, lines_of

FIRST_DAY = datetime.date(2020, 1, 1)
LAST_DAY = datetime.date(2025, 12, 31)
BACKGROUND_ACCIDENTS = 1900
JUNCTION_SHARE = 0.35
POSITION_ERROR = 3.0
VEHICLES_A_DAY = {"trunk": 16000, "avenue": 14000, "collector": 6000, "ramp": 3000,
                  "residential": 700}
SEVERITIES = ["slight", "serious", "fatal"]


@dataclass(frozen=True)
class Accident:
    day: datetime.date
    severity: str
    place: Point


@dataclass(frozen=True)
class Hotspot:
    name: str
    kind: str
    road: MultiLineString
    accidents: int
    since: datetime.date = FIRST_DAY


def traffic(street: Street) -> int:
    """Vehicles a day, by road class and falling off away from the centre."""
    falloff = 0.45 + np.exp(-street.line.distance(ROUNDABOUT) / 900)
    return int(round(VEHICLES_A_DAY[street.road_class] * falloff, -1))


def named(streets: list[Street], name: str) -> BaseGeometry:
    return ops.unary_union([street.line for street in streets if street.name == name])


def plant_hotspots(streets: list[Street]) -> list[Hotspot]:
    def junction(first: str, second: str, accidents: int,
                 since: datetime.date = FIRST_DAY) -> Hotspot:
        one, other = named(streets, first), named(streets, second)
        crossings = one & other
        centre = min(getattr(crossings, "geoms", [crossings]), key=ROUNDABOUT.distance)
        road = MultiLineString(lines_of((one | other) & centre.buffer(20)))
        return Hotspot(f"{first} / {second}", "junction", road, accidents, since)

    def stretch(name: str, near: Point, length: float, accidents: int) -> Hotspot:
        street = named(streets, name)
        reach = ops.nearest_points(street, near)[0].buffer(length / 2)
        return Hotspot(name, "stretch", MultiLineString(lines_of(street & reach)), accidents)

    return [
        stretch("Clock Roundabout", ROUNDABOUT, 200, 90),
        stretch("Station Avenue", Point(1450, 430), 260, 75),
        stretch("Bridge Avenue", Point(-100, -360), 130, 55),
        stretch("Ferry Road", Point(-1400, -1080), 180, 45),
        junction("West Avenue", "Ring Boulevard", 65),
        junction("Bridge Avenue", "Market Street", 55),
        junction("North Avenue", "Ring Boulevard", 45),
        junction("Harbour Road", "Ring Boulevard", 40, since=datetime.date(2024, 1, 1)),
    ]


def accident_at(place: Point, since: datetime.date, rng: np.random.Generator) -> Accident:
    day = since + datetime.timedelta(days=int(rng.integers((LAST_DAY - since).days + 1)))
    severity = str(rng.choice(SEVERITIES, p=[0.83, 0.15, 0.02]))
    return Accident(day, severity, Point(rng.normal([place.x, place.y], POSITION_ERROR)))


def background_places(streets: list[Street], rng: np.random.Generator) -> list[Point]:
    degree = degrees(streets)
    exposure = np.array([street.line.length * traffic(street) ** 0.8 for street in streets])
    places = []
    for index in rng.choice(len(streets), BACKGROUND_ACCIDENTS, p=exposure / exposure.sum()):
        street = streets[index]
        end = ends(street)[int(rng.integers(2))]
        if degree[end] > 2 and street.line.length < 250 and rng.random() < JUNCTION_SHARE:
            places.append(Point(end))
        else:
            places.append(street.line.interpolate(rng.random(), normalized=True))
    return places


def draw(streets: list[Street], hotspots: list[Hotspot],
         rng: np.random.Generator) -> list[Accident]:
    accidents = [accident_at(place, FIRST_DAY, rng) for place in background_places(streets, rng)]
    for hotspot in hotspots:
        accidents += [accident_at(hotspot.road.interpolate(share, normalized=True),
                                  hotspot.since, rng) for share in rng.random(hotspot.accidents)]
    return sorted(accidents, key=lambda accident: accident.day)
