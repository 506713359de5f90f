/** A screenful of text, and the pieces that every screen is drawn from. */
import { displayWidth } from '@counterfoil/text';
import { fit } from '../grid';

export interface Size {
  columns: number;
  rows: number;
}

export interface Span {
  text: string;
  style?: 'strong' | 'negative' | 'cursor';
}

export interface FrameLine {
  spans: Span[];
  isSelected?: boolean;
}

export type Frame = FrameLine[];

/** A journal's text must not reach the terminal as its commands. */
export const printable = (text: string): string => text.replace(/\t/g, ' ').replace(/\p{Cc}/gu, '\uFFFD');

export const plainLine = (text: string): FrameLine => ({ spans: [{ text }] });

const widthOf = (spans: Span[]): number => displayWidth(spans.map(({ text }) => text).join(''));

/** Exactly as wide as the screen. What is cut off ends in two dots. */
export function fitted({ spans, isSelected }: FrameLine, columns: number): FrameLine {
  let shown = spans.map((span) => ({ ...span, text: printable(span.text) }));
  if (widthOf(shown) > columns)
    shown = [
      { text: fit(shown.map(({ text }) => text).join(''), columns).slice(0, columns < 2 ? 0 : undefined) },
    ];
  return { spans: [...shown, { text: ' '.repeat(Math.max(0, columns - widthOf(shown))) }], isSelected };
}

export function ruleWith(label: Span[], columns: number): FrameLine {
  const spare = columns - widthOf(label) - 2;
  if (spare < 0) return { spans: label };
  const [left, right] = ['─'.repeat(Math.ceil(spare / 2)), '─'.repeat(Math.floor(spare / 2))];
  return { spans: [{ text: `${left} ` }, ...label, { text: ` ${right}` }] };
}

/** Commodities that do not fit are counted. A number is never shortened. */
export function amountsText(amounts: string[], widthMax: number): string {
  for (let shown = amounts.length; ; shown--) {
    const more = shown < amounts.length ? [`${amounts.length - shown} more..`] : [];
    const text = [...amounts.slice(0, shown), ...more].join(', ');
    if (shown <= 1 || displayWidth(text) <= widthMax) return text;
  }
}

export function wrapped(text: string, columns: number): string[] {
  return text.split('\n').flatMap((line) => {
    const lines = [''];
    let width = 0;
    for (const character of printable(line)) {
      if ((width += displayWidth(character)) > columns) {
        lines.push('');
        width = displayWidth(character);
      }
      lines.push(`${lines.pop() ?? ''}${character}`);
    }
    return lines;
  });
}
