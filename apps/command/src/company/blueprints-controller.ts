import {
  blueprintCommands as routes,
  type BatchPreview,
  type BlueprintBatchBody,
  type Created,
  type CreatedMany,
} from '@counterfoil/contract';
import { blueprintPostings, checkBlueprint } from '@counterfoil/expressions';
import type { BookEvent, Catalog, Command, EntryDraft } from '@counterfoil/ledger';
import { parsingField, Route, Valid, validId, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { CommandService } from '../command-service';
import { created, senderOf } from '../sender';

const entryIn = (event: BookEvent): EntryDraft[] =>
  event.type === 'EntryPosted' ? [event.data] : event.type === 'DraftSaved' ? [event.data.entry] : [];

@Controller()
export class BlueprintsController implements Serves<typeof routes> {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Route(routes.putBlueprint)
  async putBlueprint(
    @Valid() { book, id, body: blueprint, request }: Input<typeof routes.putBlueprint>,
  ): Promise<Created> {
    parsingField('lines', () => checkBlueprint(blueprint));
    const command: Command = { type: 'SetBlueprint', name: validId(id), blueprint };
    return created(await this.commands.execute(book, command, senderOf(request)));
  }

  @Route(routes.commitBlueprintBatch)
  async commitBlueprintBatch(
    @Valid() { book, body, request }: Input<typeof routes.commitBlueprintBatch>,
  ): Promise<CreatedMany> {
    const { events, position } = await this.commands.execute(
      book,
      (catalog) => commandOf(body, catalog),
      senderOf(request),
    );
    // Exchange differences may follow the batch's own entries.
    const own = events.filter((event) => entryIn(event).length > 0).slice(0, body.calls.length);
    return { ids: own.map(({ id }) => id), position };
  }

  @Route(routes.previewBlueprintBatch)
  async previewBlueprintBatch(
    @Valid() { book, body }: Input<typeof routes.previewBlueprintBatch>,
  ): Promise<BatchPreview> {
    const events = await this.commands.preview(book, (catalog) => commandOf(body, catalog));
    return { entries: events.flatMap(entryIn) };
  }
}

/** So that the log says what each entry was worked out from. */
function tagsOf(blueprint: string, parameters: Record<string, string>): EntryDraft['tags'] {
  const given = Object.entries(parameters).map(([name, value]) => `${name}=${value}`);
  return given.length === 0 ? { blueprint } : { blueprint, 'blueprint-parameters': given.join(' ') };
}

function commandOf({ date, description, calls, ...modes }: BlueprintBatchBody, catalog: Catalog): Command {
  const entries = calls.map(({ blueprint, parameters, unit, subLedger, ...call }, index): EntryDraft => ({
    ...{ date, description: call.description ?? description ?? blueprint, unit, subLedger },
    tags: tagsOf(blueprint, parameters),
    postings: catalog.settings
      ? parsingField(`calls[${index}]`, () => blueprintPostings(blueprint, parameters, catalog))
      : [],
  }));
  return { type: 'CommitBatch', batch: { ...modes, entries } };
}
