"""SARIF against the object model that is generated from its schema; JUnit XML; GitHub's workflow commands."""

import json
import re
import shutil
from urllib.parse import unquote
from xml.etree import ElementTree

import attr
import jsonschema
import sarif_om as om
from common import FLAWED, SCHEMAS, TREE, Case, spray

CLASSES = {
    "runs": om.Run,
    "tool": om.Tool,
    "driver": om.ToolComponent,
    "rules": om.ReportingDescriptor,
    "shortDescription": om.MultiformatMessageString,
    "invocations": om.Invocation,
    "toolExecutionNotifications": om.Notification,
    "artifacts": om.Artifact,
    "location": om.ArtifactLocation,
    "results": om.Result,
    "message": om.Message,
    "locations": om.Location,
    "physicalLocation": om.PhysicalLocation,
    "artifactLocation": om.ArtifactLocation,
    "region": om.Region,
    "logicalLocations": om.LogicalLocation,
    "suppressions": om.Suppression,
}


def build(kind, value):
    """Fails on a property that is unknown, or required and absent."""
    if isinstance(value, list):
        return [build(kind, each) for each in value]
    names = {field.metadata["schema_property_name"]: field.name for field in attr.fields(kind)}
    return kind(**{names[key]: build(CLASSES[key], inner) if key in CLASSES else inner for key, inner in value.items()})


class Ci(Case):
    def sarif(self, *arguments, **options):
        log = json.loads(self.firelint("check", *arguments, "--format", "sarif", **options).stdout)
        if SCHEMAS:
            jsonschema.validate(log, json.loads((SCHEMAS / "sarif-2.1.0.json").read_text(encoding="utf-8")))
        [run] = build(om.SarifLog, log).runs
        return run

    def test_sarif_points_at_each_findings_line(self):
        shutil.copytree(FLAWED, self.folder / "机房 #1")
        run, findings = self.sarif("机房 #1"), self.causes("机房 #1")
        self.assertEqual([result.rule_id for result in run.results], [finding["rule"] for finding in findings])
        self.assertLessEqual({result.rule_id for result in run.results}, {rule.id for rule in run.tool.driver.rules})
        for result, finding in zip(run.results, findings):
            place = result.locations[0].physical_location
            self.assertRegex(place.artifact_location.uri, r"^[\w%/.~-]+$")
            self.assertEqual((unquote(place.artifact_location.uri), place.region.start_line), (finding["file"], finding["line"]))

    def test_sarif_with_a_baseline_and_a_waiver(self):
        project = shutil.copytree(FLAWED, self.folder / "project")
        self.firelint("check", project, "--write-baseline", "base.json")
        first = self.causes(project)[0]
        with (project / "firelint.toml").open("a", encoding="utf-8") as design:
            design.write(f'\n[[lint.waiver]]\nrule = "{first["rule"]}"\nelements = ["{first["elements"][0]["guid"]}"]\nreason = "agreed"\n')
        results = self.sarif(project, "--baseline", "base.json").results
        self.assertIn("unchanged", {result.baseline_state for result in results})
        self.assertEqual({result.suppressions[0].justification for result in results if result.suppressions}, {"agreed"})

    def test_an_unreadable_project_fails_in_each_format(self):
        path = self.unreadable()
        self.assertFalse(self.sarif(path, status=[2]).invocations[0].execution_successful)
        self.assertEqual(ElementTree.fromstring(self.firelint("check", path, "--format", "junit", status=[2]).stdout)[0].get("errors"), "1")
        self.assertRegex(self.firelint("check", path, "--format", "github", status=[2]).stdout, "^::error ")

    def test_only_a_rule_that_passed_is_a_passing_junit_case(self):
        project = self.project("no-k", TREE, spray().replace("k_factor = 43", ""))
        rules = self.data("check", project)["rules"]
        for deny, failing in [([], {"fail"}), (["--deny", "unknown"], {"fail", "unknown"})]:
            [suite] = ElementTree.fromstring(self.firelint("check", project, "--format", "junit", *deny).stdout)
            self.assertEqual({case.get("name") for case in suite if len(case) == 0}, {each["rule"] for each in rules if each["verdict"] == "pass"})
            failed = {case.get("name") for case in suite if case.find("failure") is not None}
            self.assertEqual(failed, {each["rule"] for each in rules if each["verdict"] in failing})
            self.assertEqual((int(suite.get("tests")), int(suite.get("failures"))), (len(suite), len(failed)))

    def test_github_has_one_command_a_finding(self):
        output = self.firelint("check", FLAWED, "--format", "github").stdout
        self.assertTrue(all(re.match("::(error|warning|notice) ", line) for line in output.splitlines()))
        found = re.findall(r"^::(\w+) file=[^,]+,line=(\d+),title=([^:]+)::", output, re.MULTILINE)
        self.assertEqual(found, [(each["severity"], str(each["line"]), each["rule"]) for each in self.causes(FLAWED)])
