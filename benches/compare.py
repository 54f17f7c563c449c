"""Times firelint beside IfcOpenShell, on models from the project's own generator.

usage: python3 benches/compare.py [PROJECT ...]

Further projects (folders, or IFC files) are timed in the same way. Needs `pip install ifcopenshell`, and Linux or macOS.
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release"
REPEATS = 3

GAS_DESIGN = """
[project]
altitude = "0 m"
[system."*"]
container_pressure = "2.5 MPa"
stored_agent = "125 kg"
container_residue = "0 kg"
siphon_length = "1.3 m"
roughness = "0.12 mm"
equivalent_length.elbow = { DN32 = "0.96 m", DN50 = "1.5 m" }
equivalent_length.tee = { DN32 = "1.92 m", DN50 = "3 m" }
[zone."*"]
design_concentration = "7.8 %"
min_temperature = "20 degC"
discharge_time = "8 s"
enclosure_pressure = "1200 Pa"
solid_volume = "0 m3"
"""
SPRAY_DESIGN = """
[system."*"]
supply_pressure = "1 MPa"
local_loss = "20 %"
[product.IfcFireSuppressionTerminal]
k_factor = 2
"""


@dataclass
class Cost:
    seconds: float
    megabytes: float


def gas_systems(count: int) -> str:
    """Rooms on a grid, each with its own store, vent and two nozzles."""
    lines = []
    for n in range(count):
        x, y = n % 50 * 30, n // 50 * 30
        lines += [
            f"room R{n} {x},{y},0 {x + 8},{y + 6},4",
            f"walls R{n}",
            f"vent V{n} R{n} {x + 4},{y},3",
            f"system 外储压七氟丙烷{n}",
            f"path {x - 1},{y + 3},1.4 tank:C{n} dn50 z+2.4 x+5 dn32 [ y+1.5 z-0.2 nozzle:A{n} ] y-1.5 z-0.2 nozzle:B{n}",
        ]
    return "\n".join(lines)


def spray_grid(rows: int, columns: int = 100) -> str:
    """Branch lines between two mains, so that every pair of them is a loop."""
    lines = ["system 水喷雾", f"path 0,-6,5 dn300 y+3 valve:雨淋阀 y+3 {rows}*( y+1 ) y+1 cap"]
    lines.append(f"path {columns + 1},0,5 cap dn300 {rows}*( y+1 ) y+1 cap")
    for row in range(1, rows + 1):
        lines.append(f"path 0,{row},5 dn80 {columns}*( x+1 [ dn25 z-0.3 nozzle:N{row}-{{}} ] ) x+1")
    return "\n".join(lines)


def project(folder: Path, scene: str, design: str) -> Path:
    folder.mkdir()
    (folder / "model.scene").write_text(scene, "utf-8")
    (folder / "firelint.toml").write_text(design, "utf-8")
    with (folder / "model.ifc").open("wb") as model:
        subprocess.run([RELEASE / "scene", folder / "model.scene"], stdout=model, check=True)
    return folder


def cost(command: list[str], repeats: int = REPEATS) -> Cost:
    """The quickest of several runs, with its peak memory."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
        if os.waitstatus_to_exitcode(status) not in (0, 1):
            sys.exit(f"failed: {command}")
        runs.append(Cost(time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6))
    return min(runs, key=lambda run: run.seconds)


def firelint(command: str, path: Path, repeats: int = REPEATS) -> Cost:
    return cost([str(RELEASE / "firelint"), command, str(path), "--format", "json"], repeats)


def against_baseline(name: str, path: Path) -> None:
    model = path if path.is_file() else next(path.glob("*.ifc"))
    size = model.stat().st_size / 1e6
    timer = "import ifcopenshell, sys, time; t = time.perf_counter(); f = ifcopenshell.open(sys.argv[1]); print(time.perf_counter() - t)"
    baseline = min(float(subprocess.check_output([sys.executable, "-c", timer, model])) for _ in range(2))
    print(f"{name}: {size:.0f} MB, which IfcOpenShell opens in {baseline:.2f} s")
    for command in ("graph", "check"):
        own = firelint(command, path)
        ratios = f"{baseline / own.seconds:.1f} times faster; {own.megabytes:.0f} MB, {own.megabytes / size:.1f} times the file"
        print(f"  {command}: {own.seconds:.2f} s, {ratios}")


def tenfold(name: str, small: Path, large: Path) -> None:
    one, ten = firelint("check", small), firelint("check", large)
    print(f"{name}: {ten.seconds / one.seconds:.1f} times the time, {ten.megabytes / one.megabytes:.1f} times the memory")


def main() -> None:
    subprocess.run(["cargo", "build", "-q", "--release"], cwd=ROOT, check=True)
    # By itself, since as a cargo example it would rebuild the dependencies with the tests' features.
    subprocess.run(["rustc", "-Copt-level=1", "--edition=2024", "examples/scene.rs", "-o", RELEASE / "scene"], cwd=ROOT, check=True)
    for given in sys.argv[1:]:
        against_baseline(given, Path(given))
    for sample in sorted((ROOT / "fixtures").iterdir()):
        print(f"check fixtures/{sample.name}: {firelint('check', sample, 30).seconds * 1e3:.0f} ms")
    with tempfile.TemporaryDirectory() as scratch:
        for ports in ("yes", "no"):
            head = f"file ports={ports}\n"
            few, many = (project(Path(scratch, f"gas-{ports}-{n}"), head + gas_systems(n), GAS_DESIGN) for n in (300, 3000))
            small, large = (project(Path(scratch, f"grid-{ports}-{n}"), head + spray_grid(n), SPRAY_DESIGN) for n in (10, 100))
            tenfold(f"300 to 3,000 systems, ports={ports}", few, many)
            tenfold(f"1,000 to 10,000 nozzles, ports={ports}", small, large)
            if ports == "yes":
                against_baseline("3,000 systems", many)
                print(f"calc on a grid of 10,000 nozzles, reading included: {firelint('calc', large).seconds:.2f} s")


if __name__ == "__main__":
    main()
