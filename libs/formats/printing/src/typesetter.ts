/**
 * Sets text in any script. PDFKit draws a string in one font and one direction, so a line is cut into runs that
 * each have one, and those are put in the order in which they are seen.
 */
import { openSync, type Font } from 'fontkit';
import { directionOf, forShaping, inVisualOrder, levelsOf, type Direction } from './bidi';
import { covers, hanStyleOf, invisible, type Face, type FontShelf, type HanStyle } from './fonts';
import type { SearchablePdf } from './searchable-pdf';
import { graphemesOf, wrap } from './wrapping';

export interface Style {
  /** In points, as all lengths are. */
  size: number;
  isBold?: boolean;
  colour?: string;
}

export interface Box {
  width: number;
  /** By default the side on which the paragraph starts. */
  align?: 'left' | 'center' | 'right';
  /** Further lines are cut off, with an ellipsis. */
  linesMax?: number;
}

interface Run {
  text: string;
  level: number;
  /** Without one, it is set in DejaVu Sans. */
  face?: Face;
  /** Latin letters, figures and punctuation, which need no shaping by script. */
  isPlain: boolean;
}

export interface Line {
  runs: Run[];
  style: Style;
  direction: Direction;
  width: number;
  height: number;
}

export const [ink, faint] = ['#111111', '#666666'];

// A PDF's built-in fonts have no Greek or Cyrillic, and an archival PDF may not use them.
const bundledPaths = {
  plain: require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'),
  bold: require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf'),
};
const charactersIn = (path: string): Pick<Face, 'characters'> => ({
  characters: new Set((openSync(path) as Font).characterSet.filter((code) => code !== 0xffff)),
});
const bundled = { plain: charactersIn(bundledPaths.plain), bold: charactersIn(bundledPaths.bold) };
const weightOf = ({ isBold }: Style): 'plain' | 'bold' => (isBold ? 'bold' : 'plain');

/** In ems. Scripts that stack marks above and below their letters need the taller line. */
const [ascent, lineHeight, tallLineHeight] = [0.93, 1.17, 1.4];
const ascii = /^[ -~]*$/;

/** Thai's vowel am is a ring, which goes under a tone mark, and a letter. The font engine does not split it. */
const withThaiAmSplit = (text: string): string => text.replace(/([\u0E48-\u0E4B]?)\u0E33/g, '\u0E4D$1\u0E32');

/** The engine takes features by name too, which PDFKit's types do not say. */
const withoutAnchors = (): PDFKit.Mixins.OpenTypeFeatures[] =>
  ({ mark: false, mkmk: false, abvm: false, blwm: false }) as unknown as PDFKit.Mixins.OpenTypeFeatures[];

export class Typesetter {
  /** The characters that no font has, as in `U+65E5`. That code is printed in their place. */
  readonly missing = new Set<string>();
  private readonly fontNames = new Map<Face, string>();

  constructor(
    private readonly pdf: SearchablePdf,
    private readonly shelf: FontShelf,
    private readonly han: HanStyle,
  ) {
    for (const [name, path] of Object.entries(bundledPaths)) pdf.registerFont(name, path);
  }

  linesOf(text: string, style: Style, { width, linesMax = Infinity }: Box = { width: Infinity }): Line[] {
    const paragraphs = text.replaceAll('\t', ' ').split(/\r\n|[\n\r\u0085\u2028\u2029]/);
    const lines = paragraphs.flatMap((given) => {
      const isAscii = ascii.test(given);
      const paragraph = isAscii ? given : this.printable(given.normalize('NFC'), style);
      const direction = isAscii ? 'ltr' : directionOf(paragraph);
      const han = /[\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u.test(given) ? hanStyleOf(given) : this.han;
      const set = (own: string): Line => this.lineOf(own, style, direction, han);
      return wrap(paragraph, width, (own) => set(own).width).map((own) => ({ own, set }));
    });
    return lines.slice(0, linesMax).map(({ own, set }, index) => {
      const isCut = index === linesMax - 1 && lines.length > linesMax;
      return set(isCut ? `${graphemesOf(own).slice(0, -2).join('')}…` : own);
    });
  }

  widthOf(text: string, style: Style): number {
    return this.linesOf(text, style).reduce((most, { width }) => Math.max(most, width), 0);
  }

  heightOf(text: string, style: Style, box: Box): number {
    return heightOfLines(this.linesOf(text, style, box));
  }

  /** Returns where the next line would start. */
  write(text: string, style: Style, x: number, y: number, box?: Box): number {
    return this.linesOf(text, style, box).reduce((top, line) => this.draw(line, x, top, box), y);
  }

  draw(line: Line, x: number, y: number, box?: Box): number {
    const { runs, style, direction, width, height } = line;
    const align = box?.align ?? (direction === 'rtl' ? 'right' : 'left');
    let left = x + ((box?.width ?? width) - width) * { left: 0, center: 0.5, right: 1 }[align];
    const baseline = y + ascent * style.size;
    for (const run of runs) {
      const measured = this.measure(run, style);
      // Readers put right-to-left text in order themselves.
      this.pdf.actualText = run.face !== undefined && run.level % 2 === 0 ? run.text : undefined;
      this.choose(run, style)
        .fillColor(style.colour ?? ink)
        .text(shapedText(run), left, baseline, {
          features: measured.features,
          lineBreak: false,
          baseline: 'alphabetic',
        });
      this.pdf.actualText = undefined;
      left += measured.width;
    }
    return y + height;
  }

  private printable(paragraph: string, style: Style): string {
    const has = (text: string): boolean =>
      covers(bundled[weightOf(style)], text) || this.shelf.faceFor(text, false, this.han) !== undefined;
    const orCode = (character: string): string => {
      if (has(character)) return character;
      const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
      this.missing.add(code);
      return `[${code}]`;
    };
    return paragraph.replace(/[^ -~]/gu, orCode);
  }

  private lineOf(text: string, style: Style, direction: Direction, han: HanStyle): Line {
    const runs =
      direction === 'ltr' && ascii.test(text)
        ? [{ text, level: 0, isPlain: true }]
        : inVisualOrder(
            this.runsOf(text, style, direction).flatMap((run) => this.withFaces(run, style, han)),
          );
    const width = runs.reduce((sum, run) => sum + this.measure(run, style).width, 0);
    const isTall = runs.some((run: Run) => run.face !== undefined || run.level > 0);
    return { runs, style, direction, width, height: style.size * (isTall ? tallLineHeight : lineHeight) };
  }

  private runsOf(text: string, style: Style, direction: Direction): Run[] {
    const levels = levelsOf(text, direction);
    const runs: Run[] = [];
    let at = 0;
    for (const grapheme of graphemesOf(text)) {
      const level = levels[at] ?? 0;
      at += grapheme.length;
      if (grapheme.replace(invisible, '') === '') continue;
      const isPlain =
        /^(?!\p{scx=Arabic})[\p{sc=Latin}\p{sc=Common}]/u.test(grapheme) &&
        covers(bundled[weightOf(style)], grapheme);
      const last = runs.at(-1);
      if (last?.level === level && last.isPlain === isPlain) last.text += grapheme;
      else runs.push({ text: grapheme, level, isPlain });
    }
    return runs;
  }

  /** A word is kept in one font if any has it all, as its letters may join. */
  private withFaces(run: Run, style: Style, han: HanStyle): Run[] {
    const inOneFont = (text: string): Run | undefined => {
      if (covers(bundled[weightOf(style)], text)) return { ...run, text };
      const face = this.shelf.faceFor(text, style.isBold ?? false, han);
      return face && { ...run, text, face };
    };
    const whole = inOneFont(run.text);
    if (whole !== undefined) return [whole];
    const runs: Run[] = [];
    for (const grapheme of graphemesOf(run.text))
      for (const own of [
        inOneFont(grapheme) ?? Array.from(grapheme).flatMap((part) => inOneFont(part) ?? []),
      ].flat()) {
        const last = runs.at(-1);
        if (last !== undefined && last.face === own.face) last.text += own.text;
        else runs.push(own);
      }
    return runs;
  }

  private measure(run: Run, style: Style): { width: number; features?: PDFKit.Mixins.OpenTypeFeatures[] } {
    const [pdf, text] = [this.choose(run, style), shapedText(run)];
    try {
      return { width: pdf.widthOfString(text) };
    } catch {
      // The engine throws if a font has no anchor for a mark on its letter. The marks then keep their default places.
      const features = withoutAnchors();
      return { width: pdf.widthOfString(text, { features }), features };
    }
  }

  private choose({ face }: Run, style: Style): PDFKit.PDFDocument {
    if (face !== undefined && !this.fontNames.has(face)) {
      const name = `font-${this.fontNames.size}`;
      this.pdf.registerFont(name, face.file.read(), face.nameInCollection);
      this.fontNames.set(face, name);
    }
    return this.pdf.font((face && this.fontNames.get(face)) ?? weightOf(style)).fontSize(style.size);
  }
}

export const heightOfLines = (lines: Line[]): number => lines.reduce((sum, { height }) => sum + height, 0);

const shapedText = ({ text, level, isPlain }: Run): string =>
  isPlain && level === 0 ? text : forShaping(withThaiAmSplit(text), level);
