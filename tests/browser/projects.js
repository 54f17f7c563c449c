// Builds projects from scenes, and their reports.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const folder = process.env.BROWSER_KEEP ?? mkdtempSync(join(tmpdir(), "firelint-browser-"));
if (!process.env.BROWSER_KEEP) process.on("exit", () => rmSync(folder, { recursive: true }));

// The nozzles' cones are 1 m in radius on the bath's top, and leave its east end bare. STUB joins nothing.
export const WORKSHOP = `
storey 1F 0
room WORKSHOP 0,0,0 10,8,5
box BATH 3,3.5,0 8,4.5,1
system 水喷雾灭火系统
path -1,4,0.5 pump:PUMP dn80 z+1 valve:雨淋阀 z+1.5 dn50 x+4.7:MAIN [ dn25 z-0.95 nozzle:N1 ] x+1.3 dn25 z-0.95 nozzle:N2
path 1,1,3 dn50 x+1:STUB
storey 2F 5
room OFFICE 0,0,5 4,3,8
`;
export const SPRAY_DESIGN = `
[system."水喷雾灭火系统"]
standard = "gb50219-1995"
source = "PUMP"
local_loss = "25 %"
safety_factor = 1.05
diameter_allowance = "1 mm"

[product."N*"]
spray_angle = "90 deg"
effective_range = "3 m"
k_factor = 55

[product."雨淋阀"]
resistance = 5e-05
`;
export const WORKSHOP_DESIGN = `${SPRAY_DESIGN}
[object."BATH*"]
system = "水喷雾灭火系统"
hazard = "liquid-flash-60-120"
surface = "top"
layout = "rectangular"
`;

// 50 branches of 100 heads, each head a pipe, a tee, a drop and a nozzle.
export const LARGE = `
room HALL -2,-2,0 204,154,5
system 水喷雾灭火系统
path 0,0,0.5 pump:PUMP dn200 z+1 valve:雨淋阀 z+2.5 50*( y+3 [ dn150 100*( x+2 [ dn25 z-0.3 nozzle ] ) x+1 cap ] ) y+1 cap
`;

export function ifc(scene) {
  mkdirSync(folder, { recursive: true });
  const file = join(folder, "last.scene");
  writeFileSync(file, scene);
  return execFileSync(process.env.SCENE, [file], { encoding: "utf8", maxBuffer: 1 << 29 });
}

/** Text as a STEP string holds it. */
export function stepText(text) {
  return `\\X2\\${[...text].map((c) => c.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")).join("")}\\X0\\`;
}

export function project(name, files) {
  mkdirSync(join(folder, name), { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, name, file), text);
  return name;
}

/** Runs `check`, and returns the path of what it wrote. */
export function check(output, ...args) {
  const path = join(folder, output);
  rmSync(path, { force: true });
  const lang = args.includes("--lang") ? [] : ["--lang", "en"];
  const run = spawnSync(process.env.FIRELINT, ["check", "--format", output.split(".").pop(), "--output", output, ...lang, ...args], { cwd: folder, encoding: "utf8" });
  try {
    readFileSync(path);
  } catch {
    throw new Error(`firelint wrote no ${output}: ${run.error ?? run.stderr}`);
  }
  return path;
}

export const json = (...args) => JSON.parse(readFileSync(check("last.json", ...args), "utf8")).projects[0];
