import { jsonLinesMedia } from '../common/answers';
import { bookRoutes, json } from '../declare/route';
import type { ImportAnswer } from './answers';
import { ImportBody, importBytesMax } from './requests';

export const importCommands = bookRoutes('Imports', {
  importJournal: {
    endpoint: 'POST /imports',
    permission: 'write',
    summary: `Import a journal, creating the book if need be. "Accept: ${jsonLinesMedia}" streams its progress`,
    body: ImportBody,
    bytesMax: importBytesMax,
    answer: json<ImportAnswer>(),
    media: [jsonLinesMedia],
  },
  previewJournalImport: {
    endpoint: 'POST /imports/preview',
    permission: 'write',
    summary: 'What importing a journal would add, or why it would be refused. Nothing is recorded',
    body: ImportBody,
    bytesMax: importBytesMax,
    answer: json<ImportAnswer>(),
  },
});
