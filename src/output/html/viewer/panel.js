// The tabs beside the model, and the controls of their tables.

import { all, one } from "./dom.js";
import { sieveOf } from "./findings.js";

/** @type {(id: string) => void} */
export function showTab(id) {
  document.body.dataset.tab = id;
  for (const tab of all("[role=tab]", HTMLElement)) tab.setAttribute("aria-selected", String(tab.getAttribute("aria-controls") === id));
  for (const page of all("[role=tabpanel]", HTMLElement)) page.classList.toggle("current", page.id === id);
}

/** @returns {void} */
export function setUpPanel() {
  for (const tab of all("[role=tab]", HTMLElement)) tab.addEventListener("click", () => showTab(tab.getAttribute("aria-controls") ?? ""));
  showTab("findings");
  document.addEventListener("submit", (event) => event.preventDefault());

  for (const form of all("#ledger-filters", HTMLFormElement)) {
    form.addEventListener("input", () => {
      const passes = sieveOf(form);
      for (const row of all("#ledger tbody tr", HTMLElement)) row.classList.toggle("filtered", !passes(row));
    });
  }

  const sheets = all(".calculation", HTMLElement);
  /** @type {(number: number) => void} */
  const showSheet = (number) => sheets.forEach((sheet, i) => sheet.classList.toggle("current", i === number));
  for (const choice of all("#calculation-choice", HTMLSelectElement)) choice.addEventListener("change", () => showSheet(choice.selectedIndex));
  showSheet(0);

  for (const button of all(".more-rows", HTMLElement)) {
    button.addEventListener("click", () => {
      const later = all(".later", HTMLElement, button.previousElementSibling ?? button);
      later.slice(0, 3).forEach((part) => part.classList.remove("later"));
      button.hidden = later.length <= 3;
    });
  }

  one("#print", HTMLElement).addEventListener("click", () => print());
  for (const box of all("#print-calculations", HTMLInputElement)) {
    box.addEventListener("change", () => one("#calculations", HTMLElement).classList.toggle("screen", !box.checked));
  }
}
