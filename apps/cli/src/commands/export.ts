import { print } from '../output';
import { connectTo, whenProjected } from '../remote';

export interface ExportOptions {
  book: string;
  format: 'journal' | 'events';
}

export async function exportBook({ book, format }: ExportOptions): Promise<void> {
  const client = connectTo(book);
  if (format === 'events') return print(client.events());
  const { position } = await whenProjected(client, 'latest');
  return print(client.journal({ asOf: position }));
}
