// The live condition editor. Every edit is sent whole, and only the answer to the latest one is shown.

import { focusCell, visibleCells } from "./grid.js";
import { History } from "./history.js";
import { follower, post } from "./requests.js";
import { Tanks, Weights } from "./sheets.js";

const byId = (id) => document.getElementById(id);
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const editor = byId("editor");
const stored = JSON.parse(byId("stored-cells").textContent);
const grids = {
  tanks: new Tanks(editor.querySelector('[data-grid="tanks"]'), stored.tanks, changed),
  items: new Weights(editor.querySelector('[data-grid="items"]'), stored.items, changed),
};
const cellsTyped = () => ({ tanks: grids.tanks.typed(), items: grids.items.typed() });
const steps = new History(cellsTyped, ({ tanks, items }) => {
  grids.tanks.load(tanks);
  grids.items.load(items);
  changed();
});
const viewpoint = { heel: "", tank: "" };
let profileIsDue = true;
// The stages of a transfer and the pictures wait for a pause in the typing.
const PAUSE = 120;
let paused;
let withStages = false;

function typed(more = {}) {
  const body = new URLSearchParams(new FormData(byId("settings")));
  const cells = { name: byId("condition-name").value, ...cellsTyped() };
  for (const [name, value] of Object.entries({ cells: JSON.stringify(cells), ...more })) body.set(name, value);
  return body;
}

let saved = typed().toString();
const isUnsaved = () => typed().toString() !== saved;

function say(text, level = "danger") {
  Object.assign(byId("editor-message"), { textContent: text, className: `alert alert-${level}`, hidden: !text });
}

// Tabs

function openTab(name) {
  editor.dataset.tab = name;
  for (const tab of editor.querySelectorAll("[role=tab]")) tab.ariaSelected = tab.dataset.tab === name;
  for (const group of editor.querySelectorAll(".group th")) group.colSpan = name === "surfaces" ? 7 : 6;
}

for (const tab of editor.querySelectorAll("[role=tab]")) tab.addEventListener("click", () => openTab(tab.dataset.tab));

// Answers

function cellAt(fault) {
  return fault.part === "name" ? byId("condition-name") : grids[fault.part]?.cellAt(fault);
}

function tabOf(fault) {
  if (fault.part === "tanks") return cellAt(fault)?.closest(".surfaces") ? "surfaces" : "amounts";
  return ["items", "settings"].includes(fault.part) ? fault.part : "";
}

function faultLine(fault) {
  const line = element("li", { textContent: fault.text });
  line.addEventListener("click", () => {
    if (tabOf(fault)) openTab(tabOf(fault));
    focusCell(cellAt(fault));
  });
  return line;
}

function showFaults(faults) {
  for (const marked of editor.querySelectorAll(".faulty")) {
    marked.classList.remove("faulty");
    marked.ariaInvalid = null;
  }
  for (const fault of faults) {
    const cell = cellAt(fault);
    cell?.classList.add("faulty");
    if (cell) cell.ariaInvalid = true;
    editor.querySelector(`[role=tab][data-tab="${tabOf(fault)}"]`)?.classList.add("faulty");
  }
  if (!faults.length) return;
  const list = element("ul", { className: "faults" });
  list.append(...faults.slice(0, 8).map(faultLine));
  if (faults.length > 8) list.append(element("li", { textContent: `and ${faults.length - 8} more` }));
  byId("summary").replaceChildren(element("strong", { textContent: "No verdict until this is mended:" }), list);
}

function showPanels(panels) {
  const details = byId("details");
  const { scrollTop } = details;
  const unfolded = details.querySelector("details")?.open;
  for (const name of ["summary", "details", "totals"]) byId(name).innerHTML = panels[name] ?? "";
  if (unfolded) details.querySelector("details")?.toggleAttribute("open", true);
  requestAnimationFrame(() => details.scrollTo({ top: scrollTop }));
}

function showAnswer(answer, isLatest) {
  // An overtaken answer is of no use, except to take a verdict away at once.
  const faults = answer instanceof Error ? [{ text: answer.message }] : answer.faults;
  if (!isLatest && !faults.length) return;
  showPanels(answer.panels ?? {});
  editor.dataset.verdict = answer.verdict ?? "";
  if (!isLatest) return;
  grids.tanks.show(answer.tanks ?? {}, answer.groups ?? {});
  showFaults(faults);
  editor.ariaBusy = false;
  if (faults.length) showPicture({});
  else if (!withStages) paused = setTimeout(() => catchUp(answer.partial), PAUSE);
}

function catchUp(stagesAreDue) {
  profileIsDue = true;
  redraw();
  withStages = stagesAreDue;
  if (stagesAreDue) recalculate();
}

async function askPicture() {
  if (!editor.dataset.verdict) return {};
  const profile = profileIsDue ? "true" : "";
  profileIsDue = false;
  return post(editor.dataset.pictureUrl, typed({ ...viewpoint, profile }));
}

function showPicture(answer) {
  const drawn = editor.dataset.verdict && answer.section ? answer : { profile: "", section: "", caption: "" };
  if (drawn.profile !== undefined) byId("profile").innerHTML = drawn.profile;
  byId("section").innerHTML = drawn.section;
  byId("heel-caption").value = drawn.caption;
  if (viewpoint.heel === "") byId("heel").value = drawn.heel ?? 0;
}

const recalculate = follower(() => post(editor.dataset.liveUrl, typed({ stages: withStages ? "true" : "" })), showAnswer);
const redraw = follower(askPicture, showPicture);

function showSaveState(clean = "") {
  if (editor.querySelector("[data-save]:not(#conflict *)")) byId("save-state").textContent = isUnsaved() ? "Unsaved changes" : clean;
}

function changed(cell) {
  steps.note(cell);
  byId("undo").disabled = !steps.earlier.length;
  clearTimeout(paused);
  withStages = false;
  editor.ariaBusy = true;
  showSaveState();
  recalculate();
}

byId("condition-name").addEventListener("input", () => changed());
for (const name of ["input", "change"]) byId("settings").addEventListener(name, () => changed());
byId("settings").addEventListener("submit", (event) => event.preventDefault());

byId("undo").addEventListener("click", () => steps.undo());

// The pictures

function look(change) {
  Object.assign(viewpoint, change);
  byId("at-rest").disabled = viewpoint.heel === "";
  redraw();
}

byId("heel").addEventListener("input", (event) => look({ heel: event.target.value }));
byId("at-rest").addEventListener("click", () => look({ heel: "" }));
editor.addEventListener("focusin", (event) => {
  const tank = event.target.closest("[data-tank]")?.dataset.tank;
  if (!tank || tank === viewpoint.tank) return;
  profileIsDue = true;
  look({ tank });
});

byId("pictures").addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link) return;
  event.preventDefault();
  if (editor.dataset.tab !== "surfaces") openTab("amounts");
  focusCell(grids.tanks.cellAt({ row: decodeURIComponent(link.getAttribute("href").slice(1)), column: "percent" }));
});

// Pasting

editor.addEventListener("paste", async (event) => {
  const cursor = event.target;
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!cursor.dataset?.column || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const grid = cursor.closest("[data-grid]").dataset.grid;
  const cells = visibleCells(cursor.closest("tr"));
  const body = new URLSearchParams({ text, grid });
  for (const cell of cells.slice(cells.indexOf(cursor))) body.append("column", cell.dataset.column);
  try {
    const answer = await post(editor.dataset.pasteUrl, body);
    if (answer.faults) throw new Error(answer.faults.slice(0, 4).map((fault) => fault.text).join("; "));
    grids[grid].paste(cursor, answer.rows);
    say(answer.notes.join(" "), "info");
    changed();
  } catch (error) {
    say(`Nothing was pasted. ${error.message}`);
  }
});

// Saving

let theirVersion;
let saving = false;

function showConflict(answer) {
  theirVersion = answer.version;
  byId("conflict-changes").innerHTML = answer.changes;
  for (const part of editor.querySelectorAll("[data-when]")) part.hidden = (part.dataset.when === "deleted") === !!theirVersion;
}

async function save(how) {
  if (saving) return;
  saving = true;
  const sent = typed().toString();
  const version = how === "replace" ? theirVersion : editor.dataset.version;
  try {
    const answer = await post(editor.dataset.saveUrl, typed({ version, as_copy: how === "copy" ? "true" : "" }));
    byId("conflict").hidden = answer.status !== 412;
    say(answer.faults ? `Not saved. ${answer.faults[0].text}` : "");
    if (answer.status === 412) showConflict(answer);
    if (answer.status !== 200) return;
    saved = sent;
    if (how === "copy") location.assign(answer.url);
    else editor.dataset.version = answer.version;
    showSaveState("Saved");
  } catch (error) {
    say(`Not saved. ${error.message}`);
  } finally {
    saving = false;
  }
}

for (const button of editor.querySelectorAll("[data-save]")) button.addEventListener("click", () => save(button.dataset.save));
document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.shiftKey) return;
  if (event.key === "s") editor.querySelector('[data-save="over"]')?.click();
  else if (event.key === "z" && !event.target.closest("#settings, #condition-name")) steps.undo();
  else return;
  event.preventDefault();
});
window.addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());

openTab(editor.dataset.tab);
changed();
