// The two grids of the editor: what is typed in them, and what the server's answer writes back.

import { cellsIn, focusCell, navigate, rowsOf } from "./grid.js";

const AMOUNTS = ["percent", "mass", "volume", "sounding"];
const cellOf = (row, column) => row.querySelector(`[data-column="${column}"]`);

// Of a tank's four amounts one is given. The others are worked out, and are never sent.
export class Tanks {
  constructor(table, stored, changed) {
    this.rows = new Map((table ? rowsOf(table) : []).map((row) => [row.dataset.tank, row]));
    this.load(stored);
    if (!table) return;
    navigate(table, (row) => {
      const before = this.typedIn(row);
      return () => {
        this.reset(row, before);
        changed();
      };
    });
    table.addEventListener("input", ({ target }) => {
      if (AMOUNTS.includes(target.dataset.column)) this.give(target);
      changed(target);
    });
    table.addEventListener("click", ({ target }) => {
      if (!target.dataset.fill) return;
      for (const row of target.closest("tbody").querySelectorAll("[data-tank]")) this.set(row, { percent: target.dataset.fill });
      changed();
    });
  }

  load(tanks) {
    for (const [name, cells] of Object.entries(tanks)) this.reset(this.rows.get(name), cells);
  }

  reset(row, cells) {
    for (const cell of cellsIn(row)) cell.value = "";
    this.set(row, { percent: "", ...cells });
  }

  give(given) {
    const row = given.closest("tr");
    for (const column of AMOUNTS) cellOf(row, column).classList.toggle("given", column === given.dataset.column);
  }

  set(row, cells) {
    for (const [column, text] of Object.entries(cells)) {
      cellOf(row, column).value = text;
      if (AMOUNTS.includes(column)) this.give(cellOf(row, column));
    }
  }

  typedIn(row) {
    const typed = cellsIn(row).filter((cell) => cell.matches(".given") || !AMOUNTS.includes(cell.dataset.column));
    return Object.fromEntries(typed.filter((cell) => cell.value).map((cell) => [cell.dataset.column, cell.value]));
  }

  typed() {
    return Object.fromEntries([...this.rows].map(([name, row]) => [name, this.typedIn(row)]));
  }

  show(lines, groups) {
    const found = new Map(Object.entries(lines));
    for (const [name, row] of this.rows) {
      const line = found.get(name) ?? {};
      for (const cell of AMOUNTS.map((column) => cellOf(row, column))) {
        const text = line[cell.dataset.column] ?? "";
        if (cell.matches(".given") || cell.value === text) continue;
        cell.value = text;
        if (cell === document.activeElement) cell.select();
      }
      for (const part of row.querySelectorAll("[data-shows]")) {
        part.textContent = part.title = line[part.dataset.shows] ?? "";
      }
      row.style.setProperty("--level", `${line.percent ?? 0}%`);
    }
    for (const total of document.querySelectorAll("[data-group]")) total.textContent = groups[total.dataset.group] ?? "";
  }

  cellAt({ row: name, column }) {
    const row = this.rows.get(name);
    return row && (cellOf(row, column) ?? row.querySelector(".given"));
  }

  paste(cursor, pasted) {
    const rows = [...this.rows.values()];
    const start = rows.indexOf(cursor.closest("tr"));
    const targets = pasted.map(({ tank, offset }) => (tank ? this.rows.get(tank) : rows[start + offset]));
    if (targets.includes(undefined)) throw new Error("There are more rows than tanks below the cursor.");
    pasted.forEach(({ cells }, place) => this.set(targets[place], cells));
  }
}

// The last row is always blank, ready for the next weight.
export class Weights {
  constructor(table, stored, changed) {
    this.table = table;
    this.load([...stored, {}]);
    this.changed = (cell) => {
      if (cellsIn(this.rows.at(-1)).some((cell) => cell.value)) this.add();
      changed(cell);
    };
    navigate(table, (row) => {
      const before = this.typedIn(row);
      return () => {
        this.set(row, before);
        this.changed();
      };
    });
    table.addEventListener("input", ({ target }) => this.changed(target));
    table.addEventListener("click", ({ target }) => target.matches(".remove button") && this.remove(target));
    table.addEventListener("keydown", (event) => {
      if (!(event.ctrlKey || event.metaKey)) return;
      if (event.key === "Enter") {
        focusCell(cellOf(this.add(event.target.closest("tr")), "name"));
        this.changed();
      } else if (event.key === "Delete") this.remove(event.target);
      else return;
      event.preventDefault();
    });
  }

  get rows() {
    return rowsOf(this.table);
  }

  load(items) {
    const rows = this.rows;
    items.forEach((cells, place) => this.set(rows[place] ?? this.add(), cells));
    for (const row of rows.slice(items.length)) row.remove();
  }

  add(before = null) {
    const row = document.getElementById("item-row").content.firstElementChild.cloneNode(true);
    return this.table.tBodies[0].insertBefore(row, before);
  }

  remove(within) {
    const row = within.closest("tr");
    if (!row.nextElementSibling) return;
    focusCell(cellOf(row.nextElementSibling, within.dataset.column ?? "name"));
    row.remove();
    this.changed();
  }

  set(row, cells) {
    for (const [column, text] of Object.entries(cells)) cellOf(row, column).value = text;
  }

  typedIn(row) {
    return Object.fromEntries(cellsIn(row).map((cell) => [cell.dataset.column, cell.value]));
  }

  typed() {
    return this.rows.map((row) => this.typedIn(row));
  }

  cellAt({ row, column }) {
    return this.rows[row] && cellOf(this.rows[row], column);
  }

  paste(cursor, pasted) {
    const rows = this.rows;
    const start = rows.indexOf(cursor.closest("tr"));
    for (const { offset, cells } of pasted) {
      while (rows.length < start + offset + 2) rows.push(this.add());
      this.set(rows[start + offset], cells);
    }
  }
}
