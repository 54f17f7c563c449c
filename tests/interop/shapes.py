"""STEP text for one shape of each solid, profile, curve and operator that firelint reads by itself.

A record in angle brackets stands for a reference to it. Lengths are metres and angles are degrees.
"""

import math
import re


def reals(*numbers):
    return ",".join(f"{number:.10f}" for number in numbers)


def point(*at):
    return f"<IFCCARTESIANPOINT(({reals(*at)}))>"


def direction(*towards):
    return f"<IFCDIRECTION(({reals(*towards)}))>" if towards else "$"


def axes(at=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0)):
    return f"<IFCAXIS2PLACEMENT3D({point(*at)},{direction(*z)},{direction(*x)})>"


def flat_axes(at=(0, 0), x=(1, 0)):
    return f"<IFCAXIS2PLACEMENT2D({point(*at)},{direction(*x)})>"


def polyline(*corners):
    return f"<IFCPOLYLINE(({','.join(point(*corner) for corner in corners)}))>"


def polygon(*corners):
    return polyline(*corners, corners[0])


def indexed(corners, *segments):
    listed = f"<IFCCARTESIANPOINTLIST{len(corners[0])}D(({','.join(f'({reals(*at)})' for at in corners)}))>"
    parts = ",".join(f"IFC{'ARC' if len(part) == 3 else 'LINE'}INDEX({part})".replace(" ", "") for part in segments)
    return f"<IFCINDEXEDPOLYCURVE({listed},({parts}),.F.)>"


def circle(radius, position=None):
    return f"<IFCCIRCLE({position or flat_axes()},{reals(radius)})>"


def trimmed(basis, start, end, sense="T"):
    if isinstance(start, tuple):
        return f"<IFCTRIMMEDCURVE({basis},({point(*start)}),({point(*end)}),.{sense}.,.CARTESIAN.)>"
    start, end = (f"(IFCPARAMETERVALUE({reals(at)}))" for at in (start, end))
    return f"<IFCTRIMMEDCURVE({basis},{start},{end},.{sense}.,.PARAMETER.)>"


def composite(*curves, backward=()):
    segments = (
        f"<IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.{'F' if at in backward else 'T'}.,{curve})>" for at, curve in enumerate(curves)
    )
    return f"<IFCCOMPOSITECURVE(({','.join(segments)}),.F.)>"


def profile(kind, *sizes, position=None):
    values = ",".join("$" if size is None else reals(size) for size in sizes)
    return f"<IFC{kind}PROFILEDEF(.AREA.,$,{position or flat_axes()},{values})>"


def area(outline, *holes):
    if holes:
        return f"<IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{outline},({','.join(holes)}))>"
    return f"<IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outline})>"


def extruded(section, depth=3, towards=(0, 0, 1), position=None):
    return f"<IFCEXTRUDEDAREASOLID({section},{position or axes()},{direction(*towards)},{reals(depth)})>"


def tapered(start, end):
    return f"<IFCEXTRUDEDAREASOLIDTAPERED({start},{axes()},{direction(0, 0, 1)},3.,{end})>"


def revolved(section, angle, through=(-5, 0, 0), about=(0, 1, 0), position=None):
    axis = f"<IFCAXIS1PLACEMENT({point(*through)},{direction(*about)})>"
    return f"<IFCREVOLVEDAREASOLID({section},{position or axes()},{axis},{reals(angle)})>"


def disk(path, radius, inner=None):
    return f"<IFCSWEPTDISKSOLID({path},{reals(radius)},{reals(inner) if inner else '$'},$,$)>"


def primitive(kind, *sizes, position=None):
    return f"<IFC{kind}({position or axes()},{reals(*sizes)})>"


def csg(root):
    return f"<IFCCSGSOLID({root})>"


def boolean(operator, first, second):
    return f"<IFCBOOLEANRESULT(.{operator}.,{first},{second})>"


def clipped(solid, position, agrees="F", boundary=None):
    base = f"<IFCPLANE({position})>,.{agrees}."
    half = f"<IFCPOLYGONALBOUNDEDHALFSPACE({base},{axes()},{boundary})>" if boundary else f"<IFCHALFSPACESOLID({base})>"
    return f"<IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{solid},{half})>"


def mapped(item, x=(1, 0, 0), y=(0, 1, 0), z=(0, 0, 1), scales=(1,), origin=None):
    kind = "IFCCARTESIANTRANSFORMATIONOPERATOR3D" + ("NONUNIFORM" if len(scales) > 1 else "")
    stretch = "," + reals(*scales[1:]) if len(scales) > 1 else ""
    operator = f"<{kind}({direction(*x)},{direction(*y)},{point(1, 2, 3)},{reals(scales[0])},{direction(*z)}{stretch})>"
    source = f"<IFCREPRESENTATIONMAP({origin or axes()},<IFCSHAPEREPRESENTATION(#1,'Body','SweptSolid',({item}))>)>"
    return f"<IFCMAPPEDITEM({source},{operator})>"


def face_set(points, triangles):
    listed = ",".join(f"({reals(*at)})" for at in points)
    faces = ",".join(f"({a + 1},{b + 1},{c + 1})" for a, b, c in triangles)
    return f"<IFCTRIANGULATEDFACESET(<IFCCARTESIANPOINTLIST3D(({listed}))>,$,.T.,({faces}),$)>"


def model(products):
    """`products` are a class, a name, an item or several, and the axes of the placement."""
    radian = "<IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)>"
    degree = (
        "<IFCCONVERSIONBASEDUNIT(<IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0)>,.PLANEANGLEUNIT.,'DEGREE',"
        f"<IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE({math.pi / 180}),{radian})>)>"
    )
    units = f"<IFCUNITASSIGNMENT((<IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)>,{degree}))>"
    records = [f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{axes()},$)", f"IFCPROJECT('{0:022}',$,'P',$,$,$,$,(#1),{units})"]
    for number, (kind, name, items, position) in enumerate(products, 1):
        shape = f"<IFCPRODUCTDEFINITIONSHAPE($,$,(<IFCSHAPEREPRESENTATION(#1,'Body','SolidModel',({items}))>))>"
        rest = "$,$,$,$" if kind == "IFCSPACE" else "$,$"
        records.append(f"{kind}('{number:022}',$,'{name}',$,$,<IFCLOCALPLACEMENT($,{position})>,{shape},{rest})")
    inner = []

    def hoist(match):
        inner.append(match[1])
        return f"#{len(records) + len(inner)}"

    text = "\n".join(f"#{number}={record};" for number, record in enumerate(records, 1))
    while "<" in text:
        text = re.sub(r"<([^<>]*)>", hoist, text)
    text += "".join(f"\n#{number}={record};" for number, record in enumerate(inner, len(records) + 1))
    header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));"
    return f"ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\nDATA;\n{text}\nENDSEC;\nEND-ISO-10303-21;\n"


RECTANGLE = profile("RECTANGLE", 4, 2)
ELL = area(polygon((0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)))
TURNED = flat_axes((1, 2), (3, 4))
BLOCK = primitive("BLOCK", 4, 3, 2)
SLOPE = axes((0, 0, 2), (0.3, 0.1, 1), (1, 0, -0.3))
COVE = 1 - math.sqrt(0.5)
LINE = f"<IFCLINE({point(0, 0)},<IFCVECTOR({direction(1, 0)},1.)>)>"
OVAL = f"<IFCELLIPSE({flat_axes()},3.,2.)>"
MIRROR = f"<IFCCARTESIANTRANSFORMATIONOPERATOR2D({direction(0, 1)},{direction(1, 0)},{point(1, 2)},2.)>"

PROFILES = {
    "rectangle": profile("RECTANGLE", 4, 2, position=TURNED),
    "rounded rectangle": profile("ROUNDEDRECTANGLE", 4, 2, 0.5),
    "hollow rectangle": profile("RECTANGLEHOLLOW", 4, 2, 0.3, 0.3, 0.6),
    "circle": profile("CIRCLE", 2, position=TURNED),
    "hollow circle": profile("CIRCLEHOLLOW", 2, 0.5),
    "ellipse": profile("ELLIPSE", 3, 1, position=TURNED),
    "trapezium": profile("TRAPEZIUM", 4, 2, 3, 0.5),
    "overhanging trapezium": profile("TRAPEZIUM", 4, 3, 3, 2),
    "I": profile("ISHAPE", 3, 4, 0.4, 0.6, 0.3, None, None),
    "asymmetric I": profile("ASYMMETRICISHAPE", 3, 4, 0.4, 0.6, 0.3, 2, 0.5, 0.3, None, None, None, None),
    "T": profile("TSHAPE", 4, 3, 0.5, 0.6, 0.3, 0.1, 0.1, None, None),
    "T with a tapered web": profile("TSHAPE", 4, 3, 0.5, 0.6, None, None, None, 2, None),
    # A sloped flange is worked by hand in tests/reading: IfcOpenShell draws 2.4° for a stated 3°.
    "U": profile("USHAPE", 4, 3, 0.5, 0.6, 0.3, 0.2, None),
    "sloped U": profile("USHAPE", 4, 3, 0.5, 0.6, None, None, 5),
    "L": profile("LSHAPE", 4, 3, 0.5, 0.3, 0.2, None),
    "C": profile("CSHAPE", 4, 3, 0.3, 1, 0.3),
    "Z": profile("ZSHAPE", 4, 3, 0.5, 0.6, 0.3, 0.2),
    "concave": ELL,
    "clockwise": area(polygon((0, 0), (0, 3), (1, 3), (1, 1), (4, 1), (4, 0))),
    "corners in line": area(polygon((0, 0), (2, 0), (4, 0), (4, 3), (0, 3))),
    "chamfered": area(polygon(*[(x / 100, y / 100) for x, y in [(30, 18), (28, 20), (-28, 20), (-30, 18), (-30, -18), (-28, -20), (28, -20), (30, -18)]])),
    "voids": area(polygon((0, 0), (6, 0), (6, 4), (0, 4)), polygon((1, 1), (2, 1), (2, 2)), circle(0.7, flat_axes((4, 2)))),
    "eccentric ring": area(circle(2), circle(1, flat_axes((0.5, 0)))),
    "coved corner": area(indexed([(1, 0), (5, 0), (5, 4), (0, 4), (0, 1), (COVE, COVE)], (1, 2, 3, 4, 5), (5, 6, 1))),
    "circle of two arcs": area(indexed([(2, 0), (0, 2), (-2, 0), (0, -2)], (1, 2, 3), (3, 4, 1))),
    "crescent": area(indexed([(2, 0), (0, 2), (-2, 0), (0, 1)], (1, 2, 3), (3, 4, 1))),
    "half circle": area(composite(trimmed(circle(2), 0, 180), polyline((-2, 0), (2, 0)))),
    "arc against its circle": area(composite(trimmed(circle(2), 0, 90, "F"), polyline((0, 2), (0, 0), (2, 0)))),
    "arc against its curve": area(composite(polyline((2, 0), (0, 0), (0, 2)), trimmed(circle(2), 0, 90), backward=[1])),
    "arc between points": area(composite(trimmed(circle(2), (0, 2), (2, 0)), polyline((2, 0), (0, 2)))),
    "trimmed line and ellipse": area(composite(trimmed(LINE, -3, 3), trimmed(OVAL, 0, 180))),
    "derived": f"<IFCDERIVEDPROFILEDEF(.AREA.,$,{ELL},{MIRROR},$)>",
    "composite": f"<IFCCOMPOSITEPROFILEDEF(.AREA.,$,({ELL},{profile('CIRCLE', 1, position=flat_axes((7, 0)))}),$)>",
}

BEND = indexed([(0, 0, 0), (3, 0, 0), (5 - 2 * COVE, 2 * COVE, 0), (5, 2, 0), (5, 6, 0)], (1, 2), (2, 3, 4), (4, 5))

SOLIDS = {name: extruded(section) for name, section in PROFILES.items()} | {
    "oblique": extruded(ELL, towards=(0.6, 0, 0.8)),
    "oblique circle": extruded(profile("CIRCLE", 1), towards=(0.6, 0, 0.8)),
    "downward": extruded(ELL, towards=(0, 0, -1), position=SLOPE),
    "tapered": tapered(RECTANGLE, profile("RECTANGLE", 2, 1.5)),
    "tapered circle": tapered(profile("CIRCLE", 2), profile("CIRCLE", 1, position=flat_axes((0.5, 0)))),
    "revolved": revolved(ELL, 70),
    "revolved fully": revolved(RECTANGLE, 360, position=SLOPE),
    "revolved about its edge": revolved(RECTANGLE, 360, through=(-2, 0, 0)),
    "revolved circle": revolved(profile("CIRCLE", 1), 90),
    "revolved ring": revolved(profile("CIRCLEHOLLOW", 1, 0.4), 120, about=(0, -1, 0)),
    "swept disk": disk(BEND, 0.5),
    "swept ring": disk(BEND, 0.5, 0.3),
    "block": csg(primitive("BLOCK", 4, 3, 2, position=SLOPE)),
    "cylinder": csg(primitive("RIGHTCIRCULARCYLINDER", 4, 1, position=SLOPE)),
    "cone": csg(primitive("RIGHTCIRCULARCONE", 4, 1)),
    "sphere": csg(primitive("SPHERE", 2, position=SLOPE)),
    "pyramid": csg(primitive("RECTANGULARPYRAMID", 4, 3, 2)),
    "difference": boolean("DIFFERENCE", BLOCK, primitive("RIGHTCIRCULARCYLINDER", 2, 0.7, position=axes((2, 1.5, 0)))),
    "flush notch": boolean("DIFFERENCE", BLOCK, primitive("BLOCK", 1.1, 3, 0.7)),
    "union": csg(boolean("UNION", BLOCK, extruded(ELL))),
    "intersection": boolean("INTERSECTION", BLOCK, primitive("BLOCK", 3, 3, 3, position=axes((1, 1, 1), x=(3, 1, 0)))),
    "clipped above": clipped(extruded(ELL), SLOPE),
    "clipped below": clipped(extruded(ELL), SLOPE, "T"),
    "clipped twice": clipped(clipped(extruded(ELL), SLOPE), axes((3, 0, 0), (1, 0, 0), (0, 1, 0))),
    "clipped within a boundary": clipped(extruded(ELL), SLOPE, boundary=polygon((-1, -1), (2, -1), (2, 2), (-1, 2))),
    "mapped": mapped(extruded(ELL), x=(0, 1, 0), y=(-1, 0, 0), scales=(2,)),
    "mapped from an origin": mapped(extruded(ELL), origin=axes((5, 1, 0), x=(0, 1, 0))),
    "mirrored": mapped(extruded(ELL), x=(-1, 0, 0)),
    "stretched": mapped(extruded(ELL), scales=(2, 0.5, 3)),
    "stretched cylinder": mapped(extruded(profile("CIRCLE", 1)), scales=(2, 0.5, 3)),
}

RADIUS = 0.05
ROUND = profile("CIRCLE", RADIUS)
HAIRPIN = composite(
    polyline((0, 0, 0), (4, 0, 0)), trimmed(circle(0.3, axes((4, 0.3, 0))), 270, 90), polyline((4, 0.6, 0), (1, 0.6, 0))
)
CLIMB = composite(
    polyline((0, 0, 0), (2, 0, 0)),
    trimmed(circle(0.2, axes((2, 0.2, 0))), 270, 0),
    polyline((2.2, 0.2, 0), (2.2, 3, 0)),
    trimmed(circle(0.2, axes((2.2, 3, 0.2), (1, 0, 0), (0, 1, 0))), 270, 0),
    polyline((2.2, 3.2, 0.2), (2.2, 3.2, 2)),
)

PIPES = {
    "extruded": extruded(ROUND, position=SLOPE),
    "cylinder": csg(primitive("RIGHTCIRCULARCYLINDER", 4, RADIUS, position=SLOPE)),
    "revolved": revolved(ROUND, 135, through=(-1, 0, 0)),
    "indexed curve": disk(BEND, RADIUS),
    "hairpin": disk(HAIRPIN, RADIUS),
    "bent in two planes": disk(CLIMB, RADIUS),
    "arc": disk(trimmed(circle(2, axes()), 10, 200), RADIUS),
    "mitred ends": clipped(extruded(ROUND), axes((0, 0, 2), (1, 0, 1), (0, 1, 0))),
    "stretched along": mapped(extruded(ROUND), scales=(1, 1, 2.5)),
    "extrusions and a revolution": ",".join(
        [
            extruded(ROUND, towards=(0, 0, -1)),
            revolved(ROUND, 90, through=(0.4, 0, 0)),
            extruded(ROUND, 2, position=axes((0.4, 0, 0.4), (1, 0, 0), (0, 1, 0))),
        ]
    ),
}

# IfcOpenShell meshes no cylinder or cone, and its mesh of the tapered block holds 19 m3 where the prismoidal formula
# gives 16. It is given the same solids written another way.
FROM_SIDE = axes(z=(0, -1, 0))
STAND_INS = {
    primitive("RIGHTCIRCULARCYLINDER", 4, 1, position=SLOPE): extruded(profile("CIRCLE", 1), 4, position=SLOPE),
    primitive("RIGHTCIRCULARCYLINDER", 4, RADIUS, position=SLOPE): extruded(ROUND, 4, position=SLOPE),
    primitive("RIGHTCIRCULARCYLINDER", 2, 0.7, position=axes((2, 1.5, 0))): extruded(profile("CIRCLE", 0.7), 2, position=axes((2, 1.5, 0))),
    primitive("RIGHTCIRCULARCONE", 4, 1): revolved(area(polygon((0, 0), (1, 0), (0, 4))), 360, (0, 0, 0), position=FROM_SIDE),
    SOLIDS["tapered"]: face_set(
        [(x * a, y * b, z) for a, b, z in [(2, 1, 0), (1, 0.75, 3)] for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1)]],
        [(0, 2, 1), (0, 3, 2), (4, 5, 6), (4, 6, 7)]
        + [triangle for a in range(4) for b in [(a + 1) % 4] for triangle in [(a, b, b + 4), (a, b + 4, a + 4)]],
    ),
}


def for_ifcopenshell(item):
    for own, stand_in in STAND_INS.items():
        item = item.replace(csg(own), stand_in).replace(own, stand_in)
    return item
