"""Runs firelint on projects made from scenes."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"
FLAWED = FIXTURES / "data-centre-flawed"
SCHEMAS = Path(os.environ["SCHEMAS"]) if "SCHEMAS" in os.environ else None

TREE = """
system 水喷雾灭火系统
box 油槽 2,0,0 8,6,1
path -6,0,0 valve:进水阀 dn100 x+2 valve:雨淋阀 x+2 z+3 x+3 dn80 3*( y+1.5 [ dn32 3*( x+2 [ dn25 z-0.3 nozzle ] ) x+0.3 cap ] ) y+0.3 cap
"""

SPRAY = """
[system."水喷雾灭火系统"]
standard = "gb50219-{edition}"
source = "进水阀"
safety_factor = 1.05
{extra}

[object."油槽"]
system = "水喷雾灭火系统"
hazard = "liquid-flash-60-120"

[product.IfcFireSuppressionTerminal]
k_factor = 43
spray_angle = "120 deg"
effective_range = "3 m"

[product."雨淋阀"]
equivalent_length = "0 m"
{valve}
"""


def spray(edition=2014, extra='inlet_pressure = "0.7 MPa"'):
    return SPRAY.format(edition=edition, extra=extra, valve="resistance = 0.000115" if edition == 1995 else "")


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def project(self, name, scene, design=""):
        path = self.folder / name
        path.mkdir(parents=True)
        (path / "model.scene").write_text(scene, encoding="utf-8")
        with (path / "model.ifc").open("wb") as model:
            subprocess.run([os.environ["SCENE"], path / "model.scene"], stdout=model, check=True)
        (path / "firelint.toml").write_text(design, encoding="utf-8")
        return path

    def unreadable(self):
        path = self.folder / "broken.ifc"
        path.write_text("not a model")
        return path

    def unchecked(self):
        return self.project("no-piping", "room 办公室 0,0,0 4,4,3")

    def firelint(self, *arguments, status=(0, 1), lang="en", cwd=None):
        command = [os.environ["FIRELINT"], *arguments, "--lang", lang]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd or self.folder, check=False)
        self.assertIn(done.returncode, status, done.stderr)
        return done

    def written(self, name, *arguments, **options):
        self.firelint(*arguments, "--output", self.folder / name, **options)
        return self.folder / name

    def data(self, command, path, **options):
        return json.loads(self.firelint(command, path, "--format", "json", **options).stdout)["projects"][0]

    def causes(self, path, **options):
        findings = [finding for finding in self.data("check", path, **options)["findings"] if "caused_by" not in finding]
        self.assertTrue(findings)
        return findings
