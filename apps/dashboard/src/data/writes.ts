import type { BookClient } from '@counterfoil/client';
import { useRef, useState } from 'react';
import { endSessionIfRefused, useSession } from '../access/session';
import { useToast } from '../ui/toasts';
import { isPassing } from './failures';
import { pause } from './live';
import { useSource } from './source';

export type Send<Answer = unknown> = (client: BookClient, key: string) => Promise<Answer>;

interface Writing {
  /** Resolves to the answer, or to undefined if it failed or another is under way. `done` is announced. */
  run: <Answer>(send: Send<Answer>, done?: string) => Promise<Answer | undefined>;
  isBusy: boolean;
  error: unknown;
}

const retryPausesMs = [300, 1_000, 2_000];

// randomUUID exists only on https and localhost.
const newKey = (): string =>
  [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join('-');

/**
 * The idempotency key changes only after a success. So however often a form is sent, by a double click, a retry
 * or an edit after a lost answer, the book records it once. Calls that take no key must not be repeated unasked.
 */
export function useWrite({
  isRepeatable = true,
  onFailure,
}: { isRepeatable?: boolean; onFailure?: (error: unknown) => void } = {}): Writing {
  const { live, clientWith } = useSource();
  const { token } = useSession();
  const toast = useToast();
  const attempt = useRef({ key: newKey(), isUnderWay: false });
  const [state, setState] = useState<{ isBusy: boolean; error: unknown }>({
    isBusy: false,
    error: undefined,
  });

  async function persist<Answer>(send: Send<Answer>): Promise<Answer> {
    for (const pauseMs of isRepeatable ? retryPausesMs : []) {
      try {
        return await send(clientWith(), attempt.current.key);
      } catch (error) {
        if (!isPassing(error)) throw error;
        await pause(pauseMs);
      }
    }
    return send(clientWith(), attempt.current.key);
  }

  async function run<Answer>(send: Send<Answer>, done?: string): Promise<Answer | undefined> {
    if (attempt.current.isUnderWay) return undefined;
    attempt.current.isUnderWay = true;
    setState({ isBusy: true, error: undefined });
    try {
      const answer = await persist(send);
      attempt.current.key = newKey();
      live.advanceTo((answer as { position?: number }).position ?? 0);
      setState({ isBusy: false, error: undefined });
      if (done !== undefined) toast(done);
      return answer;
    } catch (error) {
      endSessionIfRefused(error, token);
      setState({ isBusy: false, error });
      onFailure?.(error);
      return undefined;
    } finally {
      attempt.current.isUnderWay = false;
    }
  }

  return { run, ...state };
}
