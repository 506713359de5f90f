/** The server and each service is a bundle of its own beside this one, and runs in this process. */
import { join } from 'node:path';
import type { ServeOptions } from '@counterfoil/server/local';
import type { ServiceName } from './service-names';

interface ServerBundle {
  serve(options: ServeOptions): Promise<void>;
}

export function handOverToServer(options: ServeOptions): Promise<void> {
  return (module.require(join(__dirname, 'server.js')) as ServerBundle).serve(options);
}

export function handOverToService(name: ServiceName): void {
  module.require(join(__dirname, `${name}-service.js`));
}
