"""Draws the synthetic town's accidents: a background that follows traffic, and planted hotspots."""

import datetime
from dataclasses import dataclass, field

import numpy as np
from shapely import ops
from shapely.geometry import MultiLineString, Point
from shapely.geometry.base import BaseGeometry

import circumstances
from circumstances import FIRST_DAY, Circumstances, Traits
from streets import ROUNDABOUT, Coordinate, Street, degrees, ends, lines_of

BACKGROUND_ACCIDENTS = 1900
JUNCTION_SHARE = 0.35
MAIN_JUNCTION_ACCIDENTS = 1100
JUNCTION_LIKENESS = 1.5  # The shape of the gamma distribution of those junctions' rates.
POSITION_ERROR = 3.0
VEHICLES_A_DAY = {"trunk": 16000, "avenue": 14000, "collector": 6000, "ramp": 3000,
                  "residential": 700}


@dataclass(frozen=True)
class Accident:
    place: Point
    how: Circumstances


@dataclass(frozen=True)
class Junction:
    name: str
    place: Point


@dataclass(frozen=True)
class Planted:
    name: str
    kind: str
    road: MultiLineString
    accidents: int
    unusual: Traits = field(default_factory=dict)
    since: datetime.date = FIRST_DAY


def traffic(street: Street) -> int:
    """Vehicles a day, by road class and falling off away from the centre."""
    falloff = 0.45 + np.exp(-street.line.distance(ROUNDABOUT) / 900)
    return int(round(VEHICLES_A_DAY[street.road_class] * falloff, -1))


def named(streets: list[Street], name: str) -> BaseGeometry:
    return ops.unary_union([street.line for street in streets if street.name == name])


def stretch_of(streets: list[Street], name: str, near: Point, length: float) -> MultiLineString:
    street = named(streets, name)
    reach = ops.nearest_points(street, near)[0].buffer(length / 2)
    return MultiLineString(lines_of(street & reach))


def main_junctions(streets: list[Street]) -> list[Junction]:
    """Where a main street meets another street, whose name comes second."""
    meeting: dict[Coordinate, dict[str, int]] = {}
    for street in streets:
        for end in ends(street):
            meeting.setdefault(end, {})[street.name] = VEHICLES_A_DAY[street.road_class]
    return [Junction(" / ".join(sorted(names, key=names.__getitem__, reverse=True)[:2]), Point(end))
            for end, names in meeting.items()
            if len(names) > 1 and max(names.values()) >= VEHICLES_A_DAY["collector"]]


def plant_hotspots(streets: list[Street]) -> list[Planted]:
    def junction(first: str, second: str, accidents: int, unusual: Traits,
                 since: datetime.date = FIRST_DAY) -> Planted:
        one, other = named(streets, first), named(streets, second)
        crossings = one & other
        points = getattr(crossings, "geoms", [crossings])
        nearest = min(points, key=ROUNDABOUT.distance)
        area = ops.unary_union([point.buffer(20) for point in points
                                if point.distance(nearest) < 40])
        road = MultiLineString(lines_of((one | other) & area))
        return Planted(f"{first} / {second}", "junction", road, accidents, unusual, since)

    def stretch(name: str, near: Point, length: float, accidents: int, unusual: Traits) -> Planted:
        return Planted(name, "stretch", stretch_of(streets, name, near, length), accidents, unusual)

    return [
        stretch("Clock Roundabout", ROUNDABOUT, 200, 90, {"collision": {"side swipe": 150}}),
        stretch("Station Avenue", Point(1450, 430), 260, 75, {"road_user": {"motorcyclist": 90}}),
        stretch("Bridge Avenue", Point(-100, -360), 130, 55, {"surface": {"wet": 250}}),
        stretch("Ferry Road", Point(-1400, -1080), 180, 45,
                {"time": {"night": 150}, "collision": {"ran off road": 150},
                 "severity": {"serious": 50, "fatal": 12}}),
        junction("West Avenue", "Ring Boulevard", 65, {"collision": {"right angle": 220}}),
        junction("Bridge Avenue", "Market Street", 55, {"road_user": {"pedestrian": 130}}),
        junction("North Avenue", "Ring Boulevard", 45, {"collision": {"rear end": 250}}),
        junction("Harbour Road", "Ring Boulevard", 40, {}, since=datetime.date(2024, 1, 1)),
    ]


def plant_corridor(streets: list[Street]) -> Planted:
    return Planted("College Road", "corridor",
                   stretch_of(streets, "College Road", Point(640, 700), 1200), 150,
                   {"road_user": {"cyclist": 80}})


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


def junction_places(streets: list[Street], rng: np.random.Generator) -> list[Point]:
    junctions = main_junctions(streets)
    rates = rng.gamma(JUNCTION_LIKENESS, size=len(junctions))
    return [junctions[index].place
            for index in rng.choice(len(junctions), MAIN_JUNCTION_ACCIDENTS, p=rates / rates.sum())]


def draw(streets: list[Street], planted: list[Planted], rng: np.random.Generator) -> list[Accident]:
    def accident_at(place: Point, since: datetime.date, unusual: Traits) -> Accident:
        return Accident(Point(rng.normal([place.x, place.y], POSITION_ERROR)),
                        circumstances.draw(since, unusual, rng))

    accidents = [accident_at(place, FIRST_DAY, {})
                 for place in background_places(streets, rng) + junction_places(streets, rng)]
    for spot in planted:
        accidents += [accident_at(spot.road.interpolate(share, normalized=True), spot.since,
                                  spot.unusual) for share in rng.random(spot.accidents)]
    return sorted(accidents, key=lambda accident: accident.how.time)
