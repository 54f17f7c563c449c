"""EPANET 2.2, as wntr ships it, solves the exported file as it stands."""

import contextlib
import sys

import wntr
from common import FLAWED, TREE, Case, spray
from wntr.epanet.toolkit import ENepanet
from wntr.epanet.util import EN

FEED = """
system 水喷雾灭火系统
box 油槽 2,0,0 8,6,1
path -6,0,0 valve:进水阀 dn100 x+2 valve:雨淋阀 x+2 z+3 x+3 @A
"""
DROP = "[ dn25 z-0.3 nozzle ]"
RING = FEED + f"path @A dn50 3*( x+2 {DROP} ) x+2 2*( y+2 {DROP} ) y+2 dn40 3*( x-2 {DROP} ) x-2 >A"
GRID = FEED + """
path @A dn65 y+1.5 y+1.5 y+1.5 y+1.5
path 9,0,3 dn40 y+1.5 y+1.5 y+1.5 y+1.5
""" + "".join(f"path 1,{y},3 dn32 3*( x+2 {DROP} ) x+2\n" for y in (0, 1.5, 3, 4.5, 6))

REFILL = """
system 消防水池补水
path 0,0,-1 valve:进水阀 dn100 x+3 meter:水表 x+120 z+5 x+2
"""
REFILL_DESIGN = """
[system."消防水池补水"]
standard = "tank-refill"
source = "进水阀"
supply_pressure = "150 kPa"
hazen_williams_c = 100
safety_factor = 0.85

[product."水表"]
overload_flow = "120 m3/h"
"""


class Epanet(Case):
    @contextlib.contextmanager
    def solved(self, path):
        with contextlib.chdir(self.folder):
            epanet = ENepanet()
            epanet.ENopen(str(path), "report.txt", "results.bin")
            try:
                epanet.ENopenH()
                epanet.ENinitH(0)
                epanet.ENrunH()
                yield epanet
            finally:
                epanet.ENclose()

    def export(self, project, *arguments, **options):
        return self.written("network.inp", "graph", project, "--format", "epanet", *arguments, **options)

    def agree(self, path, calculation, label):
        worst = 0
        with self.solved(path) as epanet:
            for nozzle in calculation["nozzles"]:
                node = epanet.ENgetnodeindex(nozzle["guid"])
                pressure, flow = epanet.ENgetnodevalue(node, EN.PRESSURE) / 100, epanet.ENgetnodevalue(node, EN.DEMAND) * 60
                self.assertAlmostEqual(pressure, nozzle["pressure_mpa"], delta=0.005 * nozzle["pressure_mpa"] + 1e-6)
                self.assertAlmostEqual(flow, nozzle["flow_l_min"], delta=0.005 * nozzle["flow_l_min"] + 0.01)
                worst = max(worst, abs(pressure - nozzle["pressure_mpa"]) / (nozzle["pressure_mpa"] or 1))
        print(f"\n    {label}: {len(calculation['nozzles'])} nozzles, within {worst:.4%}", end=" ", file=sys.stderr)

    def compare(self, label, scene, design, nozzles, loops=0, lang="en"):
        project = self.project(label, scene, design)
        [calculation] = self.data("calc", project)["calculations"]
        self.assertEqual(len(calculation["nozzles"]), nozzles)
        path = self.export(project, lang=lang)
        self.agree(path, calculation, label)
        model = wntr.network.WaterNetworkModel(str(path))
        self.assertEqual(model.num_links - model.num_nodes + 1, loops)
        self.assertLessEqual(max(map(len, path.read_bytes().splitlines())), 255)
        return model, calculation

    def test_trees_rings_and_grids_in_both_editions(self):
        for name, scene, nozzles, loops in [("tree", TREE, 9, 0), ("ring", RING, 8, 1), ("grid", GRID, 15, 4)]:
            for edition, lang in [(1995, "en"), (2014, "zh")]:
                with self.subTest(name=name, edition=edition):
                    self.compare(f"{name} {edition}", scene, spray(edition), nozzles, loops, lang)

    def test_local_losses_as_a_percentage_and_no_declared_pressure(self):
        self.compare("percentage", RING, spray(1995, 'local_loss = "25 %"'), 8, 1)

    def test_stainless_pipe_among_steel(self):
        scene = GRID.replace(" dn32 ", " dn32 material=不锈钢 ")
        model, _ = self.compare("stainless", scene, spray(), 15, 4)
        self.assertEqual(model.options.hydraulic.headloss, "H-W")
        self.assertTrue(any(abs(pipe.roughness - 130) < 2 for _, pipe in model.pipes()))

    def test_a_reducing_valve(self):
        design = spray() + '[product."减压阀"]\noutlet_pressure = "0.5 MPa"\nequivalent_length = "5 m"\n'
        model, _ = self.compare("reduced", TREE.replace("z+3", "z+1 valve:减压阀 z+2"), design, 9)
        self.assertEqual(sorted(valve.valve_type for _, valve in model.valves()), ["PBV", "PRV"])

    def test_a_nozzle_above_the_supplys_head_draws_nothing_in(self):
        scene = TREE.replace("y+0.3 cap", "y+0.3 dn25 z+80 nozzle")
        _, calculation = self.compare("starved", scene, spray(), 10)
        self.assertEqual(min(nozzle["flow_l_min"] for nozzle in calculation["nozzles"]), 0)

    def test_a_steel_network_still_agrees_at_another_pressure(self):
        path = self.export(self.project("high", TREE, spray(1995)))
        lines = path.read_text(encoding="utf-8").split("\n")
        [head] = [number for number, line in enumerate(lines) if line.split() == ["SOURCE", "70.0000"]]
        lines[head] = "SOURCE 20"
        path.write_text("\n".join(lines), encoding="utf-8")
        low = self.project("low", TREE, spray(1995, 'inlet_pressure = "0.2 MPa"'))
        self.agree(path, self.data("calc", low)["calculations"][0], "moved to 0.2 MPa")

    def test_the_governing_subject_unless_another_is_named(self):
        scene = """
            system 水喷雾灭火系统
            box 油槽 3,-1,0 5,1,1
            box 远处油槽 43,9,0 45,11,1
            path -6,0,0 valve:进水阀 dn50 x+2 @T x+2 valve:雨淋阀 x+2 z+3 x+4 z-0.3 nozzle
            path @T dn50 y+10 x+2 valve:雨淋阀2 x+2 z+3 x+44 z-0.3 nozzle
        """
        design = spray().replace('[product."雨淋阀"]', '[product."雨淋阀*"]') + '[object."远处油槽"]\nhazard = "liquid-flash-60-120"\n'
        project = self.project("two", scene, design)
        calculations = {each["subject"]: each for each in self.data("calc", project)["calculations"]}
        self.agree(self.export(project), calculations["远处油槽"], "governing")
        self.agree(self.export(project, "--subject", "油槽"), calculations["油槽"], "named")
        self.assertIn("远处油槽", self.firelint("graph", project, "--format", "epanet", "--subject", "x", status=[2]).stderr)

    def test_refill_flows_as_formula_6_says(self):
        project = self.project("refill", REFILL, REFILL_DESIGN)
        expected = self.data("calc", project)["calculations"][0]["values"]["exact_refill_flow_m3_h"]
        with self.solved(self.export(project)) as epanet:
            flow = epanet.ENgetlinkvalue(epanet.ENgetlinkindex("SOURCE"), EN.FLOW) * 3.6
        self.assertAlmostEqual(flow / expected, 1, delta=0.005)

    def test_what_cannot_be_exported_says_why(self):
        self.assertIn("only water", self.firelint("graph", FLAWED, "--format", "epanet", status=[2]).stderr)
        project = self.project("no-k", TREE, spray().replace("k_factor = 43", ""))
        self.assertIn("k_factor", self.firelint("graph", project, "--format", "epanet", status=[2]).stderr)
