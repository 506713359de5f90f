import type { BookClient } from '@counterfoil/client';
import { useState, type ReactNode } from 'react';
import { useSource } from '../data/source';
import { Button } from './button';
import { Dialog } from './dialog';
import { ErrorNotice } from './states';

type Content = Promise<Uint8Array> | AsyncIterable<string | Uint8Array<ArrayBuffer>>;

const keptMs = 60_000;

async function save(name: string, content: Content): Promise<void> {
  const pieces: BlobPart[] = [];
  if (content instanceof Promise) pieces.push(new Uint8Array(await content));
  else for await (const piece of content) pieces.push(piece);
  const href = URL.createObjectURL(new Blob(pieces, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), keptMs);
}

/** A plain link could not carry the token, so the file is fetched and then saved. */
export function Download({
  file,
  isNamedInFull,
  read,
  children,
}: {
  file: string;
  /** Otherwise the book's name goes before it. */
  isNamedInFull?: boolean;
  read: (client: BookClient, moment: { asOf?: string }) => Content;
  children: string;
}): ReactNode {
  const { name, asOf, clientWith } = useSource();
  const [isBusy, setIsBusy] = useState(false);
  const [error, setError] = useState<unknown>();
  const start = (): void => {
    setIsBusy(true);
    void save(isNamedInFull ? file : `${name}-${file}`, read(clientWith(), { asOf }))
      .catch(setError)
      .finally(() => setIsBusy(false));
  };
  return (
    <>
      <Button icon="download" isBusy={isBusy} onClick={start}>
        {children}
      </Button>
      {error !== undefined && (
        <Dialog title="The download failed" onClose={() => setError(undefined)}>
          <div className="dialog-body">
            <ErrorNotice error={error} />
          </div>
        </Dialog>
      )}
    </>
  );
}

const tableFormats = [
  ['pdf', 'PDF'],
  ['xlsx', 'Excel'],
  ['csv', 'CSV'],
] as const;

/** A button for each format that a report's table comes in. */
export function TableDownloads({
  name,
  read,
}: {
  name: string;
  read: (client: BookClient, format: (typeof tableFormats)[number][0], moment: { asOf?: string }) => Content;
}): ReactNode {
  return tableFormats.map(([format, label]) => (
    <Download key={format} file={`${name}.${format}`} read={(client, moment) => read(client, format, moment)}>
      {label}
    </Download>
  ));
}
