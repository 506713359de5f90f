import { idOfBytes } from '@counterfoil/attachment-store';
import type { Attachment } from '@counterfoil/attachments';
import { fileNameLengthMax } from '@counterfoil/contract';
import { lookup } from 'mime-types';

const unknownMedia = 'application/octet-stream';
const mediaTypePattern = /^[\w!#$&^.+-]{1,127}\/[\w!#$&^.+-]{1,127}(; ?[\w-]{1,40}="?[\w.+-]{1,40}"?){0,4}$/;
/** What clients send when they were told no type. */
const defaultMedia = [unknownMedia, 'application/x-www-form-urlencoded'];

export interface NewFile {
  attachment: Attachment;
  bytes: Buffer;
}

export const isMediaType = (text: string): boolean => mediaTypePattern.test(text);

/** Without a media type of its own, it has the one that its name suggests. */
export function newFile(bytes: Buffer, givenName: string, givenMedia = unknownMedia): NewFile {
  const name = givenName.slice(-fileNameLengthMax).toWellFormed();
  const mediaType = defaultMedia.includes(givenMedia) ? lookup(name) || unknownMedia : givenMedia;
  return { attachment: { id: idOfBytes(bytes), name, mediaType, size: bytes.length }, bytes };
}
