// Opens reports in Chromium, and looks at them as a person would.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { folder } from "./projects.js";

const PATIENCE_MS = 180_000;
const browser = await puppeteer.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  pipe: true,
  timeout: PATIENCE_MS,
  // Chromium's sandbox cannot run as root, which CI is. WebGL is drawn in software.
  args: [...(process.getuid?.() === 0 ? ["--no-sandbox"] : []), "--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
});
after(() => browser.close());

export const settled = (page) => page.waitForFunction(() => !document.querySelector("#model[aria-busy=true]"), { polling: 50 });

/** Fails on any console error, dialog, or request for anything but the page itself. */
export async function withPage(path, look, prepare = () => {}) {
  const page = await browser.newPage();
  const trouble = [];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("pageerror", (error) => trouble.push(error.stack));
  page.on("console", (message) => (message.type() === "error" || /GL_INVALID|WebGL: INVALID/.test(message.text())) && trouble.push(message.text()));
  page.on("dialog", (dialog) => trouble.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url().startsWith("data:") || (request.isNavigationRequest() && request.url().startsWith("file:")) || trouble.push(request.url()));
  try {
    await page.setViewport({ width: 1280, height: 720 });
    await prepare(page);
    await page.goto(pathToFileURL(path).href);
    await look(page);
  } finally {
    await page.close();
    assert.deepEqual(trouble, []);
  }
}

/** The text of each match that can be seen. */
export const seen = (page, selector) => page.$$eval(selector, (nodes) => nodes.filter((node) => node.checkVisibility()).map((node) => node.innerText));

/** How many of the model's pixels are of each hue, and a digest of them all. */
export async function picture(page) {
  await settled(page);
  return page.$eval("#model", (canvas) => {
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    pen.drawImage(canvas, 0, 0);
    const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
    const counts = { drawn: 0, red: 0, purple: 0, digest: 0 };
    for (let i = 0; i < data.length; i += 4) {
      const [r, g, b] = [data[i], data[i + 1], data[i + 2]];
      counts.drawn += Math.min(r, g, b) < 240;
      counts.red += r > 2 * g && r > 2 * b;
      counts.purple += r > g + 25 && b > g + 50;
      counts.digest = (counts.digest * 31 + r + 3 * g + 7 * b) | 0;
    }
    return counts;
  });
}

export async function centre(page) {
  await settled(page);
  const box = await (await page.$("#model")).boundingBox();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

export async function openFinding(page, text) {
  const button = await page.evaluateHandle((text) => [...document.querySelectorAll(".finding")].find((node) => node.textContent.includes(text)).firstElementChild, text);
  await button.click();
}

export async function printed(page, name) {
  const path = join(folder, name);
  await page.pdf({ path, preferCSSPageSize: true, timeout: PATIENCE_MS });
  const read = (tool, ...args) => execFileSync(tool, args, { encoding: "utf8", maxBuffer: 1 << 28 });
  return { info: read("pdfinfo", path), text: read("pdftotext", "-raw", path, "-"), images: read("pdfimages", "-list", path) };
}
