/**
 * An import checks a whole journal before it writes any of it. As objects, a million entries would take over a
 * gigabyte in the meantime; compressed in pages they take a twentieth of that.
 */
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { JournalItem } from '@counterfoil/journal';

type Data = JournalItem['data'];

const itemsPerPage = 500;

export class ItemPacker {
  private readonly pages: Buffer[] = [];
  private unpacked: Data[] = [];
  private opened: { page: number; items: Data[] } | undefined;

  /** The same item, whose `data` is unpacked when it is asked for. That is quick for items taken in order. */
  pack({ kind, file, line, data }: JournalItem): JournalItem {
    const item = new PackedItem(
      kind,
      file,
      line,
      this,
      this.pages.length * itemsPerPage + this.unpacked.length,
    );
    if (this.unpacked.push(data) === itemsPerPage) {
      // A copy, because zlib's own buffer is part of a larger one.
      this.pages.push(Buffer.from(deflateRawSync(JSON.stringify(this.unpacked), { level: 1 })));
      this.unpacked = [];
    }
    return item as JournalItem;
  }

  dataAt(index: number): Data {
    const page = Math.floor(index / itemsPerPage);
    const packed = this.pages[page];
    if (packed !== undefined && this.opened?.page !== page)
      this.opened = { page, items: JSON.parse(inflateRawSync(packed).toString()) as Data[] };
    const data = (packed === undefined ? this.unpacked : this.opened?.items)?.[index % itemsPerPage];
    if (data === undefined) throw new Error(`No item was packed as number ${index}`);
    return data;
  }
}

class PackedItem {
  constructor(
    readonly kind: JournalItem['kind'],
    readonly file: string,
    readonly line: number,
    private readonly packer: ItemPacker,
    private readonly index: number,
  ) {}

  get data(): Data {
    return this.packer.dataAt(this.index);
  }
}
