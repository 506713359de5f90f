/** The terminal while the browser has it. Whatever ends the process, it is given back as it was. */
import { PassThrough } from 'node:stream';
import type { Frame, Size, Span } from '@counterfoil/dialects/ui';
import { createTerminal, type Terminal } from 'terminal-kit';

export const themes = ['default', 'terminal', 'greenterm'] as const;
export type Theme = (typeof themes)[number];

export interface TerminalListener {
  key(name: string): void;
  /** Both count from 0. */
  click(column: number, row: number): void;
  resize(): void;
}

const endingSignals = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const wheelKeys = new Map(Object.entries({ MOUSE_WHEEL_UP: 'UP', MOUSE_WHEEL_DOWN: 'DOWN' }));
const usualSize: Size = { columns: 80, rows: 24 };

export function terminalSize(): Size {
  const { columns, rows } = process.stdout;
  return {
    columns: Math.min(
      columns || usualSize.columns,
      Math.max(0, Math.floor(Number(process.env['COLUMNS']))) || Infinity,
    ),
    rows: rows || usualSize.rows,
  };
}

export class FullScreen {
  /** terminal-kit hangs on a byte that is not part of a whole UTF-8 character, so it gets decoded text. */
  private readonly keys = new PassThrough();
  private readonly terminal: Terminal;
  private isHeld = false;
  private drawn: string[] = [];

  constructor(
    private readonly theme: Theme,
    listener: TerminalListener,
  ) {
    this.terminal = createTerminal({
      stdin: this.keys as unknown as NodeJS.ReadStream,
      stdout: process.stdout,
      // For any other kind it spends a tenth of a second on a palette. Only the basic colours are used.
      generic: 'xterm-truecolor',
      appId: 'xterm-truecolor',
      appName: 'xterm',
      isTTY: true,
    });
    this.terminal.on('key', (name: string) => listener.key(name));
    this.terminal.on('mouse', (name: string, { x, y }: { x: number; y: number }) => {
      const key = wheelKeys.get(name);
      if (key !== undefined) listener.key(key);
      else if (name === 'MOUSE_LEFT_BUTTON_PRESSED') listener.click(x - 1, y - 1);
    });
    process.stdin.setEncoding('utf8').on('data', (text: string) => this.keys.write(text));
    // The terminal is gone.
    process.stdin.on('end', () => this.end('SIGHUP')).on('error', () => this.end('SIGHUP'));
    process.stdout.on('error', () => this.end('SIGHUP')).on('resize', () => listener.resize());
    process.prependListener('exit', () => this.release());
    for (const signal of endingSignals)
      process.on(signal, () => {
        // While another program has the terminal, these keys are meant for it.
        if (this.isHeld || (signal !== 'SIGINT' && signal !== 'SIGQUIT')) this.end(signal);
      });
  }

  hold(): void {
    this.isHeld = true;
    process.stdin.setRawMode(true).resume();
    this.terminal.fullscreen(true);
    this.terminal.hideCursor(true);
    this.terminal.grabInput({ mouse: 'button' });
    this.forget();
  }

  release(): void {
    if (!this.isHeld) return;
    this.isHeld = false;
    this.terminal.grabInput(false);
    this.terminal.styleReset();
    this.terminal.hideCursor(false);
    this.terminal.fullscreen(false);
    process.stdin.setRawMode(false).pause();
  }

  /** Makes the next frame be drawn whole. */
  forget(): void {
    this.drawn = [];
  }

  /** Writes only the lines that changed. */
  draw(frame: Frame): void {
    if (!this.isHeld) return;
    const lines = frame.map(({ spans, isSelected }) =>
      spans.map((span) => this.styled(span, isSelected)).join(''),
    );
    const changed = lines.map((line, row) =>
      line === this.drawn[row] ? '' : this.code('moveTo', 1, row + 1) + line,
    );
    process.stdout.write((this.drawn.length === 0 ? this.code('eraseDisplay') : '') + changed.join(''));
    this.drawn = lines;
  }

  /** Users' text is never given to terminal-kit, which would read markup in it. */
  private styled({ text, style }: Span, isSelected = false): string {
    const hasColour = this.theme !== 'terminal' && !process.env['NO_COLOR'];
    const colour = style === 'negative' && !isSelected ? 'red' : this.theme === 'greenterm' && 'green';
    const codes = [
      (isSelected || style === 'cursor') && 'inverse',
      style === 'strong' && 'bold',
      hasColour && colour,
    ];
    return `${codes.map((name) => (name ? this.code(name) : '')).join('')}${text}${this.code('styleReset')}`;
  }

  private code(name: string, ...args: number[]): string {
    const { str } = this.terminal as unknown as { str: Record<string, (...args: number[]) => string> };
    return str[name]?.(...args) ?? '';
  }

  /** Dies of the signal, so that the shell knows why. */
  private end(signal: NodeJS.Signals): void {
    try {
      this.release();
    } finally {
      process.removeAllListeners(signal).kill(process.pid, signal);
    }
  }
}
