"""Volumes, bounds and lengths against IfcOpenShell's, near the origin and at survey coordinates."""

import math

import ifcopenshell
import ifcopenshell.geom
import numpy
import shapes
from common import Case

# Curved faces are polygons of 96 sides, which lose 0.07 % of a circle and 0.2 % of a sphere.
VOLUME_SHARE = 0.003
BOUNDS_METRES = 0.005
LENGTH_SHARE = 0.003
SURVEY = (39500000.125, 3400000.375, 0)
# A room reports its middle and its height, so each shape stands with each of its axes upright in turn.
UPRIGHT = [shapes.axes(z=(0, 1, 0), x=(0, 0, 1)), shapes.axes(z=(1, 0, 0), x=(0, 1, 0)), shapes.axes()]


def meshes(items, deflection):
    """IfcOpenShell's points and triangles for each item."""
    file = ifcopenshell.file.from_string(shapes.model([("IFCSPACE", name, shapes.for_ifcopenshell(item), shapes.axes()) for name, item in items.items()]))
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-linear-deflection", deflection)
    settings.set("mesher-angular-deflection", 0.5 if deflection > 1e-3 else 0.08)
    for space in file.by_type("IfcSpace"):
        shape = ifcopenshell.geom.create_shape(settings, space)
        yield space.Name, numpy.reshape(shape.geometry.verts, (-1, 3)), numpy.reshape(shape.geometry.faces, (-1, 3))


def volume(points, triangles):
    return abs(numpy.linalg.det(points[triangles]).sum()) / 6


def at_survey_coordinates(item):
    """Moves the points that are in the item's own coordinates, in the few kinds of item that this is used on."""
    far = shapes.axes(SURVEY)
    return item.replace(shapes.axes(), far).replace(shapes.point(0, 0, 2), shapes.point(*numpy.add(SURVEY, (0, 0, 2))))


class Shapes(Case):
    def graph(self, products):
        path = self.folder / "model.ifc"
        path.write_text(shapes.model(products), encoding="ascii")
        return self.data("graph", path)

    def within(self, differences, limit, what):
        worst = max(differences, key=differences.get)
        print(f"\n{len(differences)} {what}: the worst is {worst}, by {differences[worst]:.2g}")
        self.assertEqual({name: found for name, found in differences.items() if not found <= limit}, {}, what)

    def test_volumes_and_bounds(self):
        spaces = [("IFCSPACE", f"{name} {axis}", item, UPRIGHT[axis]) for name, item in shapes.SOLIDS.items() for axis in range(3)]
        rooms = {room["name"]: room for room in self.graph(spaces)["rooms"]}
        volumes, bounds = {}, {}
        for name, points, triangles in meshes(shapes.SOLIDS, 1e-3):
            turned = [rooms[f"{name} {axis}"] for axis in range(3)]
            volumes[name] = abs((turned[2]["volume_m3"] or 0) / volume(points, triangles) - 1)
            sides = [[room["position_m"][2] + side * (room["clear_height_m"] or 0) / 2 for room in turned] for side in (-1, 1)]
            bounds[name] = abs(numpy.subtract(sides, [points.min(0), points.max(0)])).max()
        with self.subTest("volumes"):
            self.within(volumes, VOLUME_SHARE, "volumes, as a share")
        self.within(bounds, BOUNDS_METRES, "bounds, in metres")

    def test_volumes_at_survey_coordinates(self):
        names = ["concave", "voids", "oblique", "tapered", "revolved", "cone", "flush notch", "union", "clipped above", "clipped within a boundary"]
        near = {name: shapes.SOLIDS[name] for name in names}
        far = [("IFCSPACE", name, at_survey_coordinates(item), shapes.axes()) for name, item in near.items()]
        rooms = {room["name"]: room for room in self.graph(far)["rooms"]}
        self.assertTrue(all(room["position_m"][0] > 3e7 for room in rooms.values()))
        shares = {name: abs((rooms[name]["volume_m3"] or 0) / volume(*mesh) - 1) for name, *mesh in meshes(near, 1e-3)}
        self.within(shares, VOLUME_SHARE, "volumes at survey coordinates, as a share")

    def test_lengths(self):
        """A pipe's length is its volume over its section. Each is also read from IfcOpenShell's own coarse mesh of it."""
        lengths = {name: volume(*mesh) / (math.pi * shapes.RADIUS**2) for name, *mesh in meshes(shapes.PIPES, 1e-3)}
        pipes = shapes.PIPES | {f"{name}, meshed": shapes.face_set(*mesh) for name, *mesh in meshes(shapes.PIPES, 2e-3)}
        graph = self.graph([("IFCPIPESEGMENT", name, item, shapes.axes()) for name, item in pipes.items()])
        shares = {pipe["name"]: abs((pipe["length_m"] or 0) / lengths[pipe["name"].split(",")[0]] - 1) for pipe in graph["elements"]}
        self.assertEqual(shares.keys(), pipes.keys())
        self.within(shares, LENGTH_SHARE, "lengths, as a share")
