// Starts the page, and joins the list, the model and the inspector to one another.

import { steer } from "./controls.js";
import { clicked, one } from "./dom.js";
import { drawFigures } from "./figures.js";
import { FindingList } from "./findings.js";
import { inspect } from "./inspector.js";
import { pinAt } from "./overlay.js";
import { setUpPanel, showTab } from "./panel.js";
import { Scene } from "./scene.js";
import { Toolbar } from "./toolbar.js";
import { Viewer } from "./viewer.js";

/**
 * @param {Scene} scene
 * @param {FindingList} list
 * @returns {Toolbar | undefined} None without WebGL, when the page says so and does without the model.
 */
function openModel(scene, list) {
  try {
    const viewer = new Viewer(scene);
    viewer.findings = list.all;
    const toolbar = new Toolbar(viewer);
    viewer.measure();
    viewer.fly(viewer.home(), true);
    return toolbar;
  } catch (error) {
    console.warn(error);
    one("#stage", HTMLElement).hidden = true;
    one("#no-webgl", HTMLElement).hidden = false;
    document.body.classList.remove("staged");
    return undefined;
  }
}

/** @returns {void} */
function start() {
  const data = document.getElementById("scene")?.textContent;
  const scene = data ? new Scene(JSON.parse(data)) : undefined;
  const list = new FindingList(scene);
  setUpPanel();
  document.body.classList.toggle("staged", Boolean(scene));
  const toolbar = scene && openModel(scene, list);
  const viewer = toolbar?.viewer;

  /** @type {(item?: import("./scene.js").Item) => void} */
  const showItem = (item) => {
    if (scene) inspect(scene, item, list.all.filter((finding) => item && finding.items.includes(item)));
    viewer?.choose(item ? [item] : []);
  };
  /** @type {(finding?: import("./findings.js").Finding) => void} */
  const showFinding = (finding) => {
    showItem();
    if (finding) showTab("findings");
    list.open(finding);
    if (!finding) return;
    toolbar?.reveal(finding.items[0]);
    viewer?.choose(finding.items, finding);
    viewer?.visit(finding.items, finding.point);
  };

  document.addEventListener("click", (event) => {
    const [element, number, rule] = [clicked(event, "element"), clicked(event, "finding"), clicked(event, "rule", "button")];
    const button = event.target instanceof Element ? event.target.closest("button") : null;
    if (element) {
      const items = scene?.find([Number(element)]) ?? [];
      toolbar?.reveal(items[0]);
      showItem(items[0]);
      viewer?.visit(items);
    } else if (number) {
      showFinding(list.all[Number(number) - 1]);
    } else if (rule) {
      showTab("findings");
      list.only(rule);
    } else if (button?.matches(".summary")) {
      showFinding(list.all.find((finding) => finding.node === button.parentElement && finding !== list.opened));
    } else if (button?.matches(".close")) {
      showItem();
    }
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && showFinding());
  if (!viewer) return;

  list.onFilter = () => {
    viewer.findings = list.matching;
    viewer.repaint();
  };
  steer(viewer.canvas, viewer.camera, {
    moved: () => viewer.fly(viewer.camera.pose, true),
    home: () => viewer.fly(viewer.home()),
    click: (x, y) => {
      const pin = pinAt(viewer.spots, x, y);
      if (pin) showFinding(list.all[pin - 1]);
      else showItem(viewer.scene.items[viewer.renderer.pick(viewer.camera, viewer.settings.hidden, x, y) ?? -1]);
    },
  });
  addEventListener("beforeprint", () => drawFigures(viewer, list.all));
}

try {
  if (document.body.classList.contains("scripted")) start();
} catch (error) {
  // No fault here may hide the findings.
  document.body.classList.remove("scripted", "staged");
  throw error;
}
