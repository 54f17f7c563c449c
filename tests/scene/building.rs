//! Rooms, what encloses them, and free-standing solids.

use super::element::{Element, Shape, rectangle};
use super::vector::{Vector, Z};
use super::words::{self, Line};
use super::{Result, Scene};

#[derive(Clone)]
pub struct Room {
    /// Anticlockwise, at floor level.
    plan: Vec<Vector>,
    /// The roof's height over the scene's origin, and its gradient.
    top: f64,
    slope: Vector,
    /// By side: the wall and its thickness.
    walls: Vec<Option<(usize, f64)>>,
}

impl Room {
    fn roof(&self, point: Vector) -> f64 {
        self.top + self.slope.dot(point)
    }

    /// A side's ends, and the direction out of the room.
    fn side(&self, number: usize) -> (Vector, Vector, Vector) {
        let (from, to) =
            (self.plan[number % self.plan.len()], self.plan[(number + 1) % self.plan.len()]);
        (from, to, (to - from).unit().cross(Z))
    }

    /// The corner where a side starts, on the outer face of walls of this thickness.
    fn outer_corner(&self, number: usize, thickness: f64) -> Vector {
        let ((corner, _, this), (.., last)) =
            (self.side(number), self.side(number + self.plan.len() - 1));
        corner + (this + last) * (thickness / (1.0 + this.dot(last)))
    }
}

/// A plan and the height of its top, from two opposite corners or from `plan=` and `z=`.
fn outline(line: &Line) -> Result<(Vec<Vector>, f64)> {
    let Some(corners) = line.attributes.get("plan") else {
        let (a, b) = (line.point(1)?, line.point(2)?);
        return Ok((rectangle(a, b), a.2.max(b.2)));
    };
    let [low, high] = words::numbers(line.attributes.get("z").ok_or("a plan needs z=FLOOR,TOP")?)?;
    let mut plan = corners
        .split(';')
        .map(|corner| words::numbers(corner).map(|[x, y]| Vector(x, y, low)))
        .collect::<Result<Vec<_>>>()?;
    if plan.iter().zip(plan.iter().cycle().skip(1)).map(|(a, b)| a.cross(*b).2).sum::<f64>() < 0.0 {
        plan[1..].reverse();
    }
    Ok((plan, high))
}

fn skips(line: &Line, part: &str) -> bool {
    line.attributes.get("skip").is_some_and(|parts| parts.split(',').any(|skipped| skipped == part))
}

impl Scene {
    fn room_called(&self, name: &str) -> Result<Room> {
        self.rooms.get(name).cloned().ok_or_else(|| format!("no room is called `{name}`"))
    }

    pub(super) fn room(&mut self, line: &Line) -> Result<()> {
        let (name, (plan, top)) = (line.word(0)?, outline(line)?);
        let rise = line.attributes.get("rise").map(words::offset).transpose()?.unwrap_or_default();
        let (low, high) = plan.iter().fold((plan[0], plan[0]), |(low, high), point| {
            (
                Vector(low.0.min(point.0), low.1.min(point.1), 0.0),
                Vector(high.0.max(point.0), high.1.max(point.1), 0.0),
            )
        });
        let slope = Vector(rise.0 / (high.0 - low.0), rise.1 / (high.1 - low.1), 0.0);
        let room = Room { top: top - slope.dot(low), slope, walls: vec![None; plan.len()], plan };
        let shapes = vec![Shape::between(&room.plan, |point| point.2, |point| room.roof(point))];
        let attributes = self.attributes("room", "class=IfcSpace", &line.attributes);
        self.add(Element { origin: room.plan[0], shapes, ..self.element(name, attributes) });
        self.rooms.insert(name.to_owned(), room);
        Ok(())
    }

    pub(super) fn walls(&mut self, line: &Line) -> Result<()> {
        let (name, attributes) =
            (line.word(0)?, self.attributes("walls", "class=IfcWall", &line.attributes));
        let (mut room, thickness) =
            (self.room_called(name)?, attributes.number("thickness")?.unwrap_or(0.2));
        for side in (0..room.plan.len()).filter(|side| !skips(line, &(side + 1).to_string())) {
            let (from, to, _) = room.side(side);
            let plan = [
                from,
                room.outer_corner(side, thickness),
                room.outer_corner(side + 1, thickness),
                to,
            ];
            let shapes = vec![Shape::between(&plan, |point| point.2, |point| room.roof(point))];
            let wall = Element {
                origin: from,
                shapes,
                ..self.element(&format!("{name}-wall{}", side + 1), attributes.clone())
            };
            room.walls[side] = Some((self.add(wall), thickness));
        }
        self.rooms.insert(name.to_owned(), room);
        Ok(())
    }

    pub(super) fn slabs(&mut self, line: &Line) -> Result<()> {
        let (name, attributes) =
            (line.word(0)?, self.attributes("slabs", "class=IfcSlab", &line.attributes));
        let (room, thickness) =
            (self.room_called(name)?, attributes.number("thickness")?.unwrap_or(0.2));
        let floor = Shape::between(&room.plan, |point| point.2 - thickness, |point| point.2);
        let roof = Shape::between(
            &room.plan,
            |point| room.roof(point),
            |point| room.roof(point) + thickness,
        );
        for (part, shape) in
            [("floor", floor), ("roof", roof)].into_iter().filter(|(part, _)| !skips(line, part))
        {
            self.add(Element {
                origin: room.plan[0],
                shapes: vec![shape],
                ..self.element(&format!("{name}-{part}"), attributes.clone())
            });
        }
        Ok(())
    }

    /// A door, window, vent or opening, in the side of a room that is nearest to the middle of its sill.
    pub(super) fn in_wall(&mut self, kind: &str, line: &Line) -> Result<()> {
        let built_in = match kind {
            "door" => "class=IfcDoor size=1,2.1 operation=SINGLE_SWING_LEFT",
            "window" => "class=IfcWindow size=1.2,1.2",
            "vent" => "class=IfcDamper predefined=RELIEFDAMPER size=0.4,0.4",
            _ => "class=IfcOpeningElement predefined=OPENING size=0.5,0.5",
        };
        let (name, room, near) = (line.word(0)?, self.room_called(line.word(1)?)?, line.point(2)?);
        let attributes = self.attributes(kind, built_in, &line.attributes);
        let [width, height] = words::numbers(attributes.get("size").unwrap_or_default())?;
        let foot =
            |side: usize| near.nearest_on(room.side(side).0, room.side(side).1).with_z(near.2);
        let side = (0..room.plan.len())
            .min_by(|&a, &b| (foot(a) - near).length().total_cmp(&(foot(b) - near).length()))
            .unwrap_or(0);
        let (outward, wall) = (room.side(side).2, room.walls[side]);
        let (half, thickness) = (Z.cross(outward) * (width / 2.0), wall.map_or(0.2, |wall| wall.1));
        let panel = |from: f64, to: f64| {
            let (inner, outer) = (foot(side) + outward * from, foot(side) + outward * to);
            vec![Shape::Prism(vec![inner - half, outer - half, outer + half, inner + half], height)]
        };
        // IFC swings a door towards the y axis of its placement.
        let x_axis = match attributes.get("swing") {
            None | Some("out") => outward.cross(Z),
            Some("in") => Z.cross(outward),
            Some(other) => return Err(format!("a door swings `in` or `out`, not `{other}`")),
        };
        let origin = foot(side) - x_axis * (width / 2.0);
        let mut element = Element {
            origin,
            x_axis: Some(x_axis),
            shapes: panel(0.0, thickness),
            ..self.element(name, attributes)
        };
        let hole = Element {
            shapes: panel(-0.01, thickness + 0.01),
            voids: wall.map(|wall| wall.0),
            ..element.clone()
        };
        if kind == "opening" {
            element = hole;
        } else if wall.is_some() {
            // Nameless, or the name of a vent would make its hole a vent too.
            let id = self.add(Element {
                name: String::new(),
                attributes: words::Attributes::built_in("class=IfcOpeningElement"),
                ..hole
            });
            self.elements[id].key = format!("{}\nhole\n{near}", element.name);
            element.fills = Some(id);
        }
        self.add(element);
        Ok(())
    }

    pub(super) fn solid(&mut self, kind: &str, line: &Line) -> Result<()> {
        let attributes = self.attributes(kind, "", &line.attributes);
        let radius = |index: usize| words::number(line.word(index)?).map(|diameter| diameter / 2.0);
        let shape = match kind {
            "element" => None,
            "cylinder" if let Some(heads) = attributes.get("heads") => Some(Shape::drum(
                [line.point(1)?, line.point(2)?],
                radius(3)?,
                words::numbers(heads)?,
            )),
            "cylinder" => Some(Shape::Rod(line.point(1)?, line.point(2)?, radius(3)?)),
            "sphere" => Some(Shape::sphere(line.point(1)?, radius(2)?)),
            _ if line.words.len() == 2 => Some(Shape::block(
                line.point(1)?,
                words::point(attributes.get("size").unwrap_or("0.1,0.1,0.1"))?,
            )),
            _ => Some(
                outline(line).map(|(plan, top)| Shape::between(&plan, |point| point.2, |_| top))?,
            ),
        };
        if let Some(whole) = attributes.get("into") {
            let whole = self.find(whole)?;
            self.elements[whole].shapes.extend(shape);
            return Ok(());
        }
        let origin = line.point(1).unwrap_or_default();
        self.add(Element {
            origin,
            shapes: shape.into_iter().collect(),
            ..self.element(line.word(0)?, attributes)
        });
        Ok(())
    }
}
