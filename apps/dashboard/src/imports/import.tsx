import { useState, type ReactNode } from 'react';
import { classes } from '../ui/classes';
import { Icon } from '../ui/icon';
import { Page } from '../ui/page';
import { FileImport } from './file-import';

export function Import(): ReactNode {
  const [dropped, setDropped] = useState<{ files: File[]; count: number }>();
  return (
    <Page title="Import" subtitle="Nothing is recorded until you have seen what the file holds">
      <DropZone onFiles={(files) => setDropped({ files, count: (dropped?.count ?? 0) + 1 })} />
      {dropped && <FileImport key={dropped.count} files={dropped.files} />}
    </Page>
  );
}

function DropZone({ onFiles }: { onFiles: (files: File[]) => void }): ReactNode {
  const [isOver, setIsOver] = useState(false);
  const take = (files: FileList | null): void => {
    if (files?.length) onFiles([...files]);
  };
  return (
    <label
      className={classes('drop-zone', isOver && 'over')}
      onDragOver={(event) => {
        event.preventDefault();
        setIsOver(true);
      }}
      onDragLeave={() => setIsOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setIsOver(false);
        take(event.dataTransfer.files);
      }}
    >
      <Icon name="upload" />
      <strong>Drop a file here, or choose one</strong>
      <span className="muted">
        A Ledger or hledger journal with the files it includes, a bank statement or an e-invoice
      </span>
      <input
        className="unseen"
        type="file"
        multiple
        onChange={({ target }) => {
          take(target.files);
          // So that the same file can be chosen again once it is mended.
          target.value = '';
        }}
      />
    </label>
  );
}
