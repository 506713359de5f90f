/** Questions on standard input, with Tab to complete the answer. */
import { createInterface } from 'node:readline';
import { standardOutput } from './output';

export interface Questions {
  ask: (question: string, choices: string[]) => Promise<string | undefined>;
  close(): void;
}

export function openQuestions(): Questions {
  let offered: string[] = [];
  const terminal = createInterface({
    input: process.stdin,
    output: standardOutput(),
    completer: (typed: string) => [startingWith(typed, offered), typed],
  });
  const answers = terminal[Symbol.asyncIterator]();
  return {
    async ask(question, choices): Promise<string | undefined> {
      offered = choices;
      terminal.setPrompt(question);
      terminal.prompt(true);
      const answer = (await answers.next()).value as string | undefined;
      // A Tab that was typed ahead, in one read with other keys, reaches the answer as it is.
      return process.stdin.isTTY
        ? answer?.split('\t').reduce((typed, rest) => completed(typed, choices) + rest)
        : answer;
    },
    close: () => terminal.close(),
  };
}

const startingWith = (typed: string, choices: string[]): string[] =>
  choices.filter((choice) => choice.startsWith(typed)).sort();

/** As far as all the choices that fit agree. */
function completed(typed: string, choices: string[]): string {
  const fitting = startingWith(typed, choices);
  const [first = typed, last = first] = [fitting[0], fitting.at(-1)];
  let length = typed.length;
  while (length < first.length && first[length] === last[length]) length++;
  return first.slice(0, length);
}
