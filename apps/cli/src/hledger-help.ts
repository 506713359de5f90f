/** `help` for a command, or for a topic, which is a section of the docs that come with the program. */
import { join } from 'node:path';
import { commandNamed, helpFor, indexOfOtherCommand, type HledgerCommandLine } from '@counterfoil/dialects';
import { UserError } from '@counterfoil/runtime';
import { InputError, quoted } from '@counterfoil/text';
import { findAddOns } from './add-ons';
import { readBytes } from './disk-files';

interface Section {
  heading: string;
  text: string;
}

const pages = ['hledger.md', 'hledger-ui.md', 'journals.md'];

export function helpText(line: HledgerCommandLine, docsFolder: string): string {
  const topic = line.command === 'help' ? line.words.join(' ') : '';
  if (topic !== '' && !isCommand(line.words[0] ?? '')) return topicText(topic, docsFolder);
  const isGeneral = line.command === undefined || (line.command === 'help' && topic === '');
  const addOns = isGeneral ? [...findAddOns().keys()].filter((name) => !isBuiltIn(name)).sort() : [];
  return (helpFor(line) ?? '') + (addOns.length > 0 ? `\nAdd-ons on the PATH: ${addOns.join(', ')}\n` : '');
}

function isCommand(word: string): boolean {
  try {
    commandNamed(word);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const isBuiltIn = (name: string): boolean => indexOfOtherCommand([name]) === undefined;

/** The section with that heading, or else those whose headings hold the topic, or else those whose text does. */
function topicText(topic: string, docsFolder: string): string {
  const sections = pages.flatMap((page) => sectionsOf(readBytes(join(docsFolder, page))?.toString() ?? ''));
  if (sections.length === 0) throw new UserError(`the manual is not installed in ${docsFolder}`);
  const wanted = topic.toLowerCase();
  const found = [
    sections.filter(({ heading }) => heading.toLowerCase() === wanted),
    sections.filter(({ heading }) => heading.toLowerCase().includes(wanted)),
    sections.filter(({ text }) => text.toLowerCase().includes(wanted)),
  ].find(({ length }) => length > 0);
  if (found !== undefined) return found.map(({ text }) => `${text.trimEnd()}\n`).join('\n');
  const headings = [...new Set(sections.map(({ heading }) => `  ${heading}`))].join('\n');
  throw new UserError(`there is no command or topic ${quoted(topic)}. The topics are:\n${headings}`);
}

function sectionsOf(markdown: string): Section[] {
  return markdown
    .split(/^(?=#+ )/m)
    .filter(Boolean)
    .map((text) => ({ heading: /^#+ (.*)/.exec(text)?.[1] ?? '', text }));
}
