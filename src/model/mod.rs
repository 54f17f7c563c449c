//! A federated building model as plain data, in SI units and world coordinates.

mod assembly;
mod kind;
mod removal;
mod shape;
mod survey;

pub use assembly::resolve as resolve_assemblies;
pub use glam::{DAffine3 as Frame, DVec2 as Vec2, DVec3 as Vec3};
pub use kind::{Kind, Role};
pub use shape::{Body, Mesh, Tube};
pub use survey::{Survey, is_still};

use crate::base::Text;
use crate::base::limits::TRIANGLES;
use crate::units::Dim;
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

/// An index into [`Model::elements`].
pub type ElementId = usize;

#[derive(Default)]
pub struct Model {
    pub files: Vec<File>,
    pub elements: Vec<Element>,
    pub ports: Vec<Port>,
    /// Pairs of indexes into `ports`.
    pub links: Vec<[usize; 2]>,
    pub groups: Vec<Group>,
    /// Of the project, its sites and its buildings.
    pub properties: Properties,
    /// Records that could not be used, such as a placement that refers to itself.
    pub faults: Vec<Fault>,
    /// Elements that the files have but the finished building does not. They are not among
    /// `elements`.
    pub absent: Vec<Absent>,
    /// What was decided in reading, such as how the files were aligned.
    pub notes: Vec<Text>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Absence {
    Demolished,
    Temporary,
}

pub struct Absent {
    pub place: Location,
    pub guid: Box<str>,
    pub name: Arc<str>,
    pub why: Absence,
}

pub struct File {
    /// As shown to the user.
    pub name: Arc<str>,
    pub schema: String,
    pub source: Box<dyn Source>,
    pub survey: Survey,
    /// Where its own coordinates stand in the model's, which are the first file's.
    pub origin: Frame,
}

impl File {
    /// An element's own body and those of its pieces; empty if any of them cannot be read.
    fn body(&self, element: &Element) -> Body {
        if element.pieces.is_empty() {
            return self.source.body(element, self.origin);
        }
        let (mut whole, mut triangles) = (Body::default(), 0);
        for piece in &element.pieces {
            let body = self.source.body(piece, self.origin);
            triangles += body.meshes.iter().map(|(mesh, _)| mesh.triangles.len()).sum::<usize>();
            if body.is_empty() || triangles > TRIANGLES {
                return Body::default();
            }
            whole.tubes.extend(body.tubes);
            whole.meshes.extend(body.meshes);
        }
        whole
    }
}

/// What is too costly to read for every element, and so is read on demand.
pub trait Source: Send + Sync {
    /// `origin` places an element that has no placement.
    fn body(&self, element: &Element, origin: Frame) -> Body;
    /// The start of an element's record, decoded for reading.
    fn excerpt(&self, step_id: u32) -> String;
}

/// Where a record stands.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    pub file: u32,
    pub line: u32,
    pub span: Range<u32>,
    pub step_id: u32,
}

#[derive(Clone)]
pub struct Element {
    pub place: Location,
    pub guid: Box<str>,
    pub class: Arc<Class>,
    pub name: Arc<str>,
    pub long_name: Option<Arc<str>>,
    pub object_type: Option<Arc<str>>,
    /// PredefinedType, the occurrence's or else the type's.
    pub predefined: Option<Arc<str>>,
    /// A door's OperationType.
    pub operation: Option<Arc<str>>,
    pub product: Option<Arc<Product>>,
    pub storey: Option<Arc<Storey>>,
    pub placement: Option<Frame>,
    pub has_body: bool,
    pub properties: Properties,
    pub material: Option<Arc<str>>,
    /// The element that this one is a part of, or that this opening is cut from.
    pub parent: Option<ElementId>,
    /// Of an opening: a door or window is stated to fill it.
    pub filled: bool,
    /// Where it is made of several records, such as a door's frame and leaf: all of those that have
    /// bodies.
    pub pieces: Box<[Element]>,
}

/// An IFC class and those that it inherits from, nearest first, without the `Type` or `Style`
/// ending.
pub struct Class {
    pub lineage: Vec<Box<str>>,
}

/// An IFC type object.
pub struct Product {
    pub guid: Box<str>,
    pub name: Arc<str>,
    pub class: Arc<Class>,
}

pub struct Storey {
    pub name: Arc<str>,
    /// Above the building's own zero.
    pub elevation: Option<f64>,
}

pub struct Port {
    pub element: ElementId,
    pub point: Option<Vec3>,
}

/// A distribution system or a zone.
pub struct Group {
    pub place: Location,
    pub guid: Box<str>,
    pub name: Arc<str>,
    /// Its long name, object type and description.
    pub other_names: Vec<Arc<str>>,
    pub is_zone: bool,
    pub is_fire_protection: bool,
    pub members: Vec<ElementId>,
    pub properties: Properties,
}

/// Property sets, the occurrence's before the type's. Only properties that name an input are kept.
#[derive(Clone, Default)]
pub struct Properties(pub SmallVec<[Arc<[Property]>; 1]>);

impl Properties {
    /// Takes in those of its type that it does not override. A zero may only be unfilled.
    pub fn inherit(&mut self, of_type: &Properties) {
        let own = self.clone();
        let stands = |property: &Property| {
            own.iter().all(|own| {
                own.slot != property.slot
                    || matches!(
                        own.value,
                        PropertyValue::Number(0.0) | PropertyValue::Measure(0.0, _)
                    )
            })
        };
        self.0.extend(of_type.0.iter().map(|set| match set.iter().all(stands) {
            true => set.clone(),
            false => set.iter().filter(|property| stands(property)).cloned().collect(),
        }));
    }

    pub fn iter(&self) -> impl Iterator<Item = &Property> + Clone {
        self.0.iter().flat_map(|set| set.iter())
    }
}

#[derive(Clone, Debug)]
pub struct Property {
    /// A hash of its name and its set's. An occurrence's property replaces its type's in one slot.
    pub slot: u64,
    /// The input that it gives.
    pub key: &'static str,
    pub value: PropertyValue,
    /// It stands in the `FireLint` set under the input's own name, rather than under an alias.
    pub explicit: bool,
    pub file: u32,
    pub line: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PropertyValue {
    Measure(f64, Dim),
    /// A number whose unit is not stated.
    Number(f64),
    Flag(bool),
    Text(Arc<str>),
    /// The two ends.
    Range(Arc<[PropertyValue; 2]>),
}

pub struct Fault {
    pub place: Location,
    pub guid: Box<str>,
    pub problem: Text,
}

impl Element {
    /// Its classes, most telling first. In IFC2X3 only the type tells a pipe from a duct.
    pub fn lineage(&self) -> impl Iterator<Item = &str> {
        let own = &self.class.lineage;
        let typed = self.product.as_ref().map(|product| &product.class.lineage);
        let narrower = typed.filter(|typed| typed.len() > own.len() && typed.contains(&own[0]));
        narrower.unwrap_or(own).iter().map(AsRef::as_ref)
    }

    pub fn is(&self, class: &str) -> bool {
        self.lineage().any(|name| name == class)
    }

    /// Adds the bodies of other elements of its file to its own.
    fn take_in(&mut self, others: Vec<Element>) {
        if others.is_empty() {
            return;
        }
        let mut pieces = Vec::new();
        for element in self.has_body.then(|| self.clone()).into_iter().chain(others) {
            match element.pieces.is_empty() {
                true => pieces.push(element),
                false => pieces.extend(element.pieces),
            }
        }
        self.placement = self.placement.or(pieces[0].placement);
        (self.pieces, self.has_body) = (pieces.into(), true);
    }

    fn shift(&mut self, by: Frame) {
        self.placement = self.placement.map(|own| by * own);
        self.pieces.iter_mut().for_each(|piece| piece.shift(by));
    }

    pub fn type_name(&self) -> Option<&Arc<str>> {
        self.product.as_ref().map(|product| &product.name).or(self.object_type.as_ref())
    }

    /// What to call it in a message. Revit puts a room's number in Name, and its name in LongName.
    pub fn label(&self) -> Arc<str> {
        let is_number = self.name.chars().all(|c| c.is_ascii_alphanumeric() || "-_. ".contains(c))
            && (self.name.is_empty()
                || self.name.contains(|c: char| c.is_ascii_digit()) && !self.name.contains(' '));
        match &self.long_name {
            Some(long_name) if is_number => long_name.clone(),
            _ if self.name.is_empty() => self.guid.as_ref().into(),
            _ => self.name.clone(),
        }
    }
}

impl Model {
    pub fn body(&self, id: ElementId) -> Body {
        let element = &self.elements[id];
        // A model of one file, not yet federated, has that file first whatever its number.
        let file = self.files.get(element.place.file as usize).or(self.files.first());
        file.filter(|_| element.has_body).map(|file| file.body(element)).unwrap_or_default()
    }

    /// Adds another file's content, in this model's coordinates. Its places already carry its file
    /// number.
    pub fn federate(&mut self, mut other: Model) {
        if self.files.is_empty() {
            *self = other;
            return;
        }
        if let Some((shift, note)) = self.alignment(&other) {
            other.shift(shift);
            self.notes.extend(note);
        }
        let (elements, ports) = (self.elements.len(), self.ports.len());
        other
            .elements
            .iter_mut()
            .filter_map(|element| element.parent.as_mut())
            .for_each(|id| *id += elements);
        other.ports.iter_mut().for_each(|port| port.element += elements);
        other.links.iter_mut().flatten().for_each(|port| *port += ports);
        other.groups.iter_mut().flat_map(|group| &mut group.members).for_each(|id| *id += elements);
        self.files.extend(other.files);
        self.elements.extend(other.elements);
        self.ports.extend(other.ports);
        self.links.extend(other.links);
        self.groups.extend(other.groups);
        self.faults.extend(other.faults);
        self.absent.extend(other.absent);
        self.notes.extend(other.notes);
        self.properties.0.extend(other.properties.0);
    }
}
