// Undo for the grids. A run of typing in one cell is one step; so is a paste, a fill or a removed row.

const MOST_STEPS = 200;

export class History {
  constructor(read, write) {
    this.read = read;
    this.write = write;
    this.now = JSON.stringify(read());
    this.earlier = [];
  }

  // `cell` is the one that is being typed in, if that is what happened.
  note(cell) {
    const next = JSON.stringify(this.read());
    if (next === this.now) return;
    if (!cell || cell !== this.cell) this.earlier = [...this.earlier.slice(1 - MOST_STEPS), this.now];
    this.now = next;
    this.cell = cell;
  }

  undo() {
    if (!this.earlier.length) return;
    this.now = this.earlier.pop();
    this.cell = undefined;
    this.write(JSON.parse(this.now));
  }
}
