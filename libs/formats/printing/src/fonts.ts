/** DejaVu Sans comes with the program. For the scripts that it lacks, a shelf finds a font among the machine's. */
import { create, type Font } from 'fontkit';

export interface FontFile {
  path: string;
  read(): Buffer;
}

/** One font of a file. A collection holds several, which it tells apart by name. */
export interface Face {
  file: FontFile;
  nameInCollection?: string;
  characters: Set<number>;
}

/** The same Han character is drawn differently in each of these traditions, as Noto's fonts abbreviate them. */
export type HanStyle = 'jp' | 'kr' | 'sc' | 'tc' | 'hk';

const hanStyles: Record<string, HanStyle> = {
  JP: 'jp',
  KR: 'kr',
  CN: 'sc',
  SG: 'sc',
  TW: 'tc',
  HK: 'hk',
  MO: 'hk',
};

export function hanStyleOf(text: string, ...countries: (string | undefined)[]): HanStyle {
  if (/[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(text)) return 'jp';
  if (/\p{sc=Hangul}/u.test(text)) return 'kr';
  return countries.map((country) => hanStyles[country ?? '']).find(Boolean) ?? 'sc';
}

/** Joiners, direction marks and the like, which need no glyph. */
export const invisible = /\p{Default_Ignorable_Code_Point}/gu;

const codesOf = (text: string): number[] =>
  Array.from(text.replace(invisible, ''), (character) => character.codePointAt(0) ?? 0);

export const covers = ({ characters }: Pick<Face, 'characters'>, text: string): boolean =>
  codesOf(text).every((code) => characters.has(code));

/** Coloured and bitmap fonts cannot go into a PDF. */
function hasOutlines(font: Font): boolean {
  const { tables } = (font as Font & { directory: { tables: object } }).directory;
  return ('glyf' in tables || 'CFF ' in tables) && !['sbix', 'COLR', 'CBDT'].some((name) => name in tables);
}

const charactersOf = (font: Font): Set<number> =>
  new Set(font.characterSet.filter((code) => font.hasGlyphForCodePoint(code)));

/** Of a collection, the font for one tradition of Han characters, or else the first. */
function faceIn(file: FontFile, han: HanStyle): Face | undefined {
  try {
    const opened = create(file.read());
    const fonts = 'fonts' in opened ? opened.fonts : [opened];
    const font = fonts.find(({ postscriptName }) => postscriptName.includes(`CJK${han}`)) ?? fonts[0];
    if (font === undefined || !hasOutlines(font)) return undefined;
    const nameInCollection = font === opened ? undefined : font.postscriptName;
    return { file, nameInCollection, characters: charactersOf(font) };
  } catch {
    // A damaged font is passed over. What only it could have printed is reported as missing.
    return undefined;
  }
}

/** Opens its files only as far as it must, and remembers which characters each has. */
export class FontShelf {
  private readonly faces = new Map<string, Face | undefined>();

  /** The first file that has a text is the one used. */
  constructor(private readonly files: FontFile[]) {}

  faceFor(text: string, isBold: boolean, han: HanStyle): Face | undefined {
    const codes = codesOf(text);
    const fitting = (file: FontFile | undefined): Face | undefined => {
      const face = file && this.faceOf(file, han);
      return face && codes.every((code) => face.characters.has(code)) ? face : undefined;
    };
    const file = this.files.find(fitting);
    const boldPath = isBold && file?.path.replace(/Regular(?=\.\w+$)/, 'Bold');
    return (
      (boldPath ? fitting(this.files.find(({ path }) => path === boldPath)) : undefined) ?? fitting(file)
    );
  }

  private faceOf(file: FontFile, han: HanStyle): Face | undefined {
    const key = /c$/i.test(file.path) ? `${han} ${file.path}` : file.path;
    if (!this.faces.has(key)) this.faces.set(key, faceIn(file, han));
    return this.faces.get(key);
  }
}
