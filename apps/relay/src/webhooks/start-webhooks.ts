import type { Metrics } from '@counterfoil/service-kit';
import { Dispatcher, type DispatcherOptions } from './dispatcher';

export function startWebhooks(options: DispatcherOptions, metrics: Metrics): Dispatcher {
  const dispatcher = new Dispatcher(options);
  metrics.trackLag('webhooks', () => dispatcher.lag());
  metrics.trackCounts('webhook_attempts', 'Attempts at delivery', 'outcome', dispatcher.attempts);
  return dispatcher;
}
