//! The sections of an `.inp` file. Heads are in metres, at the codes' 100 m to the MPa.

use super::Solved;
use super::loss::{Formula, minor};
use crate::base::text::{clip, printable};
use crate::base::{Known, Lang};
use crate::building::Building;
use crate::hydraulics::water::{MPA_PER_METRE, steel_gradient};
use crate::judge::{Project, VERSION};
use crate::model::{ElementId, Vec3};
use crate::network::JointId;
use rustc_hash::FxHashMap;

/// EPANET takes no pipe without length.
const SHORTEST: f64 = 0.001;
const SOURCE: &str = "SOURCE";

/// GlobalIds, with `.2`, `.3`… on repeats: within EPANET's 31 characters.
#[derive(Default)]
struct Ids(FxHashMap<String, usize>);

impl Ids {
    fn of(&mut self, building: &Building, element: ElementId) -> String {
        let own = building.model.elements[element].guid.chars().take(22);
        let plain = format!(
            "{:_<7}",
            own.map(|c| if c.is_ascii_alphanumeric() || c == '$' { c } else { '_' })
                .collect::<String>()
        );
        let count = *self.0.entry(plain.clone()).and_modify(|count| *count += 1).or_insert(1);
        if count == 1 { plain } else { format!("{plain}.{count}") }
    }
}

/// A name that fits in a comment: EPANET splits a line of over 255 bytes, and reads the rest as
/// data.
fn short(text: &str) -> String {
    printable(&clip(text, 24)).into_owned()
}

#[derive(Default)]
struct Sections {
    junctions: Vec<String>,
    reservoirs: Vec<String>,
    pipes: Vec<String>,
    valves: Vec<String>,
    emitters: Vec<String>,
    coordinates: Vec<String>,
}

impl Sections {
    fn junction(&mut self, id: &str, at: Vec3, name: &str) {
        self.junctions.push(format!("{id:<26} {:>10.4}  0  ;{}", at.z, short(name)));
        self.place(id, at);
    }

    fn reservoir(&mut self, id: &str, at: Vec3, pressure: f64) {
        self.reservoirs.push(format!("{id:<26} {:>10.4}", at.z + pressure / MPA_PER_METRE));
        self.place(id, at);
    }

    fn place(&mut self, id: &str, at: Vec3) {
        self.coordinates.push(format!("{id:<26} {:>12.3} {:>12.3}", at.x, at.y));
    }
}

fn sections(solved: &Solved, formula: Formula) -> Known<Sections> {
    let Solved { case, circuit, sheet, .. } = solved;
    let (building, graph, tree) = (case.building, &case.piping.graph, &case.discharge.tree);
    let label = |element: ElementId| building.model.elements[element].label();
    let node = |joint: JointId| tree.path_to(joint).map_or(0, |path| path + 1);
    let joints: Vec<JointId> = tree
        .paths
        .iter()
        .take(1)
        .map(|path| path.from)
        .chain(tree.paths.iter().map(|path| path.to))
        .collect();
    let (mut out, mut node_ids, mut link_ids) =
        (Sections::default(), Ids::default(), Ids::default());
    let nodes: Vec<String> =
        joints.iter().map(|&joint| node_ids.of(building, graph[joint].element)).collect();
    for (number, (id, at)) in
        nodes.iter().zip(joints.iter().map(|&joint| &graph[joint])).enumerate()
    {
        match solved.refill.is_some() && number + 1 == nodes.len() {
            true => out.reservoir(id, at.point, 0.0),
            false => out.junction(id, at.point, &label(at.element)),
        }
    }
    out.reservoir(SOURCE, graph[joints[0]].point, solved.inlet);
    let (mut legs, mut sprays) = (vec![0; nodes.len()], vec![false; nodes.len()]);
    circuit.links.iter().flat_map(|link| [link.from, link.to]).for_each(|node| legs[node] += 1);
    circuit.emitters.iter().for_each(|emitter| sprays[emitter.node] = true);

    for (number, (link, row)) in circuit
        .links
        .iter()
        .zip(&sheet.runs)
        .enumerate()
        .filter(|(_, (link, _))| link.from != link.to)
    {
        let (bore, area, whole) = (row.bore.clone()?, row.area()?, row.calculated_length()?);
        let resistance = if node(row.from) == link.from { link.forward } else { link.reverse };
        // Where little flows, any velocity will do for the fit.
        let flow = solved
            .refill
            .map_or_else(|| row.flow.clone().map(|flow| flow * 1e3), Ok)?
            .max(0.1 * area * 1e3);
        let friction = resistance.friction * flow.powf(link.exponent);
        let gradient = if friction > 0.0 && whole > 0.0 {
            friction / whole
        } else {
            steel_gradient(flow / 1e3 / area, bore)
        };
        let (length, roughness) =
            (row.length.max(SHORTEST), formula.roughness(gradient, flow, bore));
        let local = minor(
            (friction - gradient * length).max(0.0) + resistance.local * flow * flow,
            flow,
            bore,
        );
        let pipe = |id: &str, ends: [&str; 2], length: f64, local: f64, rest: &str| {
            let ([from, to], bore) = (ends, bore * 1e3);
            format!(
                "{id:<26} {from:<26} {to:<26} {length:>9.4} {bore:>8.3} {roughness:>12.7} {local:>10.5}  {rest}"
            )
        };
        if out.pipes.is_empty() {
            out.pipes.push(pipe(SOURCE, [SOURCE, &nodes[0]], SHORTEST, 0.0, "Open"));
        }
        let (valve, mut start) = (&graph[joints[link.from]], nodes[link.from].clone());
        let flat = (link.forward.fixed > 0.0).then_some(("PBV", link.forward.fixed));
        for (kind, setting) in
            link.reduces_to.map(|setting| ("PRV", setting)).into_iter().chain(flat)
        {
            let (id, after) =
                (link_ids.of(building, valve.element), node_ids.of(building, valve.element));
            out.junction(&after, valve.point, &label(valve.element));
            out.valves.push(format!(
                "{id:<26} {start:<26} {after:<26} {:>8.3}  {kind} {:>10.4}  0",
                bore * 1e3,
                setting / MPA_PER_METRE
            ));
            start = after;
        }
        // An emitter without pressure would draw water in.
        let status = if sprays[link.to] && legs[link.to] == 1 { "CV" } else { "Open" };
        let element = case.piping.element_of(row.run);
        let rest = format!("{status:<4}  ;{} {}", number + 1, short(&label(element)));
        out.pipes.push(pipe(
            &link_ids.of(building, element),
            [&start, &nodes[link.to]],
            length,
            local,
            &rest,
        ));
    }
    for (emitter, row) in circuit.emitters.iter().zip(&sheet.nozzles) {
        let pressure = row.pressure.clone()? / 1e6;
        let off = if pressure <= 0.0 && legs[emitter.node] > 1 { ";" } else { "" };
        let (id, coefficient) = (&nodes[emitter.node], emitter.k * MPA_PER_METRE.sqrt());
        out.emitters.push(format!(
            "{off}{id:<26} {coefficient:>12.8}  ;firelint: {:.3} m",
            pressure / MPA_PER_METRE
        ));
    }
    Ok(out)
}

fn header(project: &Project, solved: &Solved, formula: Formula, others: &str) -> Vec<String> {
    let (lang, case, inlet) = (project.lang, solved.case, solved.inlet);
    let mut lines = vec![
        format!("firelint {}, {}", VERSION, short(&case.system.standard.code)),
        say!(
            lang,
            "Project: {}",
            "项目：{}",
            short(project.name().rsplit('/').next().unwrap_or_default())
        ),
        say!(lang, "System: {}", "系统：{}", short(&case.system.name)),
        say!(lang, "Subject: {}", "计算对象：{}", short(&case.discharge.name)),
    ];
    lines.extend((!others.is_empty()).then(|| {
        say!(
            lang,
            "Others, by --subject: {}",
            "可用 --subject 另选：{}",
            printable(&clip(others, 48))
        )
    }));
    lines.push(say!(
        lang,
        "{SOURCE} holds the inlet at {inlet:.4} MPa. 1 MPa is 100 m of head.",
        "{SOURCE} 使入口压力保持 {inlet:.4} MPa。1 MPa 按 100 m 水头计。"
    ));
    lines.push(say!(
        lang,
        "Ids are GlobalIds. Lengths are centre to centre; diameters are calculation bores.",
        "编号为 GlobalId。管长为中心距，管径为计算内径。"
    ));
    lines.push(match formula {
        Formula::Manning => say!(
            lang,
            "Manning's n restates i = 0.0000107 v^2 / d^1.3 for each bore. Both are square laws, so it holds at any flow.",
            "曼宁系数 n 由 i = 0.0000107 v^2 / d^1.3 按管径换算；二者同为平方律，任何流量下都等价。"
        ),
        Formula::HazenWilliams => say!(
            lang,
            "Hazen-Williams C gives each pipe the code's loss at the flow that firelint found; at other flows it is approximate.",
            "海澄-威廉系数 C 按 firelint 求得的流量拟合，使各管损失与规范公式相等；其他流量下为近似值。"
        ),
    });
    lines.push(say!(
        lang,
        "Minor losses stand for equivalent lengths and devices, in the direction of flow that firelint found.",
        "局部损失系数代表当量长度和设备的损失，按 firelint 求得的流向取值。"
    ));
    lines.extend(closing(solved, lang));
    lines
}

fn closing(solved: &Solved, lang: Lang) -> [String; 2] {
    match solved.refill {
        Some(flow) => [
            say!(
                lang,
                "The outlet is a reservoir at its own level, and loses its velocity head.",
                "出水口为同标高的水库，并计入出口流速水头。"
            ),
            say!(
                lang,
                "Formula 6, with no safety factor, gives {flow:.3} L/s.",
                "按式 6（不计安全系数）流量为 {flow:.3} L/s。"
            ),
        ],
        None => [
            say!(
                lang,
                "Nozzles are emitters of coefficient K / (60 sqrt 10), behind check valves.",
                "喷头为扩散器，系数为 K / (60 sqrt 10)，其前设止回阀。"
            ),
            say!(
                lang,
                "A PBV is a deluge valve's flat loss, and a PRV a reducing valve.",
                "PBV 为雨淋阀的定值损失，PRV 为减压阀。"
            ),
        ],
    }
}

/// `others` lists the subjects that were not chosen.
pub fn file(project: &Project, solved: &Solved, others: &str) -> Known<String> {
    let formula = if solved.circuit.links.iter().all(|link| link.exponent == 2.0) {
        Formula::Manning
    } else {
        Formula::HazenWilliams
    };
    let Sections { junctions, reservoirs, pipes, valves, emitters, coordinates } =
        sections(solved, formula)?;
    let options = [
        "Units LPS",
        &format!("Headloss {}", formula.keyword()),
        "Emitter Exponent 0.5",
        "Accuracy 0.00001",
        "Trials 200",
    ];
    let all = [
        ("TITLE", "", vec![format!("firelint: {}", short(&solved.case.discharge.name))]),
        ("JUNCTIONS", "ID  Elevation  Demand", junctions),
        ("RESERVOIRS", "ID  Head", reservoirs),
        ("PIPES", "ID  Node1  Node2  Length  Diameter  Roughness  MinorLoss  Status", pipes),
        ("VALVES", "ID  Node1  Node2  Diameter  Type  Setting  MinorLoss", valves),
        ("EMITTERS", "Junction  Coefficient", emitters),
        ("OPTIONS", "", options.map(str::to_owned).into()),
        ("TIMES", "", vec!["Duration 0".into()]),
        ("REPORT", "", vec!["Nodes All".into(), "Links All".into()]),
        ("COORDINATES", "Node  X  Y", coordinates),
    ];
    let mut lines: Vec<String> =
        header(project, solved, formula, others).iter().map(|line| format!("; {line}")).collect();
    for (name, columns, rows) in all {
        lines.extend([String::new(), format!("[{name}]")]);
        lines.extend((!columns.is_empty()).then(|| format!(";{columns}")).into_iter().chain(rows));
    }
    Ok(lines.join("\r\n") + "\r\n\r\n[END]\r\n")
}
