//! Writes a finished scene as IFC4.

use super::element::{Element, Shape};
use super::step::{Id, Records, guid, list, optional, text};
use super::vector::{Vector, X, Z};
use super::{Result, Scene, words};
use std::collections::BTreeMap;

const HEADER: &str = "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');
FILE_NAME('model.ifc','2026-01-01T00:00:00',(''),(''),'firelint scene','firelint scene','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;";

/// Classes that have no `PredefinedType`.
const GENERAL: &[&str] = &[
    "IfcCivilElement",
    "IfcDistributionElement",
    "IfcDistributionControlElement",
    "IfcDistributionFlowElement",
    "IfcEnergyConversionDevice",
    "IfcFlowController",
    "IfcFlowFitting",
    "IfcFlowMovingDevice",
    "IfcFlowSegment",
    "IfcFlowStorageDevice",
    "IfcFlowTerminal",
    "IfcFlowTreatmentDevice",
    "IfcFurnishingElement",
    "IfcVirtualElement",
];

fn enumerated(value: Option<&str>) -> String {
    value.map_or("$".into(), |value| format!(".{}.", value.to_uppercase()))
}

/// The arguments of a product after its representation.
fn tail(element: &Element) -> String {
    let given = &element.attributes;
    let predefined = enumerated(given.get("predefined"));
    match element.class() {
        "IfcSpace" => format!("{},.ELEMENT.,{predefined},$", optional(given.get("long_name"))),
        "IfcDoor" | "IfcWindow" => {
            format!("$,$,$,{predefined},{},$", enumerated(given.get("operation")))
        }
        "IfcElementAssembly" => format!("$,$,{predefined}"),
        "IfcPile" => format!("$,{predefined},$"),
        "IfcStairFlight" => format!("$,$,$,$,$,{predefined}"),
        "IfcMechanicalFastener" => format!("$,$,$,{predefined}"),
        class if GENERAL.contains(&class) => "$".into(),
        _ => format!("$,{predefined}"),
    }
}

/// The class of an element's type and that type's arguments after its GlobalId.
fn product_type(element: &Element) -> Option<(String, String)> {
    let (class, name) =
        (element.class(), element.attributes.get("type").filter(|_| !has_no_type(element))?);
    let predefined = enumerated(element.attributes.get("predefined").or(Some("NOTDEFINED")));
    let tail = match class {
        "IfcDoor" | "IfcWindow" => format!(
            "{predefined},{},$,$",
            enumerated(element.attributes.get("operation").or(Some("NOTDEFINED")))
        ),
        "IfcSpace" => format!("{predefined},$"),
        "IfcFurniture" => format!(".NOTDEFINED.,{predefined}"),
        "IfcMechanicalFastener" => format!("{predefined},$,$"),
        _ => predefined,
    };
    Some((format!("{}TYPE", class.to_uppercase()), format!("$,{},$,$,$,$,$,$,{tail}", text(name))))
}

/// Where IFC has no type to instantiate, `type=` goes into `ObjectType`.
fn has_no_type(element: &Element) -> bool {
    element.is_group()
        || element.class() == "IfcOpeningElement"
        || GENERAL.contains(&element.class())
}

struct Export {
    out: Records,
    /// The site's placement, which carries the offset and the rotation.
    world: Id,
    body: Id,
    storeys: Vec<Id>,
}

impl Export {
    fn begin(scene: &Scene) -> Result<Export> {
        let mut out = Records::default();
        let prefix;
        (out.scale, prefix) = match scene.file.get("unit") {
            None | Some("m") => (1.0, "$"),
            Some("mm") => (1e3, ".MILLI."),
            Some(other) => return Err(format!("the file's unit is `m` or `mm`, not `{other}`")),
        };
        out.as_faces = scene.file.get("bodies") == Some("faces");
        let units = [("LENGTH", prefix, ""), ("AREA", "$", "SQUARE_"), ("VOLUME", "$", "CUBIC_")];
        let units = list(units.map(|(kind, prefix, power)| {
            out.add(format_args!("IFCSIUNIT(*,.{kind}UNIT.,{prefix},.{power}METRE.)"))
        }));
        let (units, axes) = (
            out.add(format_args!("IFCUNITASSIGNMENT({units})")),
            out.axes(Vector::default(), Z, X),
        );
        let context =
            out.add(format_args!("IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{axes},$)"));
        let body = out.add(format_args!("IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,{context},$,.MODEL_VIEW.,$)"));
        let project = out.add(format_args!(
            "IFCPROJECT({},$,'Project',$,$,$,$,({context}),{units})",
            guid("project")
        ));
        let (sin, cos) = scene.file.number("rotate")?.unwrap_or(0.0).to_radians().sin_cos();
        let world = out.placement(
            "$",
            words::point(scene.file.get("offset").unwrap_or("0,0,0"))?,
            Vector(cos, sin, 0.0),
        );
        let site = out.add(format_args!(
            "IFCSITE({},$,'Site',$,$,{world},$,$,.ELEMENT.,$,$,$,$,$)",
            guid("site")
        ));
        let placed = out.placement(world, Vector::default(), X);
        let building = out.add(format_args!(
            "IFCBUILDING({},$,'Building',$,$,{placed},$,$,.ELEMENT.,$,$,$)",
            guid("building")
        ));
        let mut storeys = Vec::new();
        for (name, elevation) in &scene.storeys {
            let (id, placed, elevation) = (
                guid(&format!("storey {name}")),
                out.placement(placed, Z * *elevation, X),
                out.length(*elevation),
            );
            storeys.push(out.add(format_args!(
                "IFCBUILDINGSTOREY({id},$,{},$,$,{placed},$,$,.ELEMENT.,{elevation})",
                text(name)
            )));
        }
        out.relate("AGGREGATES", "project", format_args!("{project},({site})"));
        out.relate("AGGREGATES", "site", format_args!("{site},({building})"));
        out.relate("AGGREGATES", "building", format_args!("{building},{}", list(&storeys)));
        out.properties(project, "project", &scene.file);
        Ok(Export { out, world, body, storeys })
    }

    /// Writes an element, and its ports if they are wanted.
    fn element(&mut self, element: &Element, id: &str, with_ports: bool) -> (Id, Vec<Id>) {
        let (out, given, key) = (&mut self.out, &element.attributes, &element.key);
        let object_type = optional(
            given.get("object_type").or(given.get("type").filter(|_| has_no_type(element))),
        );
        let head = format!(
            "{}({id},$,{},$,{object_type}",
            element.class().to_uppercase(),
            optional(Some(&element.name))
        );
        if element.is_group() {
            let (long_name, predefined) =
                (optional(given.get("long_name")), enumerated(given.get("predefined")));
            let record = match element.class() {
                "IfcSystem" => format!("{head})"),
                "IfcZone" => format!("{head},{long_name})"),
                _ => format!("{head},{long_name},{predefined})"),
            };
            return (out.add(record), Vec::new());
        }
        let x = element.x_axis.unwrap_or(X);
        let placed = out.placement(self.world, element.origin + element.shift, x);
        let local = |point: Vector| {
            let from = point - element.origin;
            Vector(from.dot(x), from.dot(Z.cross(x)), from.2)
        };
        let mut shape = "$".to_owned();
        if let Some(first) = element.shapes.first().filter(|_| !given.is_off("body")) {
            let form =
                if matches!(first, Shape::Faces(..)) { "Tessellation" } else { "SweptSolid" };
            let items = list(element.shapes.iter().map(|shape| out.shape(shape, local)));
            let body = out
                .add(format_args!("IFCSHAPEREPRESENTATION({},'Body','{form}',{items})", self.body));
            shape = out.add(format_args!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")).to_string();
        }
        let product = out.add(format_args!("{head},{placed},{shape},{})", tail(element)));
        let mut ports = Vec::new();
        for (number, &port) in element.ports.iter().enumerate().filter(|_| with_ports) {
            let (id, placed) =
                (guid(&format!("{key}\nport {number}")), out.placement(placed, local(port), X));
            ports.push(out.add(format_args!(
                "IFCDISTRIBUTIONPORT({id},$,$,$,$,{placed},$,.SOURCEANDSINK.,.PIPE.,$)"
            )));
        }
        if !ports.is_empty() {
            out.relate("NESTS", key, format_args!("{product},{}", list(&ports)));
        }
        (product, ports)
    }
}

/// What elements are gathered under, with one relationship for each.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Owner {
    StoreyOfRooms(usize),
    Storey(usize),
    Whole(usize),
    Group(usize),
    Type(String, String),
    Material(String),
}

pub(super) fn write(scene: &mut Scene) -> Result<String> {
    if scene.storeys.is_empty() {
        scene.storeys.push(("1F".into(), 0.0));
    }
    let mut export = Export::begin(scene)?;
    let mut written: Vec<Option<(Id, Vec<Id>)>> = vec![None; scene.elements.len()];
    let mut owners: BTreeMap<Owner, Vec<Id>> = BTreeMap::new();
    let mut hosts = Vec::new();
    for (number, element) in
        scene.elements.iter().enumerate().filter(|(_, element)| !element.removed)
    {
        scene.line = element.line;
        let given = &element.attributes;
        let named = |key: &str| given.get(key).map(|name| scene.find(name)).transpose();
        let id = guid(&scene.elements[named("guid_of")?.unwrap_or(number)].key);
        let ports = if given.get("ports").is_some() { given } else { &scene.file };
        let (product, ports) = export.element(element, &id, !ports.is_off("ports"));
        export.out.properties(product, &element.key, given);
        let place = match (
            named("part_of")?.filter(|&whole| !scene.elements[whole].removed),
            element.class(),
        ) {
            (Some(whole), _) => Some(Owner::Whole(whole)),
            (_, "IfcSpace") => Some(Owner::StoreyOfRooms(element.storey)),
            (_, class) => (class != "IfcOpeningElement" && !element.is_group())
                .then_some(Owner::Storey(element.storey)),
        };
        let kind = product_type(element).map(|(class, arguments)| Owner::Type(class, arguments));
        let material = given.get("material").map(|name| Owner::Material(name.into()));
        for owner in [place, element.group.map(Owner::Group), kind, material].into_iter().flatten()
        {
            owners.entry(owner).or_default().push(product);
        }
        hosts.extend(
            named("voids")?
                .or(element.voids)
                .map(|wall| ("VOIDSELEMENT", &element.key, wall, product)),
        );
        hosts.extend(element.fills.map(|hole| ("FILLSELEMENT", &element.key, hole, product)));
        written[number] = Some((product, ports));
    }
    let Export { mut out, storeys, .. } = export;
    for (class, key, host, product) in hosts {
        if let Some((host, _)) = &written[host] {
            out.relate(class, key, format_args!("{host},{product}"));
        }
    }
    for link in &scene.links {
        if let [Some(a), Some(b)] =
            link.map(|(element, port)| written[element].as_ref()?.1.get(port))
        {
            let key =
                list(link.map(|(element, port)| format!("{} {port}", scene.elements[element].key)));
            out.relate("CONNECTSPORTS", &key, format_args!("{a},{b},$"));
        }
    }
    for (owner, members) in owners {
        let (members, storey) =
            (list(members), |number: usize| (storeys[number], &scene.storeys[number].0));
        let element =
            |number: usize| Some((written[number].as_ref()?.0, &scene.elements[number].key));
        let (class, owner) = match &owner {
            Owner::StoreyOfRooms(number) => ("AGGREGATES", Some(storey(*number))),
            Owner::Storey(number) => ("CONTAINEDINSPATIALSTRUCTURE", Some(storey(*number))),
            Owner::Whole(number) => ("AGGREGATES", element(*number)),
            Owner::Group(number) => ("ASSIGNSTOGROUP", element(*number)),
            Owner::Material(name) => (
                "ASSOCIATESMATERIAL",
                Some((out.add(format_args!("IFCMATERIAL({},$,$)", text(name))), name)),
            ),
            Owner::Type(class, arguments) => {
                let key = format!("{class}{arguments}");
                let kind = out.add(format_args!("{class}({},{arguments})", guid(&key)));
                out.relate("DEFINESBYTYPE", &key, format_args!("{members},{kind}"));
                continue;
            }
        };
        match (class, owner) {
            (_, None) => {}
            ("AGGREGATES", Some((owner, key))) => {
                out.relate(class, key, format_args!("{owner},{members}"))
            }
            ("ASSIGNSTOGROUP", Some((owner, key))) => {
                out.relate(class, key, format_args!("{members},$,{owner}"))
            }
            (_, Some((owner, key))) => out.relate(class, key, format_args!("{members},{owner}")),
        }
    }
    out.lines.append(&mut scene.raw);
    if scene.file.get("order") == Some("reversed") {
        out.lines.reverse();
    }
    Ok(format!("{HEADER}\n{}\nENDSEC;\nEND-ISO-10303-21;\n", out.lines.join("\n")))
}
