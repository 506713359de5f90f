import type { Timestamp } from '../common/answers';
import type { WebhookTopic } from './requests';

export interface WebhookAnswer {
  id: string;
  url: string;
  /** Absent for the lines of the log. */
  topic?: WebhookTopic;
  /** Event types. Absent if all are sent. */
  types?: string[];
  /** Kinds of business record, such as `invoice`. Absent if all are sent. */
  kinds?: string[];
  createdAt: Timestamp;
  createdBy: string;
  /** Everything up to here has been delivered or filtered out. */
  position: number;
  /** Failed attempts at the next event. */
  failures: number;
  lastError?: string;
  retryAt?: Timestamp;
}

/** The only time that the signing secret is shown. */
export interface NewWebhookAnswer extends WebhookAnswer {
  secret: string;
}

export interface WebhookList {
  webhooks: WebhookAnswer[];
}
