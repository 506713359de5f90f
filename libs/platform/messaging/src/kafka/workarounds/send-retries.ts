/**
 * When kafkajs retries a send, it passes over each broker that has already answered it. If a dead broker's
 * partitions have meanwhile moved to one of those, their messages are never sent, and the send succeeds. So a
 * producer must not retry, and the whole send is repeated instead. Consumers drop what comes twice.
 */
import { backOff } from '@counterfoil/runtime';

export const sendRetry = { retries: 0 };

/** Enough for a new topic to get its leaders. A longer outage is for the caller to report and outlast. */
const attemptsMax = 3;

export async function sendWhole(send: () => Promise<unknown>): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return void (await send());
    } catch (error) {
      if (attempt === attemptsMax) throw error;
      await backOff(attempt + 1);
    }
  }
}
