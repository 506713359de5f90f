import { isIsoDate } from '@counterfoil/calendar';
import type { Capture } from '@counterfoil/holds';
import { statuses, type Status, type Tags } from '@counterfoil/ledger';
import { AmountBody, checkPrefix, NameField, NoteField, TagsField } from '../common/value-fields';
import {
  ChoiceField,
  DateField,
  LineField,
  maybe,
  ObjectField,
  optional,
  SameFieldsAs,
  TextField,
  type Check,
} from '../declare/fields';
import { PostingsField, type PostingBody } from '../entries/requests';

const instantPattern =
  /^\d{4}-\d\d-\d\dT([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-][01]\d:[0-5]\d)$/;

const checkInstant: Check<string> = (text) =>
  instantPattern.test(text) && isIsoDate(text.slice(0, 10)) && new Date(text).getUTCFullYear() <= 9999
    ? undefined
    : 'must be a time with its zone, such as 2026-03-08T12:00:00Z';

class HeldEntryBody {
  @DateField(maybe('It counts against limits from this day on. By default today')) date?: string;
  @LineField({ ...optional, example: 'Card payment' }) description?: string;
  @ChoiceField(statuses, optional) status?: Status;
  @LineField(optional) code?: string;
  @NoteField() note?: string;
  @TagsField() tags?: Tags;
  @TextField(checkPrefix, optional) unit?: string;
  @PostingsField() postings!: PostingBody[];
  @TextField(checkInstant, maybe('From this time on it cannot be captured. Without it, it stays open'))
  expiresAt?: string;
}

export class HoldBody extends HeldEntryBody {
  @NameField(optional) externalId?: string;
  @NameField(optional) source?: string;
}

@SameFieldsAs<Capture>()
export class CaptureBody {
  @ObjectField(AmountBody, maybe('How much to post, above zero. By default all')) amount?: AmountBody;
  @DateField(maybe("By default today, or the hold's date if that is later")) date?: string;
}

export class ReleaseBody {
  @LineField(optional) reason?: string;
}

export class HoldMessage extends HeldEntryBody {
  @NameField(maybe('Your name for it, by which you capture or release it')) hold?: string;
}

const HoldName = (): PropertyDecorator => NameField({ description: 'Your name for it, or its id' });

export class CaptureMessage extends CaptureBody {
  @HoldName() hold!: string;
}

export class ReleaseMessage extends ReleaseBody {
  @HoldName() hold!: string;
}
