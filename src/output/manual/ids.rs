//! What a model should hold for firelint, as buildingSMART IDS 1.0.
//!
//! IDS cannot say "in any property set", so each property is asked for in one: IFC's own where it
//! has one, otherwise `FireLint`.

use crate::base::Lang;
use crate::design::{Input, Scope, Shape, inputs};
use crate::judge::VERSION;
use crate::model::Kind;
use crate::output::ci::xml;
use crate::systems::REGISTRY;

const OWN_SET: &str = "FireLint";
const SYSTEMS: &[&str] = &["IFCSYSTEM", "IFCDISTRIBUTIONSYSTEM"];
const PIPES: &[&str] = &["IFCPIPESEGMENT"];
const NOZZLES: &[&str] = &["IFCFIRESUPPRESSIONTERMINAL"];
const PIPING: &[&str] = &[
    "IFCPIPESEGMENT",
    "IFCPIPEFITTING",
    "IFCFIRESUPPRESSIONTERMINAL",
    "IFCVALVE",
    "IFCFILTER",
    "IFCFLOWMETER",
];
const EQUIPMENT: &[&str] = &["IFCTANK", "IFCTRANSFORMER", "IFCBUILDINGELEMENTPROXY"];
const OTHER_PRODUCTS: &[&str] =
    &["IFCPUMP", "IFCDAMPER", "IFCAIRTERMINAL", "IFCFAN", "IFCDOOR", "IFCWINDOW"];
const ENCLOSURE: &[&str] = &["IFCWALL", "IFCWALLSTANDARDCASE", "IFCSLAB", "IFCDOOR", "IFCWINDOW"];

fn restriction(facets: String) -> String {
    format!("<xs:restriction base=\"xs:string\">{facets}</xs:restriction>")
}

fn one_of(values: &[&str]) -> String {
    match values {
        [only] => format!("<simpleValue>{}</simpleValue>", xml(only)),
        _ => restriction(
            values
                .iter()
                .map(|value| format!("<xs:enumeration value=\"{}\"/>", xml(value)))
                .collect(),
        ),
    }
}

/// Text that has one of `words` in it, in either case.
fn containing<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let letter = |c: char| {
        if c.is_ascii_lowercase() {
            format!("[{c}{}]", c.to_ascii_uppercase())
        } else {
            c.to_string()
        }
    };
    let words: Vec<String> =
        words.into_iter().map(|word| word.chars().map(letter).collect()).collect();
    restriction(format!("<xs:pattern value=\".*({}).*\"/>", xml(&words.join("|"))))
}

fn entity(classes: &[&str]) -> String {
    format!("<entity><name>{}</name></entity>", one_of(classes))
}

fn attribute(name: &str, value: Option<String>, instructions: &str) -> String {
    let value = value.map(|value| format!("<value>{value}</value>")).unwrap_or_default();
    format!(
        "<attribute instructions=\"{}\"><name>{}</name>{value}</attribute>",
        xml(instructions),
        one_of(&[name])
    )
}

fn property(set: &str, input: &Input, required: bool, lang: Lang) -> String {
    let own = (set == OWN_SET).then_some(input.key);
    // A standard set has only its own spelling, which the registry lists first.
    let names: Vec<&str> = own
        .into_iter()
        .chain(input.aliases.iter().copied().take(if own.is_some() { usize::MAX } else { 1 }))
        .collect();
    let mut instructions =
        format!("{} ({} = {})", input.meaning.get(lang), input.key, input.template());
    if !input.aliases.is_empty() {
        instructions += &say!(
            lang,
            ". Also read from any set as {}",
            "。任何属性集中的下列属性也可读取：{}",
            lang.list(input.aliases)
        );
    }
    let choices: Vec<&str> = match input.shape {
        Shape::Choice(choices) => choices
            .iter()
            .flat_map(|(name, words)| [*name].into_iter().chain(words.iter().copied()))
            .collect(),
        Shape::Kind => Kind::ALL.iter().flat_map(|kind| [kind.name(), kind.phrase().1]).collect(),
        _ => Vec::new(),
    };
    let choices: Vec<&str> =
        choices.into_iter().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
    let value = if choices.is_empty() {
        String::new()
    } else {
        format!("<value>{}</value>", one_of(&choices))
    };
    format!(
        "<property cardinality=\"{}\"{} instructions=\"{}\"><propertySet>{}</propertySet><baseName>{}</baseName>{value}</property>",
        if required { "required" } else { "optional" },
        if matches!(input.shape, Shape::Flag) { " dataType=\"IFCBOOLEAN\"" } else { "" },
        xml(&instructions),
        one_of(&[set]),
        one_of(&names),
    )
}

/// Every input of `scope` that one property can state.
fn optional_inputs(scope: Scope, lang: Lang) -> Vec<String> {
    let is_single = |input: &Input| {
        matches!(
            input.shape,
            Shape::Quantity(..) | Shape::Flag | Shape::Choice(_) | Shape::Kind | Shape::Text
        )
    };
    let wanted =
        REGISTRY.inputs.iter().filter(|input| input.scopes.contains(&scope) && is_single(input));
    wanted.map(|input| property(OWN_SET, input, false, lang)).collect()
}

struct Specification {
    id: &'static str,
    name: &'static str,
    applies_to: String,
    requirements: Vec<String>,
}

fn specifications(lang: Lang) -> Vec<Specification> {
    let specification = |id, en, zh, applies_to, requirements| Specification {
        id,
        name: lang.pick(en, zh),
        applies_to,
        requirements,
    };
    let body = || {
        attribute(
            "Representation",
            None,
            lang.pick("Sizes and places are measured from the body", "尺寸和位置由几何体量取"),
        )
    };
    let named = |en, zh| attribute("Name", None, lang.pick(en, zh));
    let required = |set: &str, all: &[&Input]| {
        all.iter().map(|input| property(set, input, true, lang)).collect::<Vec<_>>()
    };
    let in_system =
        format!("<partOf relation=\"IFCRELASSIGNSTOGROUP\">{}</partOf>", entity(SYSTEMS));
    let vocabulary = crate::identify::Vocabulary::shipped();
    let valve_words = Kind::ALL
        .iter()
        .filter(|kind| kind.is_valve() && **kind != Kind::Valve)
        .flat_map(|kind| vocabulary.nouns(*kind));
    let valve_hint = lang.pick(
        "Say what the valve is for, as in deluge valve; firelint also reads the type's name and FireLint.kind",
        "名称应写明阀门用途，如雨淋阀；firelint 也读取类型名称和 FireLint.kind",
    );
    let spray_name = format!(
        "<attribute><name>{}</name><value>{}</value></attribute>",
        one_of(&["Name"]),
        containing(["水雾", "水喷雾", "zstw", "spray"])
    );
    let material = format!(
        "<material instructions=\"{}\"/>",
        xml(inputs::DECLARED_MATERIAL.meaning.get(lang))
    );
    vec![
        specification(
            "systems",
            "Systems are present and named",
            "模型中有命名的系统",
            entity(SYSTEMS),
            vec![named(
                "The name chooses the standard, as in water spray or dry powder",
                "系统名称用于选择规范，如水喷雾、干粉、外储压七氟丙烷、补水",
            )],
        ),
        specification(
            "piping",
            "Piping has a body and a system",
            "管道构件有几何体并属于系统",
            entity(PIPING),
            vec![in_system, body()],
        ),
        specification(
            "pipe-sizes",
            "Pipes state their nominal and inner diameters",
            "管道给出公称直径和内径",
            entity(PIPES),
            required(
                "Pset_PipeSegmentTypeCommon",
                &[&inputs::NOMINAL_DIAMETER, &inputs::INNER_DIAMETER],
            ),
        ),
        specification(
            "pipe-material",
            "Pipes have a material",
            "管道有材质",
            entity(PIPES),
            vec![material],
        ),
        specification(
            "spray-nozzles",
            "Spray nozzles state their K, angle and range",
            "水雾喷头给出流量系数、雾化角和有效射程",
            entity(NOZZLES) + &spray_name,
            required(OWN_SET, &[&inputs::K_FACTOR, &inputs::SPRAY_ANGLE, &inputs::EFFECTIVE_RANGE]),
        ),
        specification(
            "valves",
            "Valves are named for what they do",
            "阀门名称写明用途",
            entity(&["IFCVALVE"]),
            vec![attribute("Name", Some(containing(valve_words)), valve_hint)],
        ),
        specification(
            "rooms",
            "Rooms have a name and a body",
            "房间有名称和几何体",
            entity(&["IFCSPACE"]),
            vec![
                named("The design file refers to a zone by it", "设计文件按名称引用防护区"),
                body(),
            ],
        ),
        specification(
            "enclosure",
            "Walls, slabs, doors and windows have a body",
            "墙、板、门、窗有几何体",
            entity(ENCLOSURE),
            vec![body()],
        ),
        specification(
            "doors",
            "Doors state their fire rating and whether they close by themselves",
            "门给出耐火极限及能否自行关闭",
            entity(&["IFCDOOR"]),
            required("Pset_DoorCommon", &[&inputs::FIRE_RATING, &inputs::SELF_CLOSING]),
        ),
        specification(
            "project-inputs",
            "Design inputs of the project",
            "项目的设计输入",
            entity(&["IFCPROJECT", "IFCSITE", "IFCBUILDING"]),
            optional_inputs(Scope::Project, lang),
        ),
        specification(
            "system-inputs",
            "Design inputs of a system",
            "系统的设计输入",
            entity(SYSTEMS),
            optional_inputs(Scope::System, lang),
        ),
        specification(
            "zone-inputs",
            "Design inputs of a zone",
            "防护区的设计输入",
            entity(&["IFCSPACE", "IFCZONE"]),
            optional_inputs(Scope::Zone, lang),
        ),
        specification(
            "object-inputs",
            "Design inputs of a protected object",
            "保护对象的设计输入",
            entity(EQUIPMENT),
            optional_inputs(Scope::Object, lang),
        ),
        specification(
            "product-inputs",
            "Data of a product",
            "产品参数",
            entity(&[PIPING, EQUIPMENT, OTHER_PRODUCTS].concat()),
            optional_inputs(Scope::Product, lang),
        ),
    ]
}

pub fn document(lang: Lang) -> String {
    let written = |each: &Specification| {
        // Only systems must be there: a model may well have no rooms, valves or doors.
        let least = u8::from(each.id == "systems");
        let requirements: String =
            each.requirements.iter().map(|facet| format!("        {facet}\n")).collect();
        format!(
            "    <specification name=\"{}\" identifier=\"{}\" ifcVersion=\"IFC2X3 IFC4 IFC4X3_ADD2\">\n      \
             <applicability minOccurs=\"{least}\" maxOccurs=\"unbounded\">{}</applicability>\n      \
             <requirements>\n{requirements}      </requirements>\n    </specification>\n",
            xml(each.name),
            each.id,
            each.applies_to,
        )
    };
    let title = lang.pick("What firelint needs of a model", "firelint 对模型的信息要求");
    let description = lang.pick(
        "A model that meets this needs the least in firelint.toml, where any property asked for here may be given instead.",
        "满足本要求的模型只需在 firelint.toml 中补充最少的内容；此处要求的各项属性也都可以改在该文件中给出。",
    );
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <ids xmlns=\"http://standards.buildingsmart.org/IDS\" xmlns:xs=\"http://www.w3.org/2001/XMLSchema\" \
         xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" \
         xsi:schemaLocation=\"http://standards.buildingsmart.org/IDS http://standards.buildingsmart.org/IDS/1.0/ids.xsd\">\n  \
         <info>\n    <title>{title}</title>\n    <version>{}</version>\n    <description>{description}</description>\n  </info>\n  \
         <specifications>\n{}  </specifications>\n</ids>\n",
        VERSION,
        specifications(lang).iter().map(written).collect::<String>(),
    )
}
