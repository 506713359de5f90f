import { join } from 'node:path';

interface Description {
  describeTopics(topicPrefix: string): object;
}

/** Describing the topics takes the command service's bodies. They are in a bundle apart, loaded on first use. */
export function describeTopics(topicPrefix: string): object {
  return (module.require(join(__dirname, 'api-description.js')) as Description).describeTopics(topicPrefix);
}
