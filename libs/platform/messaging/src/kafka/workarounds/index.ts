/** Everything that reaches inside kafkajs, whose version is pinned for that reason. */
import { hideAbortedMessages } from './aborted-transactions';
import { registerCodecs } from './codecs';
import { stopIdleTimer } from './idle-timer';
import { surviveOversizedBatches } from './oversized-batches';
import { poolBuffers } from './pooled-buffers';

export { sendRetry, sendWhole } from './send-retries';

let isPatched = false;

export function patchKafkajs(): void {
  if (isPatched) return;
  isPatched = true;
  registerCodecs();
  stopIdleTimer();
  poolBuffers();
  surviveOversizedBatches();
  // Last, so that it also sees a response that had to be read batch by batch.
  hideAbortedMessages();
}
