import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { test } from "node:test";
import { centre, openFinding, picture, printed, seen, settled, withPage } from "./browser.js";
import { check, ifc, json, LARGE, project, SPRAY_DESIGN, stepText, WORKSHOP, WORKSHOP_DESIGN } from "./projects.js";

const model = ifc(WORKSHOP);
const workshop = project("workshop", { "model.ifc": model, "firelint.toml": WORKSHOP_DESIGN });
const broken = project("broken", { "model.ifc": model.slice(0, 2000) });
const empty = project("empty #1", { "model.ifc": ifc("room OFFICE 0,0,0 4,3,3") });
const [english, chinese, data] = [check("en.html", workshop), check("zh.html", workshop, "--lang", "zh"), json(workshop)];
const causes = data.findings.filter((finding) => !finding.caused_by);
const stub = causes.find((finding) => finding.elements[0]?.name === "STUB");
const text = async (page, selector) => (await seen(page, selector)).join("\n");
const tab = (page, id) => page.click(`[aria-controls=${id}]`);

test("the model is drawn, and orbits, zooms and fits", () =>
  withPage(english, async (page) => {
    const [home, [x, y]] = [await picture(page), await centre(page)];
    assert.ok(home.drawn > 5000, `${home.drawn} pixels`);
    await page.mouse.move(x, y);
    await page.mouse.wheel({ deltaY: 600 });
    await page.waitForFunction(() => new Promise((done) => setTimeout(done, 300, true)));
    const far = await picture(page);
    assert.ok(far.drawn < home.drawn / 2);
    await page.mouse.down();
    await page.mouse.move(x + 90, y + 20);
    await page.mouse.up();
    assert.notEqual((await picture(page)).digest, far.digest);
    assert.deepEqual(await seen(page, "#inspector"), []);
    await page.click("[name=home]");
    assert.ok(Math.abs((await picture(page)).drawn - home.drawn) < home.drawn / 100);
  }));

test("a finding flies to its element, and a click on that tells its facts and their origins", () =>
  withPage(english, async (page) => {
    await page.mouse.click(...(await centre(page)));
    assert.notEqual(await text(page, "#inspector h3"), "STUB");
    await openFinding(page, stub.elements[0].guid);
    assert.ok((await picture(page)).purple > 200);
    await page.mouse.click(...(await centre(page)));
    const card = await text(page, "#inspector");
    assert.equal(await text(page, "#inspector h3"), "STUB");
    assert.match(card, /Length\s+1 m\s+measured in the model/);
    assert.match(card, /DN50/);
    assert.ok(card.includes(stub.elements[0].guid) && card.includes(`model.ifc:${stub.elements[0].line}`));
  }));

test("each storey has a plan, and a finding on another storey changes to that one", () =>
  withPage(english, async (page) => {
    await page.select("[name=view]", "plan 2F");
    assert.equal((await picture(page)).red, 0);
    await page.mouse.click(...(await centre(page)));
    assert.match(await text(page, "#inspector"), /OFFICE[^]*Volume\s+36 m³/);
    await openFinding(page, stub.elements[0].guid);
    assert.equal(await page.$eval("[name=view]", (list) => list.value), "plan 1F");
    await page.mouse.click(...(await centre(page)));
    assert.equal(await text(page, "#inspector h3"), "STUB");
  }));

test("findings and the ledger can be filtered", () =>
  withPage(english, async (page) => {
    const count = async () => (await seen(page, ".finding")).length;
    assert.ok(causes.length > 2);
    assert.equal(await count(), causes.length);
    await page.click("#finding-filters [name=error]");
    assert.equal(await count(), data.summary.warnings);
    await page.click("#finding-filters [name=error]");
    await page.select("#finding-filters [name=rule]", stub.rule);
    assert.equal(await count(), causes.filter((finding) => finding.rule === stub.rule).length);
    await page.type("#finding-filters [name=words]", "zq");
    assert.equal(await count(), 0);
    assert.match(await text(page, "#no-match"), /No finding matches/);
    await tab(page, "ledger");
    assert.equal((await seen(page, "#ledger tbody tr")).length, data.rules.length);
    await page.click("#ledger-filters [name=pass]");
    assert.equal((await seen(page, "#ledger tbody tr")).length, data.rules.length - data.summary.passed);
    await tab(page, "manual");
    assert.equal((await seen(page, "#manual tbody tr")).length, data.summary.manual);
    await tab(page, "missing");
    assert.equal((await seen(page, "#missing tbody tr")).length, data.missing_inputs.length);
  }));

test("pipes are coloured by pressure and velocity, and cones and patches can be shown", () =>
  withPage(english, async (page) => {
    const plain = await picture(page);
    await page.click("[name=cones]");
    assert.notEqual((await picture(page)).digest, plain.digest);
    await page.click("[name=cones]");
    await page.click("[name=patches]");
    const bare = await picture(page);
    assert.ok(plain.red > bare.red + 300, `${plain.red} red pixels with patches, ${bare.red} without`);
    const digests = new Set([bare.digest]);
    for (const [mode, legend] of [["pressure", /Pressure, MPa\s+0\.\d+\s+0\.\d+/], ["velocity", /Velocity, m\/s\s+[\d.]+\s+[\d.]+/], ["system", /水喷雾灭火系统/]]) {
      await page.select("[name=colour]", mode);
      const { digest, red } = await picture(page);
      assert.equal(red, 0);
      assert.match(await text(page, "#legend"), legend);
      digests.add(digest);
    }
    assert.equal(digests.size, 4);
  }));

test("the calculation sheet has a profile that falls along a level pipe, and rows that lead to the model", () =>
  withPage(english, async (page) => {
    await tab(page, "calculations");
    const legs = await page.$$eval(".profile .leg", (paths) => paths.map((path) => path.getAttribute("d").match(/[\d.]+/g).map(Number)));
    const [x0, y0, x1, y1] = legs.reduce((a, b) => (a[2] - a[0] > b[2] - b[0] ? a : b));
    assert.ok(x1 > x0 && y1 > y0);
    await page.click(".calculation .scroll:last-of-type tr[data-element]");
    assert.match(await text(page, "#inspector"), /N[12][^]*Pressure\s+0\.\d+ MPa\s+calculated for BATH[^]*55\s+\S*firelint\.toml:\d+/);
  }));

test("it prints whole on A4, whatever is filtered, with figures, digests and a signature block", () =>
  withPage(chinese, async (page) => {
    await page.type("#finding-filters [name=words]", "zq");
    const { info, text, images } = await printed(page, "zh.pdf");
    const solid = text.replace(/\s/g, "");
    assert.match(info, /Page size:.*\(A4\)/);
    assert.ok(images.match(/ image /g).length >= 2);
    const digest = createHash("sha256").update(model).digest("hex");
    const wanted = ["审查报告", "审查人", "审查机构（盖章）", "设计单位回复", "逐条结论", "计算书", "GB50219", "第1页", digest, `firelint${data.firelint_version}`];
    for (const words of [...wanted, ...causes.map((finding) => finding.rule)]) assert.ok(solid.includes(words), words);
    assert.ok(!solid.includes("按种类着色"));
  }));

test("each language stands alone", async () => {
  const words = (page) => page.evaluate(() => {
    document.querySelectorAll("script, code, p.rule").forEach((node) => node.remove());
    return document.body.textContent + Object.values(document.querySelector("#words").dataset).join(" ");
  });
  await withPage(english, async (page) => assert.deepEqual((await words(page)).replace(/水喷雾灭火系统|雨淋阀/g, "").match(/\p{Script=Han}+/gu), null));
  await withPage(chinese, async (page) => assert.deepEqual((await words(page)).replace(/firelint init/g, "").match(/\b[A-Za-z][a-z]+ [a-z]{2,}\b/g), null));
});

test("waived and baseline findings are shown as such", async () => {
  const waiver = `\n[[lint.waiver]]\nrule = "${stub.rule}"\nelements = ["STUB"]\nreason = "kept for a later phase"\n`;
  const waived = project("waived", { "model.ifc": model, "firelint.toml": WORKSHOP_DESIGN + waiver });
  check("last.json", waived, "--write-baseline", "baseline.json");
  await withPage(check("waived.html", waived, "--baseline", "baseline.json"), async (page) => {
    assert.match(await text(page, "#findings"), /Against the baseline: 0 new/);
    assert.ok((await seen(page, ".finding.baseline")).length > 0);
    assert.deepEqual(await seen(page, "#outcome .pass"), []);
    await page.click(".finding.waived .summary");
    assert.match(await text(page, ".finding.waived"), /kept for a later phase/);
  });
});

test("names from a model stay text", async () => {
  const markup = `</script><img src=x onerror=alert(1)><!--"'&amp;{{7*7}}\${1}`;
  const hostile = stepText(`${markup}\u0001\u001b[31m\u202e`);
  const named = model.replace(/'(STUB|WORKSHOP|BATH|N1|1F)'/g, (_, name) => `'${name}${hostile}'`);
  const file = `<img src=x onerror=alert(2)>"'\u0007.ifc`;
  const design = `[project]\nname = ${JSON.stringify(`</title>${markup}`)}\n${WORKSHOP_DESIGN}`;
  const folder = project(`<b>"'&`, { [file]: named, "firelint.toml": design });
  const isText = async (page) => {
    assert.equal(await page.$("img, body b:not(.scale b)"), null);
    assert.doesNotMatch(await page.$eval("body", (body) => body.textContent), /(?![\n\t])\p{Cc}|\u202e/u);
  };
  await withPage(check("hostile.html", folder), async (page) => {
    assert.ok((await page.title()).includes(markup));
    await openFinding(page, stub.elements[0].guid);
    await page.mouse.click(...(await centre(page)));
    const card = await text(page, "#inspector");
    assert.ok(card.includes(`STUB${markup}`) && card.includes(`1F${markup}`) && card.includes("onerror=alert(2)>"), card);
    assert.ok((await text(page, ".finding.open")).includes(`WORKSHOP${markup}`));
    await isText(page);
  });
  await withPage(check("hostile-index.html", folder, empty), async (page) => {
    assert.ok((await text(page, "td a")).includes(markup));
    await isText(page);
  });
});

test("a batch's index links to each page, and what was not checked says so", () =>
  withPage(check("batch #1.html", workshop, broken, empty), async (page) => {
    assert.deepEqual((await seen(page, "td .badge")).sort(), ["fails", "not checked", "unreadable"]);
    const rows = await page.$$eval("tbody tr", (all) => all.map((row) => [row.querySelector(".badge").textContent, row.querySelector("a").href]));
    const says = { fails: /\d+ errors?, /, "not checked": /Nothing was checked[^]*no evidence/, unreadable: /could not be read, so nothing was checked/ };
    for (const [result, link] of rows) {
      await page.goto(link);
      assert.match(await text(page, "body"), says[result]);
      assert.deepEqual(await seen(page, "#outcome .pass"), []);
    }
  }));

test("without WebGL the rest still works", () =>
  withPage(english, async (page) => {
    assert.match(await text(page, "#no-webgl"), /WebGL/);
    assert.deepEqual(await seen(page, "#stage"), []);
    await openFinding(page, stub.elements[0].guid);
    await page.click(".finding.open [data-element]");
    assert.equal(await text(page, "#inspector h3"), "STUB");
  }, (page) => page.evaluateOnNewDocument(() => (HTMLCanvasElement.prototype.getContext = () => null))));

test("without scripts it is one long page", () =>
  withPage(english, async (page) => {
    assert.equal((await seen(page, ".finding .detail")).length, causes.length);
    assert.equal((await seen(page, "section h2")).length, 6);
  }, (page) => page.setJavaScriptEnabled(false)));

test("20,000 elements stay usable", async (context) => {
  const design = SPRAY_DESIGN.replace('"N*"', "IfcFireSuppressionTerminal");
  const path = check("large.html", project("large", { "model.ifc": ifc(LARGE), "firelint.toml": design }));
  const start = performance.now();
  await withPage(path, async (page) => {
    await settled(page);
    context.diagnostic(`${(statSync(path).size / 1e6).toFixed(1)} MB, drawn after ${((performance.now() - start) / 1e3).toFixed(1)} s`);
    assert.ok(statSync(path).size < 12e6);
    assert.ok((await page.$eval("#scene", (node) => JSON.parse(node.textContent).elements.id.length)) > 20_000);
    assert.ok((await picture(page)).drawn > 20_000);
    await page.evaluate(() => (window.draws = 0));
    await page.select("[name=colour]", "pressure");
    await settled(page);
    assert.ok((await page.evaluate(() => window.draws)) < 100);
    assert.ok((await seen(page, ".finding")).length <= 100);
    await tab(page, "calculations");
    assert.equal((await seen(page, ".dense tbody tr")).length, 200);
    await page.click(".more-rows");
    assert.equal((await seen(page, ".dense tbody tr")).length, 800);
    await page.click(".calculation .scroll:last-of-type tr[data-element]");
    const chosen = await text(page, "#inspector h3");
    await page.keyboard.press("Escape");
    await page.mouse.click(...(await centre(page)));
    assert.equal(await text(page, "#inspector h3"), chosen);
  }, (page) => page.evaluateOnNewDocument(() => {
    const draw = WebGL2RenderingContext.prototype.drawArraysInstanced;
    WebGL2RenderingContext.prototype.drawArraysInstanced = function (...args) {
      window.draws += 1;
      draw.apply(this, args);
    };
  }));
});
