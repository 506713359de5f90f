import { hash } from 'node:crypto';
import type { Attachment } from '@counterfoil/attachments';

export type FileMark = Pick<Attachment, 'id' | 'size'>;

/** `changed`: something is stored, but it is not the file that the log names. */
export type FileFault = 'missing' | 'changed';

/** Where a file's parts are kept. What `write` has written is durable, and replaces what was there. */
export interface PartTable {
  write(book: string, id: string, part: number, bytes: Buffer): Promise<void>;
  read(book: string, id: string, part: number): Promise<Buffer | undefined>;
  close(): Promise<void>;
}

/** So that no one statement or transaction is long. It is part of the stored format. */
const partBytes = 2 ** 20;

export const idOfBytes = (bytes: Uint8Array): string => hash('sha256', bytes);

export class AttachmentStore {
  constructor(private readonly parts: PartTable) {}

  /** Call it before the log names the file. It also mends a stored copy that is damaged or was cut short. */
  async put(book: string, bytes: Buffer): Promise<void> {
    const id = idOfBytes(bytes);
    for (let part = 0; part * partBytes < bytes.length; part++)
      await this.parts.write(book, id, part, bytes.subarray(part * partBytes, (part + 1) * partBytes));
  }

  async get(book: string, { id, size }: FileMark): Promise<Buffer | FileFault> {
    const parts: Buffer[] = [];
    for (let part = 0; part * partBytes < size; part++) {
      const bytes = await this.parts.read(book, id, part);
      if (bytes === undefined) return part === 0 ? 'missing' : 'changed';
      parts.push(bytes);
    }
    const bytes = Buffer.concat(parts);
    return idOfBytes(bytes) === id ? bytes : 'changed';
  }

  close(): Promise<void> {
    return this.parts.close();
  }
}
