"""Makes world.bin, the coasts and borders that are built into wasteloc.

    npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
    python3 data/outline/make.py package/countries-10m.json

The source is Natural Earth's countries at 1:10m, as TopoJSON on a grid of 100,000 by 100,000 steps. That grid is kept,
so neighbours still share their borders exactly. The format is described in data/src/outline.rs.
"""

import json
import struct
import sys
from itertools import accumulate, pairwise
from pathlib import Path

Point = tuple[int, int]
Ring = list[Point]

# The steps in a full circle of longitude.
CIRCLE = 99_999


def numbers(*values: int) -> bytes:
    """Zigzag varints."""
    packed = bytearray()
    for value in values:
        rest = 2 * value if value >= 0 else -2 * value - 1
        while rest >= 0x80:
            packed.append(rest & 0x7F | 0x80)
            rest >>= 7
        packed.append(rest)
    return bytes(packed)


def sized(content: bytes) -> bytes:
    return numbers(len(content)) + content


def ring_of(indices: list[int], arcs: list[Ring], near: int | None, pole: int) -> Ring:
    """Joins arcs into a ring that never jumps at the 180th meridian, and that starts on the side of `near`."""
    ring: Ring = []
    for x, y in (point for index in indices for point in (arcs[index] if index >= 0 else arcs[~index][::-1])):
        last = ring[-1][0] if ring else x if near is None else near
        point = (x + CIRCLE * round((last - x) / CIRCLE), y)
        if not ring or point != ring[-1]:
            ring.append(point)
    # A ring that goes round the Earth is Antarctica's coast, which closes through the pole.
    return ring[:-1] if ring[0] == ring[-1] else [*ring, (ring[-1][0], pole), (ring[0][0], pole)]


def polygon(indices: list[list[int]], arcs: list[Ring], pole: int) -> bytes:
    """Empty if the polygon is too small for the grid."""
    rings = [ring_of(ring, arcs, None, pole) for ring in indices]
    # On a sphere any ring may come first. On a map the outer one does, and it is the one that reaches farthest north.
    outer = max(range(len(rings)), key=lambda at: max((y for _, y in rings[at]), default=pole))
    if len(rings[outer]) < 3:
        return b""
    xs, ys = zip(*rings[outer], strict=True)
    # The source gives Antarctica a second ring, round the pole itself.
    others = (ring_of(ring, arcs, (min(xs) + max(xs)) // 2, pole) for at, ring in enumerate(indices) if at != outer)
    holes = [ring for ring in others if len(ring) >= 3 and ring[-1][1] != pole]
    content = b""
    for ring in [rings[outer], *holes]:
        steps = pairwise([(min(xs), min(ys)), *ring])
        content += sized(b"".join(numbers(x - last_x, y - last_y) for (last_x, last_y), (x, y) in steps))
    return numbers(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)) + sized(content)


def main() -> None:
    topology = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    assert round(360 / scale[0]) == CIRCLE, "the source is on another grid"
    arcs = [
        list(zip(accumulate(x for x, _ in arc), accumulate(y for _, y in arc), strict=True)) for arc in topology["arcs"]
    ]
    pole = int((-90 - origin[1]) / scale[1])
    world = struct.pack("<4d", *scale, *origin)
    for country in topology["objects"]["countries"]["geometries"]:
        polygons = country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]
        world += sized(country["properties"]["name"].encode())
        world += sized(b"".join(polygon(rings, arcs, pole) for rings in polygons))
    print(Path(__file__).with_name("world.bin").write_bytes(world), "bytes")


if __name__ == "__main__":
    main()
