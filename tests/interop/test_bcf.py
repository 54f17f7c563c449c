"""BCF archives, as bcf-client reads them."""

import io
import math
import shutil
import zipfile

import bcf.bcfxml
import numpy
import xmlschema
from common import FLAWED, SCHEMAS, TREE, Case, spray
from PIL import Image

XSDS = {"bcf.version": "version", "extensions.xml": "extensions", "markup.bcf": "markup", "viewpoint.bcfv": "visinfo"}


def vector(point):
    return numpy.array([point.x, point.y, point.z])


class Bcf(Case):
    def topics(self, *paths, version="2.1", **options):
        name = f"{len(list(self.folder.iterdir()))}.bcf"
        path = self.written(name, "check", *paths, "--format", "bcf", "--bcf-version", version, **options)
        if SCHEMAS:
            with zipfile.ZipFile(path) as archive:
                for file, xsd in XSDS.items():
                    for member in (member for member in archive.namelist() if member.endswith(file)):
                        xmlschema.validate(archive.read(member).decode(), SCHEMAS / f"bcf-{version}" / f"{xsd}.xsd")
        loaded = bcf.bcfxml.load(path)
        self.addCleanup(loaded.close)
        self.assertEqual(loaded.version.version_id, version)
        return sorted(loaded.topics.values(), key=lambda handler: handler.topic.index)

    def test_a_topic_for_each_finding_with_its_elements_selected(self):
        for version, lang in [("2.1", "zh"), ("3.0", "en")]:
            findings, topics = self.causes(FLAWED, lang=lang), self.topics(FLAWED, version=version, lang=lang)
            self.assertEqual([handler.topic.title for handler in topics], [finding["message"] for finding in findings])
            for finding, handler in zip(findings, topics):
                selection = handler.viewpoints["viewpoint.bcfv"].visualization_info.components.selection.component
                self.assertEqual({each.ifc_guid for each in selection}, {each["guid"] for each in finding["elements"]})
                self.assertIn(finding["help"], handler.topic.description)

    def test_the_snapshot_shows_the_elements_where_the_camera_sees_them(self):
        scene = "file offset=500000,3000000,40 rotate=30\n" + TREE + "remove 雨淋阀\n"
        checked = 0
        for project in [FLAWED, self.project("far", scene, spray())]:
            for finding, handler in zip(self.causes(project), self.topics(project)):
                view = handler.viewpoints["viewpoint.bcfv"]
                camera = view.visualization_info.perspective_camera
                pixels = numpy.asarray(Image.open(io.BytesIO(view.snapshot)).convert("RGB")).astype(int)
                height, width, _ = pixels.shape
                red = (pixels[..., 0] > 120) & (pixels[..., 1] < 60)
                self.assertEqual(red.any(), bool(finding["elements"]), finding["message"])
                forward, up = vector(camera.camera_direction), vector(camera.camera_up_vector)
                scale = height / 2 / math.tan(math.radians(camera.field_of_view / 2))
                for element in (each for each in finding["elements"] if each["kind"] in ("pipe", "tee", "cross", "nozzle", "vent")):
                    offset = numpy.array(element["position_m"]) - vector(camera.camera_view_point)
                    column = int(width / 2 + scale * (offset @ numpy.cross(forward, up)) / (offset @ forward))
                    row = int(height / 2 - scale * (offset @ up) / (offset @ forward))
                    self.assertTrue(red[row - 3 : row + 4, column - 3 : column + 4].any(), finding["message"])
                    checked += 1
        self.assertGreater(checked, 2)

    def test_ids_outlast_a_re_export_and_differ_between_projects(self):
        def ids(*paths, **options):
            return [handler.topic.guid for handler in self.topics(*paths, **options)]

        first = self.project("first/plant", TREE, spray())
        again = self.project("again/plant", "file order=reversed unit=mm\n" + TREE, spray())
        other = shutil.copytree(first, self.folder / "other")
        own = ids(first)
        self.assertTrue(own)
        self.assertCountEqual(ids(".", cwd=again, lang="zh"), own)
        self.assertFalse(set(own) & set(ids(other)))
        self.assertEqual(len(set(ids(first, again, other))), 3 * len(own))

    def test_an_unread_or_unchecked_project_has_a_topic(self):
        paths = self.unreadable(), self.unchecked()
        for version in ["2.1", "3.0"]:
            titles = [handler.topic.title.split(": ")[-1] for handler in self.topics(*paths, version=version, status=[2])]
            self.assertCountEqual(titles, ["unreadable", "not checked"])

    def test_a_project_with_nothing_but_undecided_rules_has_a_topic(self):
        project = self.project("no-k", TREE, spray().replace("k_factor = 43", ""))
        undecided = [rule["rule"] for rule in self.data("check", project)["rules"] if "k_factor" in rule["missing"]]
        [handler] = self.topics(project, "--select", ",".join(undecided))
        self.assertIn("incomplete", handler.topic.title)
        self.assertIn("k_factor", handler.topic.description)
