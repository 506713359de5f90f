import { useState, type ReactNode } from 'react';
import { Button } from './button';

/** A form's lines. There is always a blank one at the end to go on in, and at least `least` in all. */
export function useLines<Line>(
  initial: Line[],
  blank: Line,
  isBlank: (line: Line) => boolean,
  least: number,
): [Line[], (lines: Line[]) => void] {
  const padded = (lines: Line[]): Line[] =>
    lines.length >= least && isBlank(lines.at(-1) ?? blank) ? lines : padded([...lines, blank]);
  const [lines, setLines] = useState(() => padded(initial));
  return [lines, (next) => setLines(padded(next))];
}

/** Tab passes it by. From the keyboard, a line is removed by emptying it. */
export function RemoveLine({ at, onClick }: { at: number; onClick: () => void }): ReactNode {
  return <Button kind="quiet" icon="close" label={`Remove line ${at + 1}`} tabIndex={-1} onClick={onClick} />;
}

/** Names the fields of a line as the request will, which leaves out the blank lines. */
export function pathOfLine<Line>(
  list: string,
  lines: Line[],
  at: number,
  isBlank: (line: Line) => boolean,
): (...fields: string[]) => string {
  const isSent = lines.map((line) => !isBlank(line));
  const index = isSent.slice(0, at).filter(Boolean).length;
  return (...fields) => (isSent[at] ? fields.map((field) => `${list}[${index}].${field}`).join(' ') : '');
}
