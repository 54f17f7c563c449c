//! Small STEP files in metres and radians. A record in angle brackets stands for a reference to it.

pub type Point = [f64; 3];

pub const ORIGIN: Point = [0.0; 3];
pub const X: Point = [1.0, 0.0, 0.0];
pub const Y: Point = [0.0, 1.0, 0.0];
pub const Z: Point = [0.0, 0.0, 1.0];

pub fn point([x, y, z]: Point) -> String {
    format!("<IFCCARTESIANPOINT(({x:.9},{y:.9},{z:.9}))>")
}

pub fn direction([x, y, z]: Point) -> String {
    format!("<IFCDIRECTION(({x:.9},{y:.9},{z:.9}))>")
}

pub fn axes(at: Point, z: Point) -> String {
    format!("<IFCAXIS2PLACEMENT3D({},{},$)>", point(at), direction(z))
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(",")
}

pub fn polyline(points: &[Point]) -> String {
    format!("<IFCPOLYLINE(({}))>", list(points.iter().copied().map(point)))
}

pub fn area(corners: &[[f64; 2]]) -> String {
    let points: Vec<Point> =
        corners.iter().chain(&corners[..1]).map(|&[x, y]| [x, y, 0.0]).collect();
    format!("<IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{})>", polyline(&points))
}

pub fn extruded(profile: &str, at: Point, along: Point, depth: f64) -> String {
    format!("<IFCEXTRUDEDAREASOLID({profile},{},{},{depth:?})>", axes(at, along), direction(Z))
}

pub fn disc(radius: f64) -> String {
    format!("<IFCCIRCLEPROFILEDEF(.AREA.,$,$,{radius:?})>")
}

/// A round bar along the X axis.
pub fn bar(from: f64, to: f64, radius: f64) -> String {
    extruded(&disc(radius), [from, 0.0, 0.0], X, to - from)
}

pub fn block(at: Point, [x, y, z]: Point) -> String {
    format!("<IFCBLOCK({},{x:?},{y:?},{z:?})>", axes(at, Z))
}

pub fn shape(items: &str) -> String {
    format!("<IFCSHAPEREPRESENTATION(#2,'Body','SolidModel',({items}))>")
}

/// With no items, it has no body.
pub fn product(id: u32, class: &str, name: &str, items: &str) -> String {
    let body = match items {
        "" => "$".into(),
        _ => format!("<IFCPRODUCTDEFINITIONSHAPE($,$,({}))>", shape(items)),
    };
    format!("#{id}={class}('{id:022}',$,'{name}',$,$,#4,{body},$,$,$,$);\n")
}

pub fn pipe(id: u32, name: &str, items: &str) -> String {
    product(id, "IFCPIPESEGMENT", name, items)
}

fn references(ids: &[u32]) -> String {
    list(ids.iter().map(|id| format!("#{id}")))
}

pub fn whole(id: u32, parts: &[u32]) -> String {
    format!("@IFCRELAGGREGATES('',$,$,$,#{id},({}));\n", references(parts))
}

pub fn port(id: u32, owner: u32, at: Point) -> String {
    let placed = format!("<IFCLOCALPLACEMENT($,{})>", axes(at, Z));
    format!(
        "#{id}=IFCDISTRIBUTIONPORT('',$,$,$,$,{placed},$,$,$,$);\n@IFCRELNESTS('',$,$,$,#{owner},(#{id}));\n"
    )
}

pub fn link(a: u32, b: u32) -> String {
    format!("@IFCRELCONNECTSPORTS('',$,$,$,#{a},#{b},$);\n")
}

pub fn value(name: &str, value: &str) -> String {
    format!("<IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)>")
}

pub fn set(owner: u32, name: &str, properties: &str) -> String {
    format!(
        "@IFCRELDEFINESBYPROPERTIES('',$,$,$,(#{owner}),<IFCPROPERTYSET('',$,'{name}',$,({properties}))>);\n"
    )
}

/// Numbers the records in brackets, and those that start with `@`.
pub fn numbered(records: &str) -> String {
    let (mut open, mut done, mut ids) = (vec![String::new()], String::new(), 500_000..);
    for letter in records.chars() {
        let text = match letter {
            '<' => {
                open.push(String::new());
                continue;
            }
            '>' => {
                let id = ids.next().unwrap();
                done += &format!("#{id}={};\n", open.pop().unwrap());
                format!("#{id}")
            }
            '@' => format!("#{}=", ids.next().unwrap()),
            _ => letter.to_string(),
        };
        *open.last_mut().unwrap() += &text;
    }
    open.concat() + &done
}

/// The project is #1, its context #2, its world's axes #3, and #4 places at the origin.
pub fn file(records: &str) -> String {
    let start = format!(
        "#1=IFCPROJECT('',$,'P',$,$,$,$,(#2),<IFCUNITASSIGNMENT((<IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)>))>);
#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#3,$);
#3=IFCAXIS2PLACEMENT3D(#5,$,$);
#4=IFCLOCALPLACEMENT($,{});
#5=IFCCARTESIANPOINT((0.,0.,0.));\n",
        axes(ORIGIN, Z)
    );
    let data = numbered(&(start + records));
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_NAME('model');\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}
