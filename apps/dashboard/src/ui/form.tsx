import { useRef, useState, type ReactNode } from 'react';
import type { BookClient } from '@counterfoil/client';
import { isForceable } from '../data/failures';
import { useWrite } from '../data/writes';
import { Button } from './button';
import { placeRefusal, RefusalContext, type FieldRefusal } from './refusal';
import { ErrorNotice, Notice } from './states';

export interface FormProps<Answer> {
  /** May throw an `InputError` about what was typed. `isForced` is set when the user has overruled a warning. */
  send: (client: BookClient, key: string, isForced: boolean) => Promise<Answer>;
  /** What is announced afterwards. */
  done: string;
  isRepeatable?: boolean;
  /** `send` passes `isForced` on, so a warning can be overruled. */
  mayForce?: boolean;
}

/** A form that writes once, keeps what was typed when the book refuses it, and shows why at the field. */
export function Form<Answer>({
  send,
  done,
  isRepeatable,
  mayForce,
  onDone,
  className,
  children,
}: FormProps<Answer> & {
  onDone: (answer: Answer) => void;
  className?: string;
  /** `notice` is for what no field can show. */
  children: (state: { notice: ReactNode; isBusy: boolean }) => ReactNode;
}): ReactNode {
  const element = useRef<HTMLFormElement>(null);
  const [refusal, setRefusal] = useState<FieldRefusal>();
  const [isMended, setIsMended] = useState(false);
  const [isSent, setIsSent] = useState(false);
  const { run, isBusy, error } = useWrite({
    isRepeatable,
    onFailure: (failure) => setRefusal(element.current ? placeRefusal(element.current, failure) : undefined),
  });
  async function submit(isForced: boolean): Promise<void> {
    if (isSent) return;
    setRefusal(undefined);
    setIsMended(false);
    const answer = await run((client, key) => send(client, key, isForced), done);
    if (answer === undefined) return;
    // A form that the address holds open outlives its answer by a moment.
    setIsSent(true);
    onDone(answer);
  }
  const notice = (
    <>
      {refusal === undefined && <ErrorNotice error={error} />}
      {mayForce && isForceable(error) && !isMended && (
        <Notice
          tone="warn"
          action={
            <Button isSmall onClick={() => void submit(true)}>
              Save anyway
            </Button>
          }
        >
          If it is right as it stands, you can save it.
        </Notice>
      )}
    </>
  );
  // A dialog inside a form is in it for React too, so its events stop at its own form.
  return (
    <form
      ref={element}
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        void submit(false);
      }}
      onChange={() => setIsMended(true)}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        event.stopPropagation();
        event.currentTarget.requestSubmit();
      }}
    >
      <RefusalContext value={isMended ? undefined : refusal}>{children({ notice, isBusy })}</RefusalContext>
    </form>
  );
}
