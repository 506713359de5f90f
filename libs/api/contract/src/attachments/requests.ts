import { attachmentIdPattern, attachmentsMax } from '@counterfoil/attachments';
import { findLineFault } from '@counterfoil/ledger';
import { MomentParameters } from '../common/moment';
import { NameField } from '../common/value-fields';
import { Field, LineField, maybe, optional, TextField, type Check } from '../declare/fields';

export const attachmentBytesMax = 25 * 2 ** 20;
export const fileNameLengthMax = 255;

const isId = (id: unknown): boolean => typeof id === 'string' && attachmentIdPattern.test(id);
const checkIds: Check = (ids) => {
  if (!Array.isArray(ids) || ids.length > attachmentsMax || !ids.every(isId))
    return `must be a list of at most ${attachmentsMax} ids that POST /attachments gave`;
  return new Set(ids).size < ids.length ? 'must not name a file twice' : undefined;
};

export const AttachmentsField = (): PropertyDecorator =>
  Field(
    {
      type: 'array',
      items: { type: 'string', pattern: attachmentIdPattern.source },
      maxItems: attachmentsMax,
    },
    checkIds,
    maybe('The ids of its files, from POST /attachments'),
  );

const target = 'The id of an entry, document, bank line or import job';

export class UploadParameters {
  @TextField(findLineFault, { ...maybe("The file's name", 'receipt.pdf'), lengthMax: fileNameLengthMax })
  name?: string;
  @NameField(maybe(`${target}, to attach it to at once`)) to?: string;
}

export class AttachBody {
  @NameField({ description: target }) to!: string;
}

export class DetachBody extends AttachBody {
  @LineField(optional) reason?: string;
}

export class AttachedParameters extends MomentParameters {
  @NameField({ description: target }) to!: string;
}
