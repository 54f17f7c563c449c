use super::*;

fn assert_refused(model: impl AsRef<[u8]>, design: &str, cause: &str) {
    let (status, report) = run("check", model, design);
    let message = report["error"]["message"].as_str().unwrap_or_default();
    assert!(status == 2 && message.contains(cause), "{cause}: {status} {message}");
}

fn with_records(model: &str, records: &str) -> String {
    model.replacen("DATA;\n", &format!("DATA;\n{records}\n"), 1)
}

/// The model with one attribute of the element called `name` pointing at #900000, which `records` define.
fn rewired(name: &str, attribute: usize, records: &str) -> String {
    let model = scene::ifc(SCENE);
    let line =
        model.lines().find(|line| line.split(',').nth(2) == Some(&format!("'{name}'"))).unwrap();
    let mut parts: Vec<&str> = line.split(',').collect();
    parts[attribute] = "#900000";
    with_records(&model.replace(line, &parts.join(",")), records)
}

/// The same, for the body: its one item is #900002.
fn with_body(name: &str, records: &str) -> String {
    let shape = "#900000=IFCPRODUCTDEFINITIONSHAPE($,$,(#900001));\n#900001=IFCSHAPEREPRESENTATION($,'Body','Brep',(#900002));";
    let common = "#800000=IFCCARTESIANPOINT((0.,0.,0.));\n#800001=IFCAXIS2PLACEMENT3D(#800000,$,$);\n#800002=IFCDIRECTION((0.,0.,1.));
#800003=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#800000,$,$);\n#800004=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,0.4,0.4);
#800005=IFCEXTRUDEDAREASOLID(#800004,#800001,#800002,0.4);";
    rewired(name, 6, &format!("{shape}\n{common}\n{records}"))
}

/// Mapped items `depth` deep, each holding the next `width` times.
fn mappings(depth: usize, width: usize) -> String {
    let level = |level: usize| {
        let id = 900002 + 3 * level;
        let inner =
            vec![format!("#{}", if level + 1 == depth { 800005 } else { id + 3 }); width].join(",");
        let (map, shape) = (id + 1, id + 2);
        format!(
            "#{id}=IFCMAPPEDITEM(#{map},#800003);\n#{map}=IFCREPRESENTATIONMAP(#800001,#{shape});\n#{shape}=IFCSHAPEREPRESENTATION($,'Body','Brep',({inner}));\n"
        )
    };
    (0..depth).map(level).collect()
}

#[test]
fn a_damaged_file_is_refused_with_its_cause() {
    let model = scene::ifc(SCENE);
    assert_refused("", DESIGN, "model.ifc: the file is empty");
    assert_refused(&model[..model.len() / 2], DESIGN, "truncated");
    assert_refused(&model[..model.rfind("ENDSEC").unwrap()], DESIGN, "truncated");
    assert_refused(
        "version https://git-lfs.github.com/spec/v1\noid sha256:aa\nsize 9\n",
        DESIGN,
        "Git LFS pointer",
    );
    assert_refused([0x89, b'P', b'N', b'G', 0, 0xff, 0xfe], DESIGN, "not an IFC file");
    assert_refused("<?xml version=\"1.0\"?><ifcXML/>", DESIGN, "XML");
    assert_refused(model.replace("'IFC4'", "'AP214'"), DESIGN, "not IFC");
    assert_refused(
        with_records(&model, "#5=IFCCARTESIANPOINT((1.,2.,3.));"),
        DESIGN,
        "duplicate id: #5",
    );
    assert_refused(with_records(&model, "lost text;"), DESIGN, "not a complete STEP record");
    assert_refused(
        with_records(&model, "#900000=IFCMATERIAL('it's');\n#900001=IFCMATERIAL('it's');"),
        DESIGN,
        "not a complete STEP record",
    );
    assert_refused(model.replace(".LENGTHUNIT.", ".LUMINOUSFLUXUNIT."), DESIGN, "length unit");
    assert_refused(
        &zipped("model.ifc", model.as_bytes())[..500],
        DESIGN,
        "zip archive cannot be opened",
    );
}

#[test]
fn what_is_beyond_a_bound_is_refused() {
    let model = scene::ifc(SCENE);
    assert_refused(zipped("model.ifc", &vec![b' '; 64 << 20]), DESIGN, "beyond the limit");
    assert_refused(&model, &"#".repeat(17 << 20), "larger than the limit of 16 MiB");
    let nested = format!(
        "#900000=IFCWALL('0',$,{}{},$,$,$,$,$,$);",
        "(".repeat(100_000),
        ")".repeat(100_000)
    );
    assert_refused(with_records(&model, &nested), DESIGN, "nested too deeply");
    assert_refused(
        &model,
        &format!("a = {}{}", "[".repeat(100_000), "]".repeat(100_000)),
        "not valid TOML",
    );
    let walls: String = (1_000_000..6_000_001).map(|id| format!("#{id}=IFCWALL();")).collect();
    assert_refused(with_records(&model, &walls), DESIGN, "more than 5000000 elements");
}

#[test]
fn a_model_beyond_4_gib_is_refused_unread() {
    let folder = folder("", DESIGN);
    std::fs::File::create(folder.path().join("model.ifc")).unwrap().set_len(1 << 32).unwrap();
    let (status, report) = project(
        firelint().current_dir(&folder).args(["check", "--format", "json"]).output().unwrap(),
    );
    assert_eq!(
        (status, report["error"]["message"].as_str()),
        (2, Some("model.ifc: it is larger than the limit of 4096 MiB"))
    );
}

#[test]
fn an_expression_that_is_too_deep_is_refused_where_it_stands() {
    let deep = 100_000;
    for require in [
        "(".repeat(deep) + "true" + &")".repeat(deep),
        "not ".repeat(deep) + "true",
        "1 + ".repeat(deep) + "1 > 0",
    ] {
        let pack = tempfile::tempdir().unwrap();
        let rule = format!(
            "[[rule]]\nname = 'deep'\nforce = 'shall'\nfor = 'zone'\nmessage.en = 'x'\nrequire = '{require}'"
        );
        std::fs::write(pack.path().join("own.toml"), rule).unwrap();
        let output = firelint().arg("rules").arg("--rules").arg(pack.path()).output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && complaint.contains("own.toml:6"),
            "{}: {complaint}",
            output.status
        );
    }
}

#[test]
fn an_impossible_input_is_refused_on_its_line() {
    let model = scene::ifc(SCENE);
    for (from, to, line) in [
        ("8 %", "100 %", 4),
        ("8 s", "-8 s", 6),
        ("8 s", "0 s", 6),
        ("2 m3", "NaN m3", 7),
        ("2 m3", "1e999 m3", 7),
        ("20 degC", "-300 degC", 5),
    ] {
        assert_refused(&model, &DESIGN.replace(from, to), &format!("firelint.toml:{line}:"));
    }
}

#[test]
fn more_solid_than_room_gives_no_quantity() {
    let (_, sheets) = run("calc", scene::ifc(SCENE), DESIGN.replace("2 m3", "200 m3"));
    assert_eq!(sheets["calculations"][0]["values"].get("design_mass_kg"), Some(&Value::Null));
}

#[test]
fn a_vent_with_a_broken_body_or_placement_is_unknown() {
    let rule = "cecs386-2014/vent-height";
    assert_eq!(verdict(&run("check", scene::ifc(SCENE), DESIGN).1, rule), "pass");
    assert_ne!(
        verdict(&run("check", with_body("XYK", &mappings(3, 2)), DESIGN).1, rule),
        "unknown"
    );
    let chain: String = (900000..901000)
        .map(|id| {
            format!(
                "#{id}=IFCLOCALPLACEMENT({},$);\n",
                if id < 900999 { format!("#{}", id + 1) } else { "$".into() }
            )
        })
        .collect();
    let extruded = |profile: &str| {
        format!("#900002=IFCEXTRUDEDAREASOLID(#900003,#800001,#800002,0.4);\n{profile}")
    };
    let faces = |points: &str, faces: &str| {
        format!(
            "#900002=IFCTRIANGULATEDFACESET(#900003,$,$,({faces}),$);\n#900003=IFCCARTESIANPOINTLIST3D(({points}));"
        )
    };
    let corners = "(0.,0.,0.),(1.,0.,0.),(0.,0.,1.)";
    let cases = [
        ("a placement in a circle", rewired("XYK", 5, "#900000=IFCLOCALPLACEMENT(#900000,$);")),
        ("a long chain of placements", rewired("XYK", 5, &chain)),
        ("a dangling placement", rewired("XYK", 5, "")),
        ("a dangling item", with_body("XYK", "")),
        ("deep mappings", with_body("XYK", &mappings(17, 1))),
        ("a billion mapped items", with_body("XYK", &mappings(9, 10))),
        (
            "a mapping in a circle",
            with_body(
                "XYK",
                "#900002=IFCMAPPEDITEM(#900003,#800003);\n#900003=IFCREPRESENTATIONMAP(#800001,#900001);",
            ),
        ),
        (
            "a boolean in a circle",
            with_body("XYK", "#900002=IFCBOOLEANRESULT(.DIFFERENCE.,#900002,#900002);"),
        ),
        (
            "a profile in a circle",
            with_body(
                "XYK",
                &extruded("#900003=IFCDERIVEDPROFILEDEF(.AREA.,$,#900003,#800003,$);"),
            ),
        ),
        (
            "a curve in a circle",
            with_body(
                "XYK",
                &extruded(
                    "#900003=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#900004);\n#900004=IFCCOMPOSITECURVE((#900005,#900005),.F.);\n#900005=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#900004);",
                ),
            ),
        ),
        ("no depth", with_body("XYK", "#900002=IFCEXTRUDEDAREASOLID(#800004,#800001,#800002,0.);")),
        (
            "no number",
            with_body("XYK", "#900002=IFCEXTRUDEDAREASOLID(#800004,#800001,#800002,NAN);"),
        ),
        (
            "too far",
            with_body("XYK", "#900002=IFCEXTRUDEDAREASOLID(#800004,#800001,#800002,1.E300);"),
        ),
        ("an index out of range", with_body("XYK", &faces(corners, "(1,2,99)"))),
        (
            "one long list of points, read again and again",
            with_body("XYK", &faces(&vec![corners; 40_000].join(","), "(1,2,3)"))
                .replace("(#900002)", &format!("({})", vec!["#900002"; 10_000].join(","))),
        ),
        (
            "a face that is a direction",
            with_body(
                "XYK",
                &format!(
                    "#900002=IFCPOLYGONALFACESET(#900003,$,(#900004),$);\n#900003=IFCCARTESIANPOINTLIST3D(({corners}));\n#900004=IFCDIRECTION((1.,2.,3.));"
                ),
            ),
        ),
        (
            "too many triangles",
            with_body("XYK", &faces(corners, &vec!["(1,2,3)"; 2_000_001].join(","))),
        ),
    ];
    for (fault, model) in cases {
        assert_eq!(verdict(&run("check", model, DESIGN).1, rule), "unknown", "{fault}");
    }
}

#[test]
fn a_room_drawn_in_the_wrong_unit_is_still_judged() {
    let model = scene::ifc(&SCENE.replace("8,6,4", "80000,60000,40000\nwalls 机房\nslabs 机房"));
    assert_eq!(verdict(&run("check", model, DESIGN).1, "cecs386-2014/vent-height"), "fail");
}

#[test]
fn a_pipe_of_no_length_is_a_finding_and_stops_the_network_passing() {
    let body = "#900002=IFCEXTRUDEDAREASOLID(#900003,#800001,#800002,0.);\n#900003=IFCCIRCLEPROFILEDEF(.AREA.,$,$,0.03);";
    let model = with_body("main", body);
    let unported: String = model
        .lines()
        .filter(|line| !line.contains("=IFCRELNESTS(") && !line.contains("=IFCRELCONNECTSPORT"))
        .collect();
    let (status, report) = run("check", unported, DESIGN);
    assert_eq!(
        (status, verdict(&report, "model/pipe-size"), verdict(&report, "cecs386-2014/no-cross")),
        (1, "fail", "unknown")
    );
}
