import type { AccessSettings } from '@counterfoil/hosting/settings';
import type { DeliveryTimes } from '@counterfoil/relay';
import type { BodyLimits, ErrorLog } from '@counterfoil/service-kit';
import type { ProjectorHost } from './projectors';

export interface ServerOptions extends Partial<AccessSettings> {
  folder: string;
  host: string;
  port: number;
  token: string;
  log: ErrorLog;
  startProjectors: ProjectorHost;
  demo?: boolean;
  /** The folder of the dashboard's built files. */
  dashboard?: string;
  /** The built script that reads uploaded files in a thread. Without it they are read in this one. */
  uploadWorker?: string;
  bodyLimits?: BodyLimits;
  now?: () => Date;
  snapshotInterval?: number;
  waitMs?: number;
  schedulePollMs?: number;
  deliveryTimes?: DeliveryTimes;
}
