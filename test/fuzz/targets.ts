/** Every parser that is ours, with what uses its result, so that nothing accepted can fail further on. */
import { createPrivateKey } from 'node:crypto';
import { auditLog, readCheckpoints, signCheckpoint, signRotation } from '@counterfoil/audit';
import { dateReader, formatDate, parsePeriod, printSchedule, scheduleDates } from '@counterfoil/calendar';
import {
  forServer,
  hledgerForServer,
  parseHledgerCommandLine,
  parseLedgerCommandLine,
  runHledger,
  runLedger,
} from '@counterfoil/dialects';
import { parseEvent, soundEvents, verifyLog } from '@counterfoil/event-store';
import { periodContext, splitWords } from '@counterfoil/expressions';
import { filesInMemory, readJournal, SourceText } from '@counterfoil/journal';
import { httpEnvelope, kafkaEnvelope, readAttributes, toCloudEvent } from '@counterfoil/messaging';
import { scanAmount, Sum } from '@counterfoil/money';
import { JournalSource } from '@counterfoil/reports';
import { parseJson } from '@counterfoil/service-kit';
import { InputError } from '@counterfoil/text';
import { CompressionCodecs, CompressionTypes } from 'kafkajs';
import { commandOf } from '../../apps/command/src/inbox/message-types';
import { registerCodecs } from '../../libs/platform/messaging/src/kafka/workarounds/codecs';
import { rehashed } from '../support/damage';
import { fileTargets } from './file-targets';
import * as seeds from './seeds';

const now = { date: '2026-04-15', time: '12:00:00' };
const outputLengthMax = 200_000;

const onText = (texts, run) => ({ seeds: texts, run: (bytes) => run(bytes.toString()) });

function read(dialect, texts, options = {}) {
  const files = filesInMemory(new Map(Object.entries({ ...texts, 'other.journal': seeds.otherJournal })));
  const roots = Object.keys(texts).slice(0, 1);
  const source = JournalSource.of(
    readJournal({ files, roots, dialect, today: now.date, time: now.time, ...options }),
  );
  const host = { files: () => files, now: () => now, env: {}, warn: () => undefined };
  return { source, file: { source, text: new SourceText(files), host }, now };
}

async function report(dialect, args, input, given = args.join()) {
  const pieces =
    dialect === 'ledger'
      ? runLedger(forServer(parseLedgerCommandLine(args)), input)
      : runHledger(hledgerForServer(parseHledgerCommandLine(args)), input);
  let length = 0;
  for await (const piece of pieces) {
    const [leak] = /(?<!a)NaN|Infinity|\[object |undefined/.exec(piece) ?? [];
    if (leak && !given.includes(leak)) throw new Error(`It printed ${leak}`);
    if ((length += piece.length) > outputLengthMax) return;
  }
}

/** As a report reads it, or by the length of the text as an import does. */
async function readAndReport(dialect, texts) {
  const given = Object.values(texts).join();
  const options = dialect === 'hledger' ? { auto: true, isForReport: given.length % 2 === 0 } : {};
  const input = read(dialect, texts, options);
  for (const args of [['print'], ['balance', '-V']]) await report(dialect, args, input, given);
}

const journals = {};
const reportOn = (dialect, args) =>
  report(
    dialect,
    args,
    (journals[dialect] ??= read(dialect, { 'main.journal': seeds[`${dialect}Journal`] })),
  );

const log = rehashed(seeds.unsealedEvents.map((event) => JSON.stringify(event)));
const key = createPrivateKey({
  key: Buffer.from(`302e020100300506032b657004220420${'07'.repeat(32)}`, 'hex'),
  format: 'der',
  type: 'pkcs8',
});
const checkpoint = signCheckpoint(parseEvent(log[1]), key, new Date(0));
const checkpoints = [checkpoint, signRotation(checkpoint.key, key, new Date(0))].map((line) =>
  JSON.stringify(line),
);

export const targets = {
  'ledger-journal': onText(seeds.ledgerJournals, (text) => readAndReport('ledger', { 'main.journal': text })),
  'hledger-journal': onText(seeds.hledgerJournals, (text) =>
    readAndReport('hledger', { 'main.journal': text }),
  ),
  'csv-rules': onText(seeds.csvWithRules, (text) => {
    const [rules, rows = ''] = text.split('\n%%\n');
    return readAndReport('hledger', { 'main.csv': rows, 'main.csv.rules': rules });
  }),
  timeclock: onText(seeds.timeclock, (text) => readAndReport('hledger', { 'main.timeclock': text })),
  timedot: onText(seeds.timedot, (text) => readAndReport('hledger', { 'main.timedot': text })),
  amounts: onText(seeds.amounts, (text) => {
    const scanned = ['hledger', 'ledger'].map((dialect) => {
      const { amount } = scanAmount(text, 0, { dialect, decimalMarkOf: () => undefined }) ?? {};
      if (amount && !/^-?\d+(\.\d+)?$/.test(new Sum().add(amount.quantity).quantity))
        throw new Error(`It gave the quantity ${amount.quantity}`);
      return amount;
    });
    if (!scanned.some(Boolean)) throw new InputError('no amount');
  }),
  periods: onText(seeds.periods, (text) => {
    for (const dialect of ['hledger', 'ledger']) {
      try {
        const schedule = parsePeriod(text, periodContext(now.date, dialect));
        if (printSchedule(schedule).includes('NaN')) throw new Error('It printed NaN');
        return [...scheduleDates(schedule, { begin: '2026-01-01', end: '2026-07-01' })];
      } catch (error) {
        if (dialect === 'ledger' || error.name !== 'InputError') throw error;
      }
    }
  }),
  'date-formats': onText(seeds.dateFormats, (text) => {
    const [format, date = ''] = text.split('\n');
    formatDate(now.date, format);
    if (date.length > 1) dateReader(format)(date, 2026);
  }),
  expressions: onText(seeds.expressions, (text) =>
    reportOn('ledger', ['register', '--format', `%(${text})`]),
  ),
  formats: onText(seeds.formats, (text) => reportOn('ledger', ['register', '--format', text])),
  'ledger-query': onText(seeds.ledgerQueries, (text) =>
    reportOn('ledger', ['register', '--', ...splitWords(text)]),
  ),
  'hledger-query': onText(seeds.hledgerQueries, (text) =>
    reportOn('hledger', ['register', '--', ...splitWords(text)]),
  ),
  'ledger-arguments': onText(seeds.ledgerArguments, (text) => reportOn('ledger', text.split('\n'))),
  'hledger-arguments': onText(seeds.hledgerArguments, (text) => reportOn('hledger', text.split('\n'))),
  'cloud-events': {
    seeds: seeds.cloudEvents,
    run(bytes) {
      const split = Math.max(0, bytes.indexOf('\n\n'));
      const [head, value] = [bytes.toString('latin1', 0, split), bytes.subarray(split + 2)];
      const headers = head.split('\n').map((line) => [line.split(':')[0], line.replace(/^[^:]*:/, '')]);
      const asKafka = headers.map(([name, text]) => [
        name.replace('ce-', 'ce_'),
        Buffer.from(text, 'latin1'),
      ]);
      const envelope =
        bytes.length % 2 === 0
          ? httpEnvelope(Object.fromEntries(headers), value)
          : kafkaEnvelope({ headers: Object.fromEntries(asKafka), value });
      return commandOf(toCloudEvent(readAttributes(envelope, parseJson)), 'fuzz');
    },
  },
  /** Any error is a refusal here, as the consumer treats all alike. What matters is that it comes soon. */
  'kafka-frames': {
    seeds: seeds.kafkaFrames,
    run(bytes) {
      registerCodecs();
      try {
        CompressionCodecs[bytes[0] === 4 ? CompressionTypes.LZ4 : CompressionTypes.Snappy]().decompress(
          bytes,
        );
      } catch (error) {
        throw new InputError(error.message);
      }
    },
  },
  log: onText([log.join('\n')], async (text) => {
    const lines = text.split('\n');
    await auditLog(verifyLog, lines, { checkpoints: [checkpoint] });
    const verdict = await auditLog(verifyLog, rehashed(lines), { to: now.date });
    soundEvents('b', 0, text.length % 2 === 0 ? lines : rehashed(lines));
    if (!verdict.ok) throw new InputError(verdict.cause);
  }),
  checkpoints: onText([checkpoints.join('\n')], (text) => readCheckpoints(text, [checkpoint.key])),
  ...fileTargets,
};

/** Faulty on purpose, to show that the harness notices. */
export const canaries = {
  crashing: onText(['1 2 3', '1'], (text) => /\d \d/.exec(text)[0]),
  hanging: onText(['1 2 3', '1'], (text) => {
    while (text.length < 5);
  }),
};
