import { randomStatement } from '../../test/random-statement';
import { read } from '../../test/reading';
import { Doubt } from '../doubt';

const count = Number(process.env.LAYOUTS ?? 250);
const questionsMax = 5;

function readAnswering({ text, answer }, options = {}, questions = 0) {
  try {
    return { ...read(text, options), questions };
  } catch (error) {
    if (!(error instanceof Doubt) || questions === questionsMax) throw error;
    return readAnswering({ text, answer }, answer(error, options), questions + 1);
  }
}

it('reads a random statement in a random layout exactly, at once or when its questions are answered', () => {
  let unasked = 0;
  for (let seed = 1; seed <= count; seed++) {
    const statement = randomStatement(seed);
    const { statements, warnings, questions } = readAnswering(statement);
    const lines = statements
      .flatMap((each) => each.lines)
      .map(({ date, amount, description }) => `${date} ${amount} ${description}`);
    // Where no header names the description, other texts of the row may stand around it.
    const missing = statement.lines.filter((line) => {
      const [, figures, payee] = /^(\S+ \S+ )(.*)/.exec(line);
      return !lines.some((found) => found.startsWith(figures) && found.includes(payee));
    });
    const contradictions = warnings.filter((warning) => /may be missing/.test(warning));
    expect({ seed, missing, count: lines.length, contradictions }).toEqual({
      seed,
      missing: [],
      count: statement.lines.length,
      contradictions: [],
    });
    if (questions === 0) unasked++;
  }
  // A reader that asked about everything would pass the rest.
  expect(unasked).toBeGreaterThan(count * 0.4);
});
