interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests: (this: RequestQueue) => void;
}

/**
 * kafkajs 2.2.4 looks at each connection's empty queue every millisecond, which burns processor time and
 * makes later Nodes warn of a negative timeout. Queueing a request schedules a look anyway. The version is
 * pinned, because this reaches inside it.
 */
// eslint-disable-next-line @typescript-eslint/no-require-imports -- an inner module, which has no types
const { prototype } = require('kafkajs/src/network/requestQueue') as { prototype: RequestQueue };
const schedule = prototype.scheduleCheckPendingRequests;

export function stopIdleTimer(): void {
  prototype.scheduleCheckPendingRequests = function (): void {
    if (this.pending.length > 0) schedule.call(this);
  };
}
