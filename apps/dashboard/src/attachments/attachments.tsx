import type { AttachedFile } from '@counterfoil/client';
import { kindNameOf } from '@counterfoil/records';
import { useRef, type ReactNode } from 'react';
import { useBook } from '../data/book';
import { useRead } from '../data/reads';
import { useWrite } from '../data/writes';
import { inWords } from '../format/words';
import { Button } from '../ui/button';
import { FormDialog, Opens } from '../ui/dialog';
import { Download } from '../ui/download';
import { given, TextField, useFields } from '../ui/fields';
import { ErrorNotice, Loaded } from '../ui/states';
import { isPicture, Picture } from './picture';

const sourceNames: Record<string, string> = { 'statement-line': 'bank line', 'import-job': 'statement' };

function sizeInWords(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** The files of an entry, document or bank line, which `to` gives the id of. More can be chosen or dropped. */
export function Attachments({ to }: { to: string }): ReactNode {
  const mayWrite = useBook().may('write');
  const reading = useRead(['attachments', to], (client, moment) => client.attachments.list(to, moment));
  const { run, isBusy, error } = useWrite();
  const chooser = useRef<HTMLInputElement>(null);
  async function upload(files: File[]): Promise<void> {
    for (const file of files) {
      // It needs no key: the same bytes are attached only once.
      const answer = await run(
        async (client) =>
          client.attachments.upload({
            ...{ to, name: file.name, mediaType: file.type },
            content: new Uint8Array(await file.arrayBuffer()),
          }),
        `${file.name} attached`,
      );
      if (answer === undefined) return;
    }
  }
  return (
    <section
      className="attachments"
      aria-label="Attachments"
      onDragOver={(event) => mayWrite && event.preventDefault()}
      onDrop={(event) => {
        if (!mayWrite) return;
        event.preventDefault();
        void upload([...event.dataTransfer.files]);
      }}
    >
      <h3>Attachments</h3>
      <Loaded from={reading}>
        {({ attachments }) =>
          attachments.length === 0 ? (
            <p className="muted">{mayWrite ? 'None yet. Drop a receipt here, or choose one.' : 'None.'}</p>
          ) : (
            <ul>
              {attachments.map((file) => (
                <FileItem key={file.id} file={file} isOwn={file.to === to} />
              ))}
            </ul>
          )
        }
      </Loaded>
      <ErrorNotice error={error} />
      {mayWrite && (
        <div className="actions">
          <Button icon="upload" isBusy={isBusy} onClick={() => chooser.current?.click()}>
            Attach a file
          </Button>
          <input
            ref={chooser}
            type="file"
            multiple
            hidden
            onChange={({ target }) => {
              void upload([...(target.files ?? [])]);
              target.value = '';
            }}
          />
        </div>
      )}
    </section>
  );
}

function FileItem({ file, isOwn }: { file: AttachedFile; isOwn: boolean }): ReactNode {
  const { may } = useBook();
  const kind = kindNameOf(file.to);
  return (
    <li>
      <div className="attachment-head">
        <Download file={file.name} isNamedInFull read={(client) => client.attachments.download(file.id)}>
          {file.name}
        </Download>
        <small title={`SHA-256 ${file.id}`}>
          {sizeInWords(file.size)}
          {!isOwn && ` · from the ${sourceNames[kind] ?? inWords(kind).toLowerCase()}`}
        </small>
        {isOwn && may('write') && (
          <Opens kind="quiet" isSmall dialog={(close) => <RemovalForm file={file} onClose={close} />}>
            Remove
          </Opens>
        )}
      </div>
      {isPicture(file) && <Picture file={file} />}
    </li>
  );
}

function RemovalForm({ file, onClose }: { file: AttachedFile; onClose: () => void }): ReactNode {
  const [{ reason }, bind] = useFields({ reason: '' });
  return (
    <FormDialog
      title={`Remove ${file.name}`}
      subtitle="The book keeps the file, and its history shows that it was attached."
      action="Remove file"
      done="File removed"
      onClose={onClose}
      send={(client, key) => client.attachments.detach(file.id, { to: file.to, reason: given(reason) }, key)}
    >
      <TextField label="Reason" data-first {...bind('reason')} />
    </FormDialog>
  );
}
