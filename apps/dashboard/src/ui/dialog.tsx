import { useId, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { useWrite, type Send } from '../data/writes';
import { Button } from './button';
import { classes } from './classes';
import { ErrorNotice } from './states';

interface DialogProps {
  title: string;
  subtitle?: ReactNode;
  /** A drawer shows a record beside the page, and closes on a click outside. */
  shape?: 'wide' | 'drawer';
  onClose: () => void;
  children: ReactNode;
}

export function Dialog({ title, subtitle, shape, onClose, children }: DialogProps): ReactNode {
  const titleId = useId();
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    const first = (
      shape === 'drawer' ? [] : ['[data-first]', 'form :is(input, select, textarea)', '[type=submit]']
    ).map((selector) => dialog?.querySelector<HTMLElement>(selector));
    (first.find(Boolean) ?? dialog)?.focus();
    return () => dialog?.close();
  }, [shape]);
  return createPortal(
    <dialog
      ref={element}
      className={classes('dialog', shape)}
      aria-labelledby={titleId}
      tabIndex={-1}
      onCancel={(event) => {
        if (event.target !== element.current) return;
        event.preventDefault();
        onClose();
      }}
      onMouseDown={({ target, detail }) =>
        shape === 'drawer' && detail === 1 && target === element.current && onClose()
      }
    >
      <div className="dialog-frame">
        <div className="dialog-head">
          <div>
            <h2 id={titleId}>{title}</h2>
            {subtitle && <div className="subtitle">{subtitle}</div>}
          </div>
          <Button kind="quiet" icon="close" label="Close" onClick={onClose} />
        </div>
        {children}
      </div>
    </dialog>,
    document.body,
  );
}

interface FormDialogProps<Answer> extends DialogProps {
  /** What the button says, and what is announced afterwards. */
  action: string;
  done: string;
  isDangerous?: boolean;
  isRepeatable?: boolean;
  /** May throw an `InputError` about what was typed. */
  send: Send<Answer>;
  /** Instead of closing. */
  onDone?: (answer: Answer) => void;
  /** Shown beside the buttons. */
  summary?: ReactNode;
}

/** A form that writes once, and keeps what was typed when the book refuses it. */
export function FormDialog<Answer>({
  action,
  done,
  isDangerous,
  isRepeatable,
  send,
  onDone,
  summary,
  children,
  ...dialog
}: FormDialogProps<Answer>): ReactNode {
  const { run, isBusy, error } = useWrite({ isRepeatable });
  const [isSent, setIsSent] = useState(false);
  async function submit(): Promise<void> {
    const answer = isSent ? undefined : await run(send, done);
    if (answer === undefined) return;
    // A dialog that the address holds open outlives its answer by a moment.
    setIsSent(true);
    if (onDone) onDone(answer);
    else dialog.onClose();
  }
  return (
    <Dialog {...dialog}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          event.stopPropagation();
          void submit();
        }}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
          event.preventDefault();
          event.currentTarget.requestSubmit();
        }}
      >
        <div className="dialog-body">{children}</div>
        <div className="dialog-foot">
          <ErrorNotice error={error} />
          <div className="summary">{summary}</div>
          <Button onClick={dialog.onClose}>Cancel</Button>
          <Button kind={isDangerous ? 'danger' : 'primary'} type="submit" isBusy={isBusy}>
            {action}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}

/** A button, and the dialog that it opens. */
export function Opens({
  dialog,
  ...button
}: Parameters<typeof Button>[0] & { dialog: (close: () => void) => ReactNode }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <>
      <Button {...button} onClick={() => setIsOpen(true)} />
      {isOpen && dialog(() => setIsOpen(false))}
    </>
  );
}
