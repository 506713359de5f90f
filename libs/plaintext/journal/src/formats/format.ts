const formats = ['journal', 'csv', 'ssv', 'tsv', 'timeclock', 'timedot', 'rules'] as const;
export type FileFormat = (typeof formats)[number];

export const separatorOf: Partial<Record<FileFormat, string>> = { csv: ',', ssv: ';', tsv: '\t' };

/** A prefix such as `csv:` names a file's format. Without one, its extension does. */
export function formatOf(named: string): { path: string; format: FileFormat; prefix: string } {
  const prefixed = formats.find((format) => named.startsWith(`${format}:`));
  if (prefixed !== undefined)
    return { path: named.slice(prefixed.length + 1), format: prefixed, prefix: `${prefixed}:` };
  const format = formats.find((extension) => named.toLowerCase().endsWith(`.${extension}`)) ?? 'journal';
  return { path: named, format, prefix: '' };
}
