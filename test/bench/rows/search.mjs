// Searches of the register, each just after a write, on a book and on one with ten times the entries.
import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { timed } from '../harness.mjs';
import { dayAt } from '../journal.mjs';
import { printRow, time } from '../table.mjs';
import { timeQuestion } from './reads.mjs';

/** As the dashboard asks for its first screen. */
const pageRows = 30;
const pathOf = (query) =>
  `register?query=${encodeURIComponent(query)}&order=newest&noTotal=true&limit=${pageRows}`;

/** Three entries have each, so a search must go through the whole book. The journal is full of texts like them. */
const rare = [
  { name: 'payee', query: '@"partner 2417"', text: { description: 'Partner 2417' } },
  { name: 'note', query: '=warranty', text: { note: 'Under warranty' } },
  { name: 'tag', query: '%project=P777', text: { tags: { project: 'P777' } } },
];
const rareDates = [3_000, 1_500, 20].map(dayAt);
/** Enough that the rare entries are not among the latest, which every search reads. */
const laterEntries = 300;

async function addRareEntries(server) {
  const postings = [
    { account: 'Equity:Bench', amount: { quantity: '1', commodity: '$' } },
    { account: 'Equity:Other' },
  ];
  for (const { text } of rare) {
    const entries = [
      ...rareDates.map((date) => ({ date, postings, ...text })),
      ...Array.from({ length: laterEntries }, () => ({ date: rareDates[0], postings })),
    ];
    await server.call('POST', 'main/entries/batch', { entries });
  }
}

const datesOf = (answer) => [...new Set(JSON.parse(answer).rows.map(({ date }) => date))];

function print(work, [small, large], target) {
  printRow(
    `${work}: ten times the entries`,
    large.ms / small.ms,
    `${time(large.ms)}; ${time(small.ms)}`,
    target,
  );
}

/** It reads the book's index into memory. The servers have just started. */
export async function firstSearchRow(servers) {
  const answers = [];
  for (const server of servers) {
    await server.send('GET', `main/${pathOf('Assets')}`);
    answers.push(await timed(() => server.send('GET', `main/${pathOf('@nobody')}`)));
    deepStrictEqual(datesOf(answers.at(-1).result), []);
  }
  print('First search after a start', answers);
}

export async function searchRows(books) {
  const servers = books.map(({ server }) => server);
  for (const server of servers) await addRareEntries(server);
  for (const { name, query } of rare) {
    const answers = await timeQuestion({ path: () => pathOf(query) }, servers);
    for (const { result } of answers) deepStrictEqual(datesOf(result), rareDates);
    print(`Search for a rare ${name}`, answers, { atMost: 2 });
  }

  const answers = await timeQuestion({ path: () => pathOf('@"Partner 1234"') }, servers);
  for (const [at, { result }] of answers.entries()) {
    const written = readFileSync(books[at].journal, 'latin1').matchAll(/^(\S+) .* Partner 1234$/gm);
    const dates = [...new Set([...written].map(([, date]) => date))].reverse();
    const found = datesOf(result);
    deepStrictEqual(found, JSON.parse(result).next ? dates.slice(0, found.length || 1) : dates);
  }
  print('Search for one payee of 2,000', answers, { atMost: 2 });
}
