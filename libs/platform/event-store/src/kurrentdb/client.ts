/** The official client, with all that works around it. `test/cluster/kurrentdb.spec.ts` pins this to its version. */
import { KurrentDBClient } from '@kurrent/kurrentdb-client';

interface GrpcClient {
  getChannel(): { getConnectivityState(tryToConnect: boolean): number };
}

/** The protected members that are replaced. */
interface Internals {
  supports: (method: { path: string }, feature?: string) => Promise<boolean>;
  execute: (type: unknown, name: string, action: (grpc: GrpcClient) => Promise<unknown>) => Promise<unknown>;
  handleError: (grpc: GrpcClient, error: Error) => Promise<void>;
}

/** `SHUTDOWN` among gRPC's connectivity states. */
const channelClosed = 4;

export function clientFor(url: string): KurrentDBClient {
  const client = KurrentDBClient.connectionString(url);
  const internals = client as unknown as Internals;
  const { supports, execute, handleError } = internals;
  // Each append gets a call of its own. On the shared stream, the server drops one whose parts take longer than
  // its WriteTimeoutMs to arrive, and a lost connection rejects the queued writes where nothing can catch them.
  internals.supports = (method, feature): Promise<boolean> =>
    method.path.endsWith('/BatchAppend') ? Promise.resolve(false) : supports(method, feature);
  // These two would also end the process: an append on a channel that another call's failure has just closed,
  // and a failure that is handled while the search for a new node fails.
  internals.execute = (type, name, action): Promise<unknown> =>
    execute(type, name, (grpc) =>
      grpc.getChannel().getConnectivityState(false) === channelClosed
        ? Promise.reject(new Error('the connection was closed'))
        : action(grpc),
    );
  internals.handleError = (grpc, error): Promise<void> => handleError(grpc, error).catch(() => undefined);
  return client;
}

/** The same credentials and options, for one node. */
export function urlOfNode(url: string, { address, port }: { address: string; port: number }): string {
  return url.replace(
    /^(\w+)(?:\+discover)?:\/\/([^:]+:[^@]+@)?[^/?]+/,
    (_, scheme: string, credentials: string | undefined) =>
      `${scheme}://${credentials ?? ''}${address}:${port}`,
  );
}
