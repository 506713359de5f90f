import { createBalanceProjector } from '@counterfoil/balance-projector';
import { createDocumentProjector } from '@counterfoil/document-projector';
import { createPriceProjector } from '@counterfoil/price-projector';
import type { Projector } from '@counterfoil/read-models';
import { openPostgresProjectionStores } from '@counterfoil/read-models/postgres';
import { feedProjector } from './feed-projector';
import { brokerOf, type Service, type ServiceContext } from './service-context';

export const projectorServices = {
  async 'balance-projector'(context: ServiceContext): Promise<Service> {
    const { balances } = await openPostgresProjectionStores(context.database);
    return projecting(context, 'balances', createBalanceProjector(context.eventStore, balances));
  },

  async 'price-projector'(context: ServiceContext): Promise<Service> {
    const { prices } = await openPostgresProjectionStores(context.database);
    return projecting(context, 'prices', createPriceProjector(context.eventStore, prices));
  },

  async 'document-projector'(context: ServiceContext): Promise<Service> {
    const { records } = await openPostgresProjectionStores(context.database);
    return projecting(context, 'records', createDocumentProjector(context.eventStore, records));
  },
};

function projecting(context: ServiceContext, projection: string, projector: Projector): Service {
  const { parts, metrics, log } = context;
  const broker = brokerOf(context);
  const onError = (error: unknown, book?: string): void => log(error, `projecting ${book ?? 'the log'}`);
  projector.startSweeping(onError);
  parts.onClose(() => projector.stop());
  const consumer = parts.own(
    broker.consume('events', `project-${projection}`, feedProjector(projector, onError)),
  );
  metrics.trackLag(projection, () => projector.lag());
  metrics.trackCounts(
    'projected_events',
    'Events committed, by where they came from',
    'source',
    projector.applied,
  );
  return {
    modules: [],
    checks: { kafka: { check: () => Promise.all([broker.check(), consumer.check()]) } },
    closing: [],
  };
}
