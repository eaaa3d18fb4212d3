"""Lays out the synthetic town's streets, in metres around its centre."""

import itertools
import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import Iterator

import numpy as np
from scipy.interpolate import splev, splprep
from shapely import affinity, ops
from shapely.geometry import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

Coordinate = tuple[float, float]

# Streets run this far past the one that they end on, so that rounding cannot part them.
OVERSHOOT = 0.5
ROUNDABOUT = Point(60, 420)
MEDIAN_WIDTH = 20.0
NAME_STEMS = """Acorn Alder Anchor Apple Ash Aspen Badger Baker Barley Beacon Beech Bell Birch
Bramble Brewer Brook Candle Carter Cedar Chapel Cherry Chestnut Clover Cooper Copper Crown Curlew
Dove Draper Elder Elm Falcon Fern Finch Flax Forge Fox Garden Glover Granary Hawthorn Hazel Heather
Heron Holly Iris Ivy Juniper Kestrel Kiln Lantern Larch Lark Laurel Linden Maple Mason Meadow Oak
Orchard Otter Pine Plum Poplar Potter Quarry Raven Reed Robin Rope Rowan Saddler Sage Salt School
Spring Swallow Tanner Thistle Tower Vine Walnut Weaver Well Willow Wren Yew""".split()
NAME_ENDINGS = ["Street", "Lane", "Way", "Row", "Walk"]


@dataclass(frozen=True)
class Street:
    name: str
    road_class: str
    line: LineString
    level: int = 0


def curve(*points: Coordinate) -> LineString:
    """A smooth line through the points, closed when the last repeats the first."""
    spline, _ = splprep(np.transpose(points), s=0, k=min(3, len(points) - 1),
                        per=points[0] == points[-1])
    steps = max(12, int(LineString(points).length / 15))
    return LineString(np.round(np.transpose(splev(np.linspace(0, 1, steps), spline)), 2))


def lines_of(geometry: BaseGeometry) -> list[LineString]:
    parts = getattr(geometry, "geoms", [geometry])
    return [part for part in parts if part.geom_type == "LineString" and not part.is_empty]


RIVER = curve((-2900, 100), (-1900, -330), (-1000, -120), (-200, -330), (500, -620),
              (1300, -380), (2000, -640), (2900, -1100))
OUTLINE = Polygon(curve((-2150, 200), (-1750, 1150), (-800, 1400), (100, 1800), (1150, 1500),
                        (1750, 800), (1850, -100), (1650, -1150), (800, -1750), (-300, -1600),
                        (-1300, -1550), (-1850, -800), (-2150, 200)).coords)
PARKS = [affinity.scale(Point(-560, 760).buffer(170), 1.25, 0.85), Point(520, -1050).buffer(130)]


def main_streets() -> list[Street]:
    centre = (ROUNDABOUT.x, ROUNDABOUT.y)
    avenues = {
        "North Avenue": curve(centre, (130, 1000), (20, 1600), (160, 2150)),
        "Station Avenue": curve(centre, (800, 520), (1500, 430), (2100, 480), (2750, 680)),
        "Bridge Avenue": curve(centre, (-40, -100), (-190, -700), (-130, -1400), (-330, -2100)),
        "West Avenue": curve(centre, (-700, 330), (-1500, 520), (-2600, 470)),
        "Ring Boulevard": curve((-1150, 300), (-850, 1030), (100, 1230), (950, 950), (1200, 100),
                                (1000, -850), (350, -1300), (-600, -1100), (-1120, -500),
                                (-1150, 300)),
    }
    collectors = {
        "Market Street": curve((-1205, 130), (-600, 90), (0, 30), (600, -60), (1230, 20)),
        "Mill Road": curve((-700, 290), (-860, 900), (-1350, 1400), (-1750, 1900)),
        "College Road": curve((560, -90), (590, 500), (850, 1150), (1350, 1900)),
        "Ferry Road": curve((-985, -705), (-1500, -1150), (-2250, -1450)),
        "Harbour Road": curve((-215, -800), (400, -860), (1050, -900), (1500, -1300),
                              (1900, -1850)),
    }
    streets = [Street(name, "avenue", line) for name, line in avenues.items()]
    streets += [Street(name, "collector", line) for name, line in collectors.items()]
    for name, offset in (("North Quay", 60), ("South Quay", -60)):
        bank = RIVER.parallel_offset(abs(offset), "left" if offset > 0 else "right")
        streets += [Street(name, "collector", line) for line in lines_of(bank & OUTLINE)]
    return streets


def bypass() -> list[Street]:
    """A trunk road that flies over Station Avenue and reaches it by two ramps."""
    north = curve((1700, 2050), (1990, 1250), (2075, 900), (2110, 660))
    south = curve((2150, 300), (2165, 60), (2130, -700), (2250, -1400), (2550, -2000))
    north_exit, south_exit = north.coords[-17], south.coords[16]
    return [
        Street("Eastern Bypass", "trunk", north),
        Street("Eastern Bypass", "trunk", LineString([north.coords[-1], south.coords[0]]), level=1),
        Street("Eastern Bypass", "trunk", south),
        Street("North Ramp", "ramp", curve(north_exit, (2030, 700), (1950, 560), (1940, 430))),
        Street("South Ramp", "ramp", curve(south_exit, (2220, 270), (2300, 410), (2305, 550))),
    ]


def quarters(streets: list[Street]) -> list[Polygon]:
    """The land between the main streets, without the river."""
    faces = ops.polygonize(ops.unary_union([s.line for s in streets] + [OUTLINE.exterior]))
    inland = [face for face in faces if OUTLINE.contains(face.representative_point())
              and not face.intersects(RIVER) and face.area > 30000]
    return sorted(inland, key=lambda face: (round(face.centroid.x), round(face.centroid.y)))


def grid_lines(quarter: Polygon, rng: np.random.Generator) -> Iterator[LineString]:
    """A grid along the quarter's long side: tight and straight downtown, winding further out."""
    remoteness = min(1.0, quarter.centroid.distance(ROUNDABOUT) / 1700)
    corners = np.array(quarter.minimum_rotated_rectangle.exterior.coords)
    side = max(np.diff(corners, axis=0), key=lambda vector: float(np.hypot(*vector)))
    heading = math.degrees(math.atan2(side[1], side[0])) % 180
    bend = 55 * remoteness ** 2 + 4
    phase = rng.uniform(0, 2 * math.pi, 2)
    along = np.arange(-1100.0, 1101.0, 10.0)
    for axis, spacing in enumerate((72 + 22 * remoteness, 95 + 85 * remoteness)):
        for offset in np.cumsum(spacing * rng.uniform(0.85, 1.2, 32)) - 16 * spacing:
            x, y = (along, np.full_like(along, offset))[::1 if axis == 0 else -1]
            line = LineString(np.column_stack([x + bend * np.sin(y / 190 + phase[0]),
                                               y + bend * np.sin(x / 230 + phase[1])]))
            turned = affinity.rotate(line, heading, origin=(0, 0))
            yield affinity.translate(turned, quarter.centroid.x, quarter.centroid.y).simplify(0.3)


def local_streets(main: list[Street], rng: np.random.Generator) -> list[Street]:
    names = [f"{stem} {ending}" for stem, ending in itertools.product(NAME_STEMS, NAME_ENDINGS)]
    rng.shuffle(names)
    open_land = ops.unary_union(PARKS + [ROUNDABOUT.buffer(75)])
    streets = [Street(name, "residential", LineString(park.exterior.coords))
               for name, park in zip(("Park Crescent", "Green Circus"), PARKS)]
    for quarter in quarters(main):
        land = (quarter - open_land).buffer(OVERSHOOT)
        verge = quarter.exterior.buffer(28)
        for line in grid_lines(quarter, rng):
            for part in lines_of(line & land):
                if part.length > 70 and (part & verge).length < min(0.6 * part.length, 190):
                    streets.append(Street(names.pop(), "residential", part))
    return streets


def with_roundabout(streets: list[Street]) -> list[Street]:
    island = ROUNDABOUT.buffer(42 - OVERSHOOT, 8)
    ring = Street("Clock Roundabout", "avenue", LineString(ROUNDABOUT.buffer(42, 8).exterior))
    return [replace(s, line=part) for s in streets for part in lines_of(s.line - island)] + [ring]


def with_divided_avenue(streets: list[Street]) -> list[Street]:
    """Parts North Avenue into two carriageways, which side streets meet without crossing."""
    avenue = next(street for street in streets if street.name == "North Avenue")
    parting, meeting, taper = 90.0, 1400.0, 30.0
    before = ops.substring(avenue.line, 0, parting)
    after = ops.substring(avenue.line, meeting, avenue.line.length)
    middle = ops.substring(avenue.line, parting + taper, meeting - taper)
    lines = [before, after]
    for side in ("left", "right"):
        points = list(middle.parallel_offset(MEDIAN_WIDTH / 2, side).coords)
        # Which way an offset line runs depends on the version of GEOS.
        if math.dist(points[0], before.coords[-1]) > math.dist(points[-1], before.coords[-1]):
            points.reverse()
        lines.append(LineString([before.coords[-1], *points, after.coords[0]]))
    return [street for street in streets if street is not avenue] + [
        replace(avenue, line=line) for line in lines]


def split_at_junctions(streets: list[Street]) -> list[Street]:
    """One line from junction to junction, with a shared vertex wherever streets meet."""
    ground = [street for street in streets if street.level == 0]
    blocks = []
    for line in lines_of(ops.unary_union([street.line for street in ground])):
        middle = line.interpolate(0.5, normalized=True)
        owner = ground[int(np.argmin([street.line.distance(middle) for street in ground]))]
        blocks.append(replace(owner, line=line))
    return blocks + [street for street in streets if street.level > 0]


def ends(street: Street) -> tuple[Coordinate, Coordinate]:
    return street.line.coords[0], street.line.coords[-1]


def degrees(blocks: list[Street]) -> Counter[Coordinate]:
    return Counter(end for block in blocks for end in ends(block))


def without_stubs(blocks: list[Street]) -> list[Street]:
    degree = degrees(blocks)
    return [block for block in blocks
            if block.line.length > 45 or all(degree[end] > 1 for end in ends(block))]


def thinned(blocks: list[Street], rng: np.random.Generator) -> list[Street]:
    """Drops residential blocks, more in the suburbs, which leaves T-junctions and dead ends."""
    return [block for block in blocks if block.road_class != "residential"
            or rng.random() > 0.04 + block.line.distance(ROUNDABOUT) / 11000]


def connected_to_first(blocks: list[Street]) -> list[Street]:
    reached: set[Coordinate] = set()
    grown = set(ends(blocks[0]))
    while grown != reached:
        reached = grown
        grown = {end for block in blocks if not reached.isdisjoint(ends(block))
                 for end in ends(block)}
    return [block for block in blocks if ends(block)[0] in reached]


def lay_out(rng: np.random.Generator) -> list[Street]:
    main = main_streets()
    town = with_divided_avenue(main + bypass() + local_streets(main, rng))
    blocks = split_at_junctions(with_roundabout(town))
    return without_stubs(connected_to_first(thinned(without_stubs(blocks), rng)))
