// Tables of cells that are worked by keyboard, as a spreadsheet is.

export const cellsIn = (element) => [...element.querySelectorAll("[data-column]")];
export const visibleCells = (row) => cellsIn(row).filter((cell) => cell.offsetParent);
export const rowsOf = (table) => [...table.querySelectorAll("tbody tr:not(.group)")];

export function focusCell(cell) {
  cell?.focus();
  cell?.select?.();
}

function move(cell, down, right) {
  const row = cell.closest("tr");
  const rows = rowsOf(cell.closest("table"));
  const target = rows[rows.indexOf(row) + down];
  focusCell(target && visibleCells(target)[visibleCells(row).indexOf(cell) + right]);
}

// Left and right leave a cell only from its edge, or while all of it is selected.
function atEdge(cell, right) {
  if (cell.tagName === "SELECT") return true;
  const whole = cell.selectionStart === 0 && cell.selectionEnd === cell.value.length;
  const collapsed = cell.selectionStart === cell.selectionEnd;
  return whole || (collapsed && cell.selectionStart === (right ? cell.value.length : 0));
}

// `remember(row)` returns a function that puts the row back as it was, for Escape.
export function navigate(table, remember) {
  let takeBack;
  table.addEventListener("focusin", (event) => {
    if (!event.target.dataset.column) return;
    event.target.select?.();
    takeBack = remember(event.target.closest("tr"));
  });
  table.addEventListener("keydown", (event) => {
    const cell = event.target;
    if (!cell.dataset.column || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const { key, shiftKey } = event;
    const sideways = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const vertical = { ArrowUp: -1, ArrowDown: 1, Enter: shiftKey ? -1 : 1 }[key];
    if (vertical) move(cell, vertical, 0);
    else if (sideways && !shiftKey && atEdge(cell, sideways > 0)) move(cell, 0, sideways);
    else if (key === "F2") cell.setSelectionRange?.(cell.value.length, cell.value.length);
    else if (key === "Escape") {
      takeBack();
      cell.select?.();
    } else return;
    event.preventDefault();
  });
}
