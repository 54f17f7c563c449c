//! Assembles one file's elements, ports and groups.

use super::classes::{Layout, Layouts, Role};
use super::index::{Found, Scaled, Step};
use super::placement::Placer;
use super::properties::{self, Set, SetReader, Wanted};
use super::ranks::Ranks;
use super::record::Record;
use super::relations::Relations;
use super::shapes::{self, Shapes};
use super::status::Status;
use super::units::Units;
use super::{absent, damage, survey};
use crate::base::limits::{ASSEMBLY_DEPTH, ELEMENTS};
use crate::base::{Error, Result};
use crate::model::*;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Records that one thread reads with one cache.
const BATCH: usize = 2048;

struct Type {
    product: Arc<Product>,
    predefined: Option<Arc<str>>,
    operation: Option<Arc<str>>,
    properties: Properties,
    status: Option<Status>,
}

struct Builder<'a> {
    step: &'a Step,
    relations: &'a Relations,
    layouts: Layouts<'a>,
    /// Record ids; an element's position here is its id in the model.
    elements: Vec<u32>,
    ranks: Ranks,
    sets: FxHashMap<u32, Set>,
    types: FxHashMap<u32, Type>,
    storeys: FxHashMap<u32, Arc<Storey>>,
    materials: FxHashMap<u32, Arc<str>>,
}

fn stated_word(record: &Record, layout: &Layout, attribute: &str) -> Option<Arc<str>> {
    record
        .get(layout.position(attribute))
        .word()
        .filter(|word| !matches!(*word, "NOTDEFINED" | "USERDEFINED"))
        .map(Arc::from)
}

impl Builder<'_> {
    fn element_id(&self, id: u32) -> Option<ElementId> {
        self.ranks.get(id)
    }

    fn guid(&self, record: &Record) -> Box<str> {
        self.step.decoded(record.get(0)).trim().into()
    }

    fn properties(&self, sets: impl Iterator<Item = u32>) -> Properties {
        properties::gather(sets.filter_map(|set| self.sets.get(&set)))
    }

    fn status(&self, sets: impl Iterator<Item = u32>) -> Option<Status> {
        sets.filter_map(|set| self.sets.get(&set)?.status).max()
    }

    /// The elements that are said, themselves or by their types, not to stay.
    fn leaving(&self) -> Vec<(ElementId, Status)> {
        if self.sets.values().all(|set| set.status <= Some(Status::Stays)) {
            return Vec::new();
        }
        let leaving = |(element, &id): (ElementId, &u32)| {
            let by_type = || self.types.get(&self.relations.types.first(id)?)?.status;
            let status = self.status(self.relations.property_sets.of(id)).or_else(by_type)?;
            (status != Status::Stays).then_some((element, status))
        };
        self.elements.iter().enumerate().filter_map(leaving).collect()
    }

    fn product_type(&self, id: u32) -> Option<(u32, Type)> {
        let record = self.step.record(id)?;
        let layout = self.layouts.get(record.keyword)?;
        let name = self.step.string(record.get(2)).unwrap_or_default();
        let sets = || record.get(5).ids().chain(self.relations.property_sets.of(id));
        let found = Type {
            product: Arc::new(Product {
                guid: self.guid(&record),
                name,
                class: layout.class.clone(),
            }),
            predefined: stated_word(&record, layout, "PredefinedType"),
            operation: stated_word(&record, layout, "OperationType"),
            properties: self.properties(sets()),
            status: self.status(sets()),
        };
        Some((id, found))
    }

    fn storey(&self, id: u32) -> Option<Arc<Storey>> {
        let Relations { containers, wholes, hosts, .. } = self.relations;
        let above = |&id: &u32| {
            containers.first(id).or_else(|| wholes.first(id)).or_else(|| hosts.first(id))
        };
        std::iter::successors(Some(id), above)
            .take(ASSEMBLY_DEPTH)
            .find_map(|id| self.storeys.get(&id).cloned())
    }

    fn element(&self, id: u32, placer: &mut Placer) -> Option<Element> {
        let (step, relations) = (self.step, self.relations);
        let record = step.record(id).filter(|record| record.len() >= 7)?;
        let layout = self.layouts.get(record.keyword)?;
        let type_id = relations.types.first(id);
        let of_type = type_id.and_then(|id| self.types.get(&id));
        let mut properties = self.properties(relations.property_sets.of(id));
        of_type.iter().for_each(|of_type| properties.inherit(&of_type.properties));
        let material = |id: u32| self.materials.get(&relations.materials.first(id)?).cloned();
        Some(Element {
            place: step.place(&record),
            guid: self.guid(&record),
            class: layout.class.clone(),
            name: step.string(record.get(2)).unwrap_or_default(),
            long_name: step.string(record.get(layout.position("LongName"))),
            object_type: step.string(record.get(4)),
            predefined: stated_word(&record, layout, "PredefinedType")
                .or_else(|| of_type?.predefined.clone()),
            operation: stated_word(&record, layout, "OperationType")
                .or_else(|| of_type?.operation.clone()),
            product: of_type.map(|of_type| of_type.product.clone()),
            storey: self.storey(id),
            placement: placer.world(id, record.get(5)),
            has_body: !record.get(6).is_unset(),
            properties,
            material: material(id).or_else(|| material(type_id?)),
            parent: relations
                .wholes
                .of(id)
                .chain(relations.hosts.of(id))
                .find_map(|parent| self.element_id(parent)),
            filled: relations.fillings.of(id).any(|filling| step.has(filling)),
            pieces: Box::default(),
        })
    }

    fn port_owner(&self, port: u32) -> Option<ElementId> {
        self.relations
            .port_owners
            .of(port)
            .chain(self.relations.wholes.of(port))
            .find_map(|owner| self.element_id(owner))
    }

    fn groups(&self, ids: &[u32]) -> Vec<Group> {
        let group = |&id: &u32| {
            let record = self.step.record(id)?;
            let layout = self.layouts.get(record.keyword)?;
            let mut names = [2, layout.position("LongName"), 4, 3]
                .into_iter()
                .filter_map(|at| self.step.string(record.get(at)));
            Some(Group {
                place: self.step.place(&record),
                guid: self.guid(&record),
                name: names.next().unwrap_or_else(|| self.guid(&record).into()),
                other_names: names.collect(),
                is_zone: record.is("IFCZONE"),
                is_fire_protection: record.get(layout.position("PredefinedType")).word()
                    == Some("FIREPROTECTION"),
                members: Vec::new(),
                properties: self.properties(self.relations.property_sets.of(id)),
            })
        };
        let mut groups: Vec<Group> = ids.par_iter().filter_map(group).collect();
        for &(member, group) in &self.relations.groups.0 {
            // Systems may hold ports rather than elements, and may be members of one another.
            let Some(element) = self.element_id(member).or_else(|| self.port_owner(member)) else {
                continue;
            };
            let outer = |&group: &u32| {
                self.relations.groups.first(group).or_else(|| self.relations.wholes.first(group))
            };
            for group in std::iter::successors(Some(group), outer).take(4) {
                if let Ok(position) =
                    groups.binary_search_by_key(&group, |group| group.place.step_id)
                {
                    groups[position].members.push(element);
                }
            }
        }
        for group in &mut groups {
            group.members.sort_unstable();
            group.members.dedup();
        }
        groups
    }
}

/// An unknown keyword is an element if it has a GlobalId and a placement where elements have them.
fn looks_like_element(step: &Step, id: u32) -> bool {
    step.record(id).is_some_and(|record| {
        record.len() >= 8
            && record.get(0).raw_string().is_some_and(|guid| guid.len() == 22)
            && step.follow(record.get(5)).is_some_and(|placement| placement.is("IFCLOCALPLACEMENT"))
    })
}

/// Reads products in parallel, each with its placement.
fn placed<T: Send>(
    file: Scaled,
    ids: &[u32],
    read: impl Fn(&mut Placer, u32) -> T + Sync,
) -> Vec<T> {
    const AHEAD: usize = 16;
    let one = |placer: &mut Placer, (at, &id): (usize, &u32)| {
        if at % AHEAD == 0 {
            file.step.warm(&ids[at..ids.len().min(at + AHEAD)], 320);
        }
        read(placer, id)
    };
    ids.par_iter().enumerate().with_min_len(BATCH).map_init(|| Placer::new(file), one).collect()
}

/// Only among wholes and their parts does it matter which has a body, so only theirs are looked
/// into.
fn tell_bodies_from_outlines(step: &Step, elements: &mut [Element]) {
    let parts = elements
        .iter()
        .enumerate()
        .filter(|(_, own)| own.parent.is_some() && !own.is("IfcFeatureElement"));
    let mut ids: Vec<ElementId> =
        parts.flat_map(|(id, part)| part.parent.into_iter().chain([id])).collect();
    ids.sort_unstable();
    ids.dedup();
    for id in ids {
        elements[id].has_body &= !shapes::is_only_outlined(step, elements[id].place.step_id);
    }
}

fn assemble(
    file: Scaled,
    units: &Units,
    found: &Found,
    relations: &Relations,
    wanted: Wanted,
) -> Result<Model> {
    let step = file.step;
    let mut elements = found.of(Role::Element);
    elements.extend(found.of(Role::Foreign).into_iter().filter(|&id| looks_like_element(step, id)));
    elements.sort_unstable();
    if elements.len() > ELEMENTS {
        return Err(Error::new(text!(
            "the file has more than {ELEMENTS} elements",
            "文件中的构件超过 {ELEMENTS} 个"
        )));
    }
    let (type_ids, group_ids) = (relations.types.relating(), found.of(Role::Group));
    let mut set_ids = relations.property_sets.relating();
    set_ids.extend(
        step.warmed(&type_ids, 96)
            .filter_map(|id| step.record(id))
            .flat_map(|record| record.get(5).ids()),
    );
    let read_sets = |ids: &[u32]| {
        let mut reader = SetReader::new(step, units, wanted);
        step.warmed(ids, 384).filter_map(|id| Some((id, reader.set(id)?))).collect::<Vec<_>>()
    };
    let storey = |id: u32| {
        let record = step.record(id)?;
        let elevation = record.get(9).number().map(|elevation| elevation * units.length);
        Some((
            id,
            Arc::new(Storey { name: step.string(record.get(2)).unwrap_or_default(), elevation }),
        ))
    };
    let mut builder = Builder {
        step,
        relations,
        layouts: Layouts::new(step.version, found.keywords.iter().map(AsRef::as_ref)),
        sets: set_ids.par_chunks(BATCH).flat_map_iter(read_sets).collect(),
        types: FxHashMap::default(),
        storeys: found.of(Role::Storey).into_iter().filter_map(storey).collect(),
        materials: relations
            .materials
            .relating()
            .into_iter()
            .filter_map(|id| Some((id, properties::material(step, id)?)))
            .collect(),
        ranks: Ranks::distinct(elements.iter().copied()),
        elements,
    };
    builder.types = type_ids.par_iter().filter_map(|&id| builder.product_type(id)).collect();

    let elements = placed(file, &builder.elements, |placer, id| builder.element(id, placer));
    if let Some(broken) = elements.iter().position(Option::is_none) {
        let start = step.index.lookup(builder.elements[broken]).map_or(0, |(start, _)| start);
        let message = text!(
            "this element's record is malformed or nested too deeply",
            "该构件的记录格式有误或嵌套过深"
        );
        return Err(Error::new(message).showing(step.text.excerpt(start)));
    }
    #[expect(clippy::filter_map_identity, reason = "unlike `flatten`, this reuses the allocation")]
    let elements: Vec<Element> = elements.into_iter().filter_map(|element| element).collect();

    let owned =
        found.of(Role::Port).into_par_iter().filter_map(|id| Some((id, builder.port_owner(id)?)));
    let (owned, owners): (Vec<u32>, Vec<ElementId>) = owned.unzip();
    let ranks = Ranks::distinct(owned.iter().copied());
    let port = |placer: &mut Placer, id: u32| Port {
        element: owners[ranks.get(id).unwrap_or(0)],
        point: step
            .head(id)
            .and_then(|(_, mut items)| placer.world(id, items.nth(5)?))
            .map(|frame| frame.translation),
    };
    let (ports, (links, groups)) = rayon::join(
        || placed(file, &owned, port),
        || {
            (
                relations
                    .port_links
                    .0
                    .iter()
                    .filter_map(|&(a, b)| Some([ranks.get(a)?, ranks.get(b)?]))
                    .collect(),
                builder.groups(&group_ids),
            )
        },
    );
    let whole_project = found.of(Role::Project).into_iter().chain(found.of(Role::Facility));
    let mut model = Model {
        ports,
        links,
        groups,
        properties: builder.properties(whole_project.flat_map(|id| relations.property_sets.of(id))),
        elements,
        ..Model::default()
    };
    tell_bodies_from_outlines(step, &mut model.elements);
    absent::leave_out(&mut model, builder.leaving(), relations, |id| builder.element_id(id));
    model.faults = damage::placements(file, &model.elements);
    let lost = builder.sets.iter().filter_map(|(&id, set)| Some((set.lost?, id)));
    model.faults.extend(damage::lost_properties(step, lost.collect()));
    damage::forget_voided(step, relations, &mut model.elements);
    Ok(model)
}

/// The file's first project and its units. Any other project must have the same, since records do
/// not say whose they are.
fn project<'a>(step: &'a Step, found: &Found) -> Result<(Record<'a>, Units)> {
    let mut projects = found.of(Role::Project).into_iter().filter_map(|id| step.record(id));
    let first = projects
        .next()
        .ok_or_else(|| Error::new(text!("the file has no IfcProject", "文件中没有 IfcProject")))?;
    let units = Units::read(step, &first)?;
    match projects.find(|other| Units::read(step, other).is_ok_and(|own| !own.agree_with(&units))) {
        None => Ok((first, units)),
        Some(other) => Err(Error::new(text!(
            "the file has a second IfcProject, in other units",
            "文件中有第二个 IfcProject，且单位不同"
        ))
        .help(text!("export each project to a file of its own", "请将各项目分别导出为单独的文件"))
        .showing(step.text.excerpt(other.start))),
    }
}

pub fn read(name: Arc<str>, step: Step, found: &Found, wanted: Wanted) -> Result<Model> {
    let (project, units) = project(&step, found)?;
    let file = Scaled { step: &step, length: units.length, angle: units.angle };
    let relations = Relations::read(&step, found);
    let survey = survey::read(file, &project, found, &relations);
    drop(project);
    let mut model = assemble(file, &units, found, &relations, wanted)?;
    model.faults.splice(0..0, relations.faults);
    let schema = step.text.schema.clone();
    let source = Box::new(Shapes::new(step, units.length, units.angle));
    model.files.push(File { name, schema, source, survey, origin: Frame::IDENTITY });
    resolve_assemblies(&mut model);
    Ok(model)
}
