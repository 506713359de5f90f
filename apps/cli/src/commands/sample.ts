import type { SampleParameters } from '@counterfoil/client';
import { plural, quoted } from '@counterfoil/text';
import { print } from '../output';
import { connectTo, whenProjected } from '../remote';

export interface SampleOptions extends SampleParameters {
  book: string;
  json?: boolean;
}

export async function printSample({ book, json, ...parameters }: SampleOptions): Promise<void> {
  const client = connectTo(book);
  const { position: minPosition } = await whenProjected(client, 'latest');
  const sample = await client.audit.sample({ ...parameters, minPosition });
  if (json) return print([`${JSON.stringify(sample, undefined, 2)}\n`]);
  const { seed, position, from, to, entries, population, warnings } = sample;
  await print(client.audit.sampleCsv({ ...parameters, period: undefined, from, to, seed, asOf: position }));
  for (const warning of warnings) process.stderr.write(`Warning: ${warning}\n`);
  process.stderr.write(
    `Drew ${entries.length} of ${plural(population.count, 'entry', 'entries')}. To draw them again, give --seed ${quoted(seed)} --as-of ${position}\n`,
  );
}
