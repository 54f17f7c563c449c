//! STEP records: their values, and the geometry and properties that are made of them.

use super::element::Shape;
use super::vector::{Vector, X, Z};
use super::words::{self, Attributes};
use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Display};

#[derive(Clone, Copy)]
pub struct Id(usize);

impl Display for Id {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "#{}", self.0)
    }
}

pub fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("({})", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

pub fn real(value: f64) -> String {
    let digits = ((value * 1e8).round() / 1e8 + 0.0).to_string();
    if digits.contains('.') { digits } else { digits + "." }
}

pub fn text(value: &str) -> String {
    let units: Vec<u16> = value.replace('\\', "\\\\").replace('\'', "''").encode_utf16().collect();
    let encoded = units.chunk_by(|a, b| (*a < 127) == (*b < 127)).map(|run| match run[0] {
        ..127 => String::from_utf16_lossy(run),
        _ => format!(
            "\\X2\\{}\\X0\\",
            run.iter().map(|unit| format!("{unit:04X}")).collect::<Vec<_>>().concat()
        ),
    });
    format!("'{}'", encoded.collect::<String>())
}

pub fn optional(value: Option<&str>) -> String {
    value.filter(|value| !value.is_empty()).map_or("$".into(), text)
}

/// A GlobalId, quoted, that depends on nothing but `key`.
pub fn guid(key: &str) -> String {
    const DIGITS: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
    const ODD: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;
    let hash = key
        .bytes()
        .chain([0, 0])
        .fold(ODD, |hash, byte| (hash ^ hash >> 64 ^ u128::from(byte)).wrapping_mul(ODD));
    format!(
        "'{}'",
        (0..22)
            .rev()
            .map(|place| char::from(DIGITS[(hash >> (6 * place)) as usize & 63]))
            .collect::<String>()
    )
}

#[derive(Default)]
pub struct Records {
    pub lines: Vec<String>,
    /// Length units in a metre.
    pub scale: f64,
    /// Extrusions are written as faces.
    pub as_faces: bool,
    shared: HashMap<String, Id>,
}

impl Records {
    pub fn add(&mut self, record: impl Display) -> Id {
        let id = Id(self.lines.len() + 1);
        self.lines.push(format!("{id}={record};"));
        id
    }

    /// Writes a record only if no equal one was shared before.
    pub fn share(&mut self, record: String) -> Id {
        self.shared.get(&record).copied().unwrap_or_else(|| {
            let id = self.add(&record);
            self.shared.insert(record, id);
            id
        })
    }

    /// A relationship, from the arguments after its description.
    pub fn relate(&mut self, class: &str, key: &str, arguments: impl Display) {
        self.add(format_args!(
            "IFCREL{class}({},$,$,$,{arguments})",
            guid(&format!("{class}\n{key}"))
        ));
    }

    pub fn length(&self, metres: f64) -> String {
        real(metres * self.scale)
    }

    fn coordinates(&self, point: Vector) -> String {
        list([point.0, point.1, point.2].map(|value| self.length(value)))
    }

    fn direction(&mut self, along: Vector) -> Id {
        self.share(format!("IFCDIRECTION({})", list([along.0, along.1, along.2].map(real))))
    }

    pub fn axes(&mut self, origin: Vector, z: Vector, x: Vector) -> Id {
        let origin = self.share(format!("IFCCARTESIANPOINT({})", self.coordinates(origin)));
        let (z, x) = (self.direction(z), self.direction(x));
        self.share(format!("IFCAXIS2PLACEMENT3D({origin},{z},{x})"))
    }

    pub fn placement(&mut self, within: impl Display, origin: Vector, x: Vector) -> Id {
        let axes = self.axes(origin, Z, x);
        self.add(format_args!("IFCLOCALPLACEMENT({within},{axes})"))
    }

    fn extrusion(&mut self, profile: String, from: Vector, span: Vector) -> Id {
        let (profile, axis) = (self.share(profile), span.unit());
        let axes = self.axes(
            from,
            axis,
            if axis.2.abs() > 0.9999 { axis.cross(X).cross(axis) } else { Z.cross(axis) }.unit(),
        );
        let (up, depth) = (self.direction(Z), self.length(span.length()));
        self.add(format_args!("IFCEXTRUDEDAREASOLID({profile},{axes},{up},{depth})"))
    }

    pub fn shape(&mut self, shape: &Shape, local: impl Fn(Vector) -> Vector) -> Id {
        match shape {
            Shape::Rod(..) | Shape::Prism(..) if self.as_faces => {
                self.shape(&shape.faceted(), local)
            }
            Shape::Rod(from, to, radius) => {
                let centre = self.share("IFCCARTESIANPOINT((0.,0.))".into());
                let axes = self.share(format!("IFCAXIS2PLACEMENT2D({centre},$)"));
                let profile =
                    format!("IFCCIRCLEPROFILEDEF(.AREA.,$,{axes},{})", self.length(*radius));
                self.extrusion(profile, local(*from), local(*to) - local(*from))
            }
            Shape::Prism(plan, height) => {
                let corners = plan.iter().chain(&plan[..1]).map(|&corner| local(corner));
                let corners = list(corners.map(|at| {
                    self.share(format!(
                        "IFCCARTESIANPOINT(({},{}))",
                        self.length(at.0),
                        self.length(at.1)
                    ))
                }));
                let outline = self.share(format!("IFCPOLYLINE({corners})"));
                self.extrusion(
                    format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outline})"),
                    Z * local(plan[0]).2,
                    Z * *height,
                )
            }
            Shape::Faces(points, faces) => {
                let points = list(points.iter().map(|&point| self.coordinates(local(point))));
                let points = self.add(format_args!("IFCCARTESIANPOINTLIST3D({points})"));
                let indices = faces.iter().map(|face| list(face.iter().map(|index| index + 1)));
                if faces.iter().all(|face| face.len() == 3) {
                    return self.add(format_args!(
                        "IFCTRIANGULATEDFACESET({points},$,.T.,{},$)",
                        list(indices)
                    ));
                }
                let faces = list(
                    indices.map(|face| self.add(format_args!("IFCINDEXEDPOLYGONALFACE({face})"))),
                );
                self.add(format_args!("IFCPOLYGONALFACESET({points},.T.,{faces},$)"))
            }
        }
    }

    fn property(&mut self, name: &str, value: &str, is_quantity: bool) -> Id {
        let units = [
            ("mm", "LENGTH", self.scale / 1e3),
            ("m", "LENGTH", self.scale),
            ("m2", "AREA", 1.0),
            ("m3", "VOLUME", 1.0),
        ];
        let measured = units.into_iter().find_map(|(unit, measure, factor)| {
            Some((measure, words::number(value.strip_suffix(unit)?).ok()? * factor))
        });
        let value = match (measured, words::number(value), value) {
            (Some((measure, value)), ..) if is_quantity => {
                return self.share(format!(
                    "IFCQUANTITY{measure}({},$,$,{},$)",
                    text(name),
                    real(value)
                ));
            }
            (Some((measure, value)), ..) => format!("IFC{measure}MEASURE({})", real(value)),
            (_, Ok(value), _) if is_quantity => {
                return self.share(format!(
                    "IFCQUANTITYCOUNT({},$,$,{},$)",
                    text(name),
                    real(value)
                ));
            }
            (_, Ok(value), _) => format!("IFCREAL({})", real(value)),
            (.., "true") => "IFCBOOLEAN(.T.)".into(),
            (.., "false") => "IFCBOOLEAN(.F.)".into(),
            _ => format!("IFCLABEL({})", text(words::unquoted(value))),
        };
        self.share(format!("IFCPROPERTYSINGLEVALUE({},$,{value},$)", text(name)))
    }

    pub fn properties(&mut self, owner: Id, key: &str, attributes: &Attributes) {
        let mut sets: BTreeMap<&str, Vec<Id>> = BTreeMap::new();
        for (set, name, value) in attributes.properties() {
            sets.entry(set).or_default().push(self.property(name, value, set.starts_with("Qto_")));
        }
        for (name, members) in sets {
            let key = format!("{key}\n{name}");
            let (class, method) = if name.starts_with("Qto_") {
                ("IFCELEMENTQUANTITY", "$,")
            } else {
                ("IFCPROPERTYSET", "")
            };
            let set = self.add(format_args!(
                "{class}({},$,{},$,{method}{})",
                guid(&key),
                text(name),
                list(members)
            ));
            self.relate("DEFINESBYPROPERTIES", &key, format_args!("({owner}),{set}"));
        }
    }
}
