/** Feeds one parser mutated inputs. It may accept or refuse each; anything else that it throws is a finding. */
import { randomFrom } from '../support/random';
import { mutated } from './mutate';

const refusals = ['InputError', 'JournalError', 'Problem', 'LogDamaged'];
const keptMax = 2_000;
const keptLengthMax = 8_000;

/** The wording of a refusal without what it quotes. A new one shows that an input reached new code. */
const shapeOf = (message) =>
  message
    .slice(0, 200)
    .split('\n')[0]
    .replace(/".*"?|[^A-Za-z ]+/g, '');

export async function fuzz({ seeds, run }, { seed, inputs, deadline, extraSeeds, onInput, onCrash }) {
  const random = randomFrom(seed);
  const corpus = [...seeds, ...extraSeeds].map((text) => Buffer.from(text).toString('latin1'));
  const seedCount = corpus.length;
  const [shapes, crashes] = [new Set(), new Set()];
  const keep = (text) => {
    if (text.length <= keptLengthMax)
      corpus[Math.min(corpus.length, seedCount + random.below(keptMax))] = text;
  };
  for (let count = 0; count < inputs && Date.now() < deadline; count++) {
    // What has been kept drifts towards noise, so half the inputs start from a seed.
    const original = corpus[random.below(random.chance(0.5) ? seedCount : corpus.length)];
    const text = count < seedCount ? corpus[count] : mutated(original, corpus, random);
    const bytes = Buffer.from(text, 'latin1');
    const onAccepted = onInput(bytes);
    try {
      await run(bytes);
      onAccepted();
      if (random.chance(0.1)) keep(text);
    } catch (error) {
      // A seed of ours that is refused would leave the code behind the refusal untried.
      if (refusals.includes(error?.name) && count >= seeds.length) {
        if (shapes.size < shapes.add(shapeOf(error.message)).size) keep(text);
        continue;
      }
      const place = /\n\s+at .*/.exec(error?.stack)?.[0] + error?.name;
      if (crashes.size < crashes.add(place).size)
        onCrash(bytes, String(error?.stack ?? error).slice(0, 1500));
    }
  }
}
