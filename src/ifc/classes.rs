//! What a keyword means in the file's schema, or in another where that one lacks it.

use crate::model::Class;
use ifc_lite_core::{IfcType, SchemaEntityInfo, SchemaVersion};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The records that the reader starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Project,
    /// A site or a building.
    Facility,
    Storey,
    Element,
    /// A keyword of no known schema, which may be an element.
    Foreign,
    /// A type object.
    Type,
    Port,
    Group,
    MapConversion,
    DefinesProperties,
    DefinesType,
    Contains,
    /// IfcRelAggregates and IfcRelNests.
    Decomposes,
    PortOnElement,
    ConnectsPorts,
    AssignsToGroup,
    Voids,
    Fills,
    AssociatesMaterial,
}

impl Role {
    pub const COUNT: usize = Role::AssociatesMaterial as usize + 1;
}

pub fn version(schema: &str) -> SchemaVersion {
    let nearest =
        if schema.starts_with("IFC2") { SchemaVersion::Ifc2x3 } else { SchemaVersion::Ifc4x3 };
    SchemaVersion::from_file_schema(schema).unwrap_or(nearest)
}

/// The entity and its supertypes, nearest first, with the schema that has them.
fn lineage(version: SchemaVersion, keyword: &str) -> Option<(SchemaVersion, Vec<String>)> {
    let keyword = keyword.to_ascii_uppercase();
    let schemas = [version, SchemaVersion::Ifc4x3, SchemaVersion::Ifc4, SchemaVersion::Ifc2x3];
    let (schema, info) =
        schemas.into_iter().find_map(|schema| Some((schema, schema.entity_info(&keyword)?)))?;
    let parent = |info: &SchemaEntityInfo| schema.entity_info(info.parent?);
    Some((
        schema,
        std::iter::successors(Some(info), parent)
            .map(|info| IfcType::from_str(info.name).name().to_owned())
            .collect(),
    ))
}

pub fn role(version: SchemaVersion, keyword: &str) -> Option<Role> {
    let Some((_, lineage)) = lineage(version, keyword) else { return Some(Role::Foreign) };
    lineage.iter().find_map(|name| match name.as_str() {
        "IfcProject" => Some(Role::Project),
        "IfcSite" | "IfcBuilding" | "IfcFacility" => Some(Role::Facility),
        "IfcBuildingStorey" => Some(Role::Storey),
        "IfcElement" | "IfcSpace" | "IfcProxy" => Some(Role::Element),
        "IfcTypeObject" => Some(Role::Type),
        "IfcMapConversion" => Some(Role::MapConversion),
        "IfcPort" => Some(Role::Port),
        "IfcSystem" | "IfcZone" => Some(Role::Group),
        "IfcRelDefinesByProperties" => Some(Role::DefinesProperties),
        "IfcRelDefinesByType" => Some(Role::DefinesType),
        "IfcRelContainedInSpatialStructure" => Some(Role::Contains),
        "IfcRelAggregates" | "IfcRelNests" => Some(Role::Decomposes),
        "IfcRelConnectsPortToElement" => Some(Role::PortOnElement),
        "IfcRelConnectsPorts" => Some(Role::ConnectsPorts),
        "IfcRelAssignsToGroup" => Some(Role::AssignsToGroup),
        "IfcRelVoidsElement" => Some(Role::Voids),
        "IfcRelFillsElement" => Some(Role::Fills),
        "IfcRelAssociatesMaterial" => Some(Role::AssociatesMaterial),
        _ => None,
    })
}

/// A class, and where it keeps the attributes that move from class to class.
pub struct Layout {
    pub class: Arc<Class>,
    names: &'static [&'static str],
}

impl Layout {
    pub fn position(&self, attribute: &str) -> usize {
        self.names.iter().position(|name| *name == attribute).unwrap_or(usize::MAX)
    }
}

pub struct Layouts<'a>(FxHashMap<&'a [u8], Layout>);

impl<'a> Layouts<'a> {
    pub fn new(version: SchemaVersion, keywords: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let layout = |keyword: &[u8]| {
            let keyword = String::from_utf8_lossy(keyword);
            let (names, lineage) = match lineage(version, &keyword) {
                Some((schema, lineage)) => {
                    (schema.attribute_names(&lineage[0]).unwrap_or_default(), lineage)
                }
                None => (&[][..], vec![keyword.into_owned(), "IfcElement".into()]),
            };
            let bare = |name: &String| {
                name.strip_suffix("Type").or(name.strip_suffix("Style")).unwrap_or(name).into()
            };
            let known = lineage
                .iter()
                .take_while(|name| !matches!(name.as_str(), "IfcProduct" | "IfcTypeProduct"));
            let mut lineage_names: Vec<Box<str>> = known.map(bare).collect();
            if lineage_names.is_empty() {
                lineage_names.push("IfcElement".into());
            }
            Layout { class: Arc::new(Class { lineage: lineage_names }), names }
        };
        let mut layouts = FxHashMap::default();
        for keyword in keywords {
            layouts.entry(keyword).or_insert_with(|| layout(keyword));
        }
        Layouts(layouts)
    }

    pub fn get(&self, keyword: &[u8]) -> Option<&Layout> {
        self.0.get(keyword)
    }
}
