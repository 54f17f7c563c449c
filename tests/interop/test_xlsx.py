"""Workbooks as openpyxl reads them, and CSV."""

import csv
import hashlib

import openpyxl
from common import FLAWED, TREE, Case, spray


def records(sheet):
    headings, *rows = sheet.iter_rows(min_row=2, values_only=True)
    return [dict(zip(headings, row)) for row in rows]


def text(sheet):
    return "\n".join(str(value) for row in sheet.values for value in row)


class Xlsx(Case):
    def book(self, *arguments, **options):
        return openpyxl.load_workbook(self.written("out.xlsx", *arguments, "--format", "xlsx", **options))

    def test_the_comment_list_ledger_and_cover(self):
        book, report = self.book("check", FLAWED, lang="zh"), self.data("check", FLAWED, lang="zh")
        findings, comments = self.causes(FLAWED, lang="zh"), records(book["审查意见单"])
        self.assertEqual(len(comments), len(findings))
        for row, finding in zip(comments, findings):
            self.assertIn(finding["message"], row["问题"])
            self.assertIn(finding["elements"][0]["guid"], row["GlobalId"])
            self.assertFalse(row["设计单位回复"])
        self.assertEqual([row["规则"] for row in records(book["逐条结论"])], [rule["rule"] for rule in report["rules"]])
        for wanted in [hashlib.sha256((FLAWED / "model.ifc").read_bytes()).hexdigest(), report["firelint_version"], "CECS 386:2014"]:
            self.assertIn(wanted, text(book["封面"]))
        for sheet in book.worksheets[1:]:
            self.assertEqual((sheet.freeze_panes, sheet.page_setup.paperSize, sheet.print_title_rows), ("A3", 9, "$2:$2"))

    def test_numbers_are_numbers_under_their_own_units(self):
        water = self.project("water", TREE, spray())
        rows = {(row["Project"], row["GlobalId"]): row for row in records(self.book("calc", FLAWED, water)["Nozzles"])}
        for project, heading, key in [(FLAWED, "Flow kg/s", "flow_kg_s"), (water, "Flow L/min", "flow_l_min")]:
            data = self.data("calc", project)
            nozzles = [nozzle for each in data["calculations"] for nozzle in each["nozzles"] if key in nozzle]
            self.assertTrue(nozzles)
            for nozzle in nozzles:
                self.assertAlmostEqual(rows[data["path"], nozzle["guid"]][heading], nozzle[key])

    def test_a_batch_owns_up_to_what_it_did_not_check(self):
        paths = FLAWED, self.unreadable(), self.unchecked()
        book = self.book("check", *paths, status=[2])
        self.assertCountEqual([row["Result"] for row in records(book["Summary"])], ["fails", "unreadable", "not checked"])
        self.assertLessEqual({"unreadable", "not checked"}, {row["Status"] for row in records(book["Comments"])})
        cover = text(self.book("calc", *paths, status=[2])["Cover"])
        self.assertIn("Could not be read", cover)
        self.assertIn("Nothing was calculated", cover)

    def test_missing_inputs_and_overrides(self):
        design = spray().replace("k_factor = 43", "") + '[product.IfcPipeSegment]\ninner_diameter = "20 mm"\n'
        book = self.book("check", "--review", self.project("submitted", TREE, design))
        self.assertIn("k_factor", [row["Key"] for row in records(book["Missing inputs"])])
        self.assertIn("inner_diameter", [row["Key"] for row in records(book["Overrides"])])

    def test_names_are_text_of_a_length_that_excel_takes(self):
        names = ["=1+1", "<r><t>&</r>", "_x000A_", "长" * 40000]
        scene = TREE.replace("y+0.3 cap", " ".join(f'y+1 [ dn25 z-0.3 nozzle:"{name}" ]' for name in ["A", *names[1:]]) + " y+0.3 cap")
        project = self.project("names", scene, spray())
        model = project / "model.ifc"
        model.write_text(model.read_text().replace("'A'", "'=1+1'"))
        book = self.book("check", project)
        shown = [row["Nozzle"].strip() for row in records(book["Nozzles"])]
        self.assertLessEqual(set(names[:3]), set(shown))
        cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
        self.assertLessEqual({cell.data_type for cell in cells}, {"s", "n"})
        self.assertLessEqual(max(len(str(cell.value)) for cell in cells), 32767)

    def test_the_refill_table(self):
        rows = records(self.book("calc", "--table").active)
        self.assertEqual(len(rows), 49)
        self.assertTrue(all(isinstance(value, (int, float)) for row in rows for value in row.values()))

    def test_csv_says_that_it_is_utf_8(self):
        path = self.written("out.csv", "check", FLAWED, self.unchecked(), "--format", "csv", lang="zh")
        self.assertTrue(path.read_bytes().startswith(b"\xef\xbb\xbf"))
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        self.assertCountEqual([row["规则"] for row in rows], [finding["rule"] for finding in self.causes(FLAWED)] + [""])
