/** Rows of which one is selected, seen through a window that scrolls to keep it in sight. */
import type { FrameLine } from './frame';

export class SelectionList<Row> {
  rows: Row[] = [];
  index = 0;
  private top = 0;
  /** Columns are as wide as the widest of all rows, so this is kept from one frame to the next. */
  private laidOut: { rows: Row[]; columns: number; lineOf(row: Row): FrameLine } | undefined;

  constructor(private readonly layout: (rows: Row[], columns: number) => (row: Row) => FrameLine) {}

  get selected(): Row | undefined {
    return this.rows[this.index];
  }

  get place(): string {
    return `(${Math.min(this.index + 1, this.rows.length)}/${this.rows.length})`;
  }

  select(index: number): void {
    this.index = Math.max(0, Math.min(index, this.rows.length - 1));
  }

  /** False if no row is on that line of the window. */
  selectLine(line: number): boolean {
    if (this.top + line >= this.rows.length) return false;
    this.select(this.top + line);
    return true;
  }

  centre(height: number): void {
    this.top = this.index - Math.floor(height / 2);
  }

  lines(columns: number, height: number): FrameLine[] {
    const { rows, index } = this;
    if (this.laidOut?.rows !== rows || this.laidOut.columns !== columns)
      this.laidOut = { rows, columns, lineOf: this.layout(rows, columns) };
    const { laidOut } = this;
    this.top = Math.max(0, index - height + 1, Math.min(this.top, index, rows.length - height));
    return rows
      .slice(this.top, this.top + height)
      .map((row, line) => ({ ...laidOut.lineOf(row), isSelected: this.top + line === index }));
  }
}
