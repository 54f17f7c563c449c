"""The information requirements in IfcTester, and the design file's JSON Schema."""

import json
import tomllib

import ifcopenshell
import jsonschema
from common import FIXTURES, Case, spray
from ifctester import ids

COMPLETE = """
default pipe material=镀锌钢管
room 油库 0,-2,0 8,2,4
walls 油库
door M1 油库 4,-2,0 Pset_DoorCommon.FireRating="1 h" Pset_DoorCommon.SelfClosing=true
box 油槽 3,-1,0 5,1,1 FireLint.hazard=liquid-flash-60-120
system 水喷雾灭火系统
path -6,0,0 valve:闸阀 dn50 x+2 valve:雨淋阀 x+2:P z+3 x+6 z-0.3 nozzle:水雾喷头
set 水雾喷头 FireLint.k_factor=43 FireLint.spray_angle=120 FireLint.effective_range=3m
set 雨淋阀 FireLint.resistance=0.000115
set 水喷雾灭火系统 FireLint.standard=gb50219-1995 FireLint.source=闸阀 FireLint.earthed=true
"""


class Ids(Case):
    def failures(self, name, scene, lang="en"):
        requirements = ids.open(self.written(f"{name}.ids", "ids", lang=lang), validate=True)
        model = ifcopenshell.open(self.project(name, scene) / "model.ifc")
        requirements.validate(model)
        failed = (each for each in requirements.specifications if not each.status)
        return {each.name.split()[0]: sorted(entity.Name for entity in each.failed_entities) for each in failed}

    def test_a_model_that_meets_it_is_calculated_with_no_design_file(self):
        for lang in ["en", "zh"]:
            self.assertEqual(self.failures(lang, COMPLETE, lang), {})
        (self.folder / "en/firelint.toml").unlink()
        [calculation] = self.data("calc", self.folder / "en/model.ifc")["calculations"]
        self.assertAlmostEqual(calculation["nozzles"][0]["pressure_mpa"], 0.35, places=4)

    def test_each_omission_is_found(self):
        cases = [
            (COMPLETE.replace("FireLint.k_factor=43", ""), {"Spray": ["水雾喷头"]}),
            (COMPLETE.replace("雨淋阀", "V2"), {"Valves": ["V2"]}),
            (COMPLETE + "set P sized=no", {"Pipes": ["P"]}),
            (COMPLETE + "set P body=no", {"Piping": ["P"]}),
            (COMPLETE.replace("Pset_DoorCommon.SelfClosing=true", ""), {"Doors": ["M1"]}),
            (COMPLETE.replace("liquid-flash-60-120", "oily"), {"Design": ["油槽"]}),
            ("room 办公室 0,0,0 4,4,3", {"Systems": []}),
        ]
        for number, (scene, expected) in enumerate(cases):
            with self.subTest(expected):
                self.assertEqual(self.failures(str(number), scene), expected)


class DesignSchema(Case):
    def setUp(self):
        super().setUp()
        schema = json.loads(self.firelint("schema").stdout)
        validator = jsonschema.validators.validator_for(schema)
        validator.check_schema(schema)
        self.validator = validator(schema)

    def test_the_samples_are_valid(self):
        designs = [path.read_text(encoding="utf-8") for path in FIXTURES.glob("*/firelint.toml")]
        self.assertTrue(designs)
        for design in [*designs, spray(1995), spray(2014)]:
            self.validator.validate(json.loads(json.dumps(tomllib.loads(design), default=str)))

    def test_mistakes_are_not(self):
        for design in ["[zones.A]", '[zone.A]\ndischarge_tim = "8 s"', "[zone.A]\ndischarge_time = true", "[product.A]\nscreen = 3"]:
            self.assertFalse(self.validator.is_valid(tomllib.loads(design)), design)
