import { documentEventTypes, recordKinds } from '@counterfoil/business';
import { eventVersions } from '@counterfoil/ledger';
import { ChoiceField, maybe, TextField, TextListField, WholeField } from '../declare/fields';

const filtersMax = 100;

export const webhookTopics = ['events', 'documents'] as const;
export type WebhookTopic = (typeof webhookTopics)[number];

const amongst =
  (known: readonly string[]) =>
  (text: string): string | undefined =>
    known.includes(text) ? undefined : `may hold only ${known.join(', ')}`;

export class WebhookStartBody {
  @WholeField(0, Number.MAX_SAFE_INTEGER, {
    optional: true,
    description: 'Send the events after this position',
  })
  after?: number;
}

export class WebhookBody extends WebhookStartBody {
  @TextField(undefined, {
    example: 'https://erp.example.com/hooks/books',
    description: 'At an origin that the operator allows',
  })
  url!: string;
  @ChoiceField(
    webhookTopics,
    maybe(
      'The lines of the log, or what happened to documents. By default as `types` has it, or else `events`',
    ),
  )
  topic?: WebhookTopic;
  @TextListField(
    filtersMax,
    amongst([...Object.keys(eventVersions), ...documentEventTypes.map(({ type }) => type)]),
    {
      optional: true,
      example: ['EntryPosted'],
      description: 'Only these types of event',
    },
  )
  types?: string[];
  @TextListField(filtersMax, amongst(recordKinds.map(({ name }) => name)), {
    optional: true,
    example: ['invoice'],
    description: 'Only business records of these kinds',
  })
  kinds?: string[];
}
