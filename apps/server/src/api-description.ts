import { inboxSchemas } from '@counterfoil/command';
import { asyncApiDocument, defaultTopicPrefix } from '@counterfoil/messaging';
import { version } from '@counterfoil/runtime';

export function describeTopics(topicPrefix = defaultTopicPrefix): object {
  return asyncApiDocument({ version, topicPrefix, inboxSchemas: inboxSchemas() });
}
