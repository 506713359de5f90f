import { useCallback, useEffect, useState, type ReactNode } from 'react';
import { classes } from '../ui/classes';
import { Icon } from '../ui/icon';
import { Page } from '../ui/page';
import { FileImport } from './file-import';

export function Import(): ReactNode {
  const [dropped, setDropped] = useState<{ files: File[]; count: number }>();
  const [isOver, setIsOver] = useState(false);
  const take = useCallback((list: FileList | null | undefined) => {
    const files = [...(list ?? [])];
    if (files.length > 0) setDropped((last) => ({ files, count: (last?.count ?? 0) + 1 }));
  }, []);
  // Anywhere in the window, or a near miss would make the browser leave the page for the file.
  useEffect(() => {
    const leaving = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      const listener = (event: DragEvent): void => {
        event.preventDefault();
        setIsOver(type === 'dragover');
        if (type === 'drop') take(event.dataTransfer?.files);
      };
      addEventListener(type, listener, { signal: leaving.signal });
    }
    return () => leaving.abort();
  }, [take]);
  return (
    <Page title="Import" subtitle="Nothing is recorded until you have seen what the file holds">
      <label className={classes('drop-zone', isOver && 'over')}>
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
      {dropped && <FileImport key={dropped.count} files={dropped.files} />}
    </Page>
  );
}
