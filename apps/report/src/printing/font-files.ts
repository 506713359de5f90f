import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import type { FontFile } from '@counterfoil/printing/fonts';
import { UserError } from '@counterfoil/runtime';
import { compareText } from '@counterfoil/text';

const fontFilesMax = 5_000;

const systemFolders = (): string[] => [
  '/usr/share/fonts',
  '/usr/local/share/fonts',
  join(homedir(), '.local/share/fonts'),
  '/System/Library/Fonts',
  '/Library/Fonts',
  'C:\\Windows\\Fonts',
];

/** The files and folders that the setting names, with commas between them, or else the system's folders. */
export function fontPlaces(setting: string | undefined): string[] {
  if (!setting) return systemFolders().filter(existsSync);
  const places = setting.split(',').map((place) => place.trim());
  const absent = places.find((place) => !existsSync(place));
  if (absent !== undefined) throw new UserError(`COUNTERFOIL_FONTS names "${absent}", which does not exist`);
  return places;
}

/** Upright fonts of normal weight without serifs come first, as they go best with DejaVu Sans. */
function rankOf(path: string): number {
  const name = basename(path);
  const isVariant = /bold|italic|oblique|light|thin|black|medium|condensed|mono/i.test(name);
  return (isVariant ? 2 : 0) + (/sans/i.test(name) ? 0 : 1);
}

function fontsUnder(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? fontsUnder(path) : /\.[ot]t[fc]$/i.test(path) ? [path] : [];
    });
  } catch {
    // A folder that may not be read has no fonts for us. What they could have printed is reported as missing.
    return [];
  }
}

export function fontFilesIn(places: string[]): FontFile[] {
  return places
    .flatMap((place) =>
      statSync(place, { throwIfNoEntry: false })?.isDirectory()
        ? fontsUnder(place).sort((left, right) => rankOf(left) - rankOf(right) || compareText(left, right))
        : [place],
    )
    .slice(0, fontFilesMax)
    .map((path) => ({ path, read: () => readFileSync(path) }));
}
