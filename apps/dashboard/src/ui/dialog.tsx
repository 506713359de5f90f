import { useId, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { Button } from './button';
import { classes } from './classes';
import { Form, type FormProps } from './form';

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

interface FormDialogProps<Answer> extends DialogProps, FormProps<Answer> {
  /** What the button says. */
  action: string;
  isDangerous?: boolean;
  /** Instead of closing. */
  onDone?: (answer: Answer) => void;
  /** Shown beside the buttons. */
  summary?: ReactNode;
}

export function FormDialog<Answer>({
  title,
  subtitle,
  shape,
  onClose,
  action,
  isDangerous,
  onDone = onClose,
  summary,
  children,
  ...form
}: FormDialogProps<Answer>): ReactNode {
  return (
    <Dialog {...{ title, subtitle, shape, onClose }}>
      <Form {...form} onDone={onDone}>
        {({ notice, isBusy }) => (
          <>
            <div className="dialog-body">{children}</div>
            <div className="dialog-foot">
              {notice}
              <div className="summary">{summary}</div>
              <Button onClick={onClose}>Cancel</Button>
              <Button kind={isDangerous ? 'danger' : 'primary'} type="submit" isBusy={isBusy}>
                {action}
              </Button>
            </div>
          </>
        )}
      </Form>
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
