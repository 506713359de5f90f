import { foldUnit, meetsNeed, Pattern } from '.';

describe('what a pattern needs of a text', () => {
  it.each([
    ['Corner Cafe', 'the CORNER café', 'the CORNER cafe'],
    ['^colou?r (red|blue)$', 'color green', 'colour blue'],
    ['a\\.b[xy]+\\d{2}cd', 'a-bx12cd', 'a.bx12cd'],
    ['\\<rent\\>', 'rant', 'the rent'],
  ])('%s rules out "%s"', (source, lacking, matching) => {
    const { need } = new Pattern(source);
    expect([meetsNeed(lacking, need), meetsNeed(matching, need)]).toEqual([false, true]);
  });

  it('is in every text that the pattern matches', () => {
    let state = 1;
    const pick = (items) => items[(state = (state * 48271) % 2147483647) % items.length];
    const some = (items, most) => Array.from({ length: pick([1, 2, 3, most]) }, () => pick(items)).join('');
    const letters = [...'aaabbbsSſkK\u212AiİıσςΣ𐐀𐐨 <]{},1\\\n'];
    const syntax =
      String.raw`. * + ? +? | | ( ) (a|b) (?: (?i) (?-i: [ab] [^a] [ ] []a] [^]a] [[:alpha:]] {0} {2} {0,1} {,1}
      ^ $ \b \< \\ \] \d \x61 \141 \pL \Q \E \n`.split(/\s+/);
    let matches = 0;
    for (let run = 0; run < 4_000; run++) {
      let pattern;
      try {
        pattern = new Pattern(some([...letters, ...syntax], 6));
      } catch {
        continue;
      }
      const { need, source } = pattern;
      const texts = [source.toUpperCase(), ...Array.from({ length: 12 }, () => some(letters, 12))];
      for (const text of texts.filter((one) => pattern.test(one))) {
        matches++;
        if (!meetsNeed(text, need)) throw new Error(JSON.stringify({ source, text, need }));
      }
    }
    expect(matches).toBeGreaterThan(3_000);
  });

  it('folds together all letters that the engine takes for each other', () => {
    const units = Array.from({ length: 2 ** 16 }, (_, unit) => String.fromCharCode(unit));
    const letters = units.filter((unit) => /[\p{CWCM}\p{CWCF}]/u.test(unit));
    // Two different numbers differ in some bit.
    for (let bit = 1; bit < 2 ** 16; bit *= 2) {
      const having = (value) =>
        letters.filter((one) => (foldUnit(one.charCodeAt(0)) & bit) === value).join('');
      for (const some of having(bit).match(/.{1,900}/g) ?? [])
        expect(new Pattern(`[${some}]`).test(having(0))).toBe(false);
    }
  });
});
