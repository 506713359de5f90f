/** The same keys give the same screens in `counterfoil hledger ui` as in the real hledger-ui. */
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeIf } from '../support/oracles';
import { program } from '../support/program';
import { hasTmux, shellWords, useTmux } from '../support/tmux';

const isInstalled = /^hledger-ui 1\.25\b/.test(String(spawnSync('hledger-ui', ['--version']).stdout));
const options = ['-f', resolve('test/fixtures/hledger-ui/household.journal'), '--today=2024-03-10'];

/** hledger-ui does not say when amounts are converted, so the rule around a title may have another length. */
const comparable = (screen) => screen.replace(/ at (cost|value)\b/, '').replace(/─+/g, '─');

/** Each is keys by tmux's names. The screens are compared after every key. */
const walks = {
  'tree and depth': 't 2 + + - 3 t Down Down 1 + 9',
  'zeros, statuses and real postings': 'z z C C P P U U R t BSpace',
  'cost, value and the future': 'B B V V F F I I',
  periods:
    'S-Down S-Down S-Down S-Left H S-Left S-Left S-Right S-Down S-Down S-Right S-Up S-Up S-Up S-Up S-Up T',
  'value at the end of a period': 'V S-Down S-Down S-Down S-Left',
  filters: '/ food Enter t / C-a C-k desc:shares Enter BSpace',
  'a register and its transactions': 'Down Right Up Up Right Up Down Down Left Home End Left Left',
  'a register by period and status': 'Down Right S-Down S-Down S-Down S-Left H H S-Up C C U',
  'a register of sub-accounts': '1 Right B z z B V V F',
  'a transaction with comments': 'End Right Home Right Down',
};

describeIf(hasTmux && isInstalled, 'tmux or hledger-ui 1.25 is not installed', 'beside hledger-ui', () => {
  const tmux = useTmux();

  async function walk(args, keys) {
    const size = { columns: 140, rows: 30 };
    const theirs = tmux.open(
      `ulimit -d 4000000; exec ${shellWords(['hledger-ui', ...options, ...args])}`,
      size,
    );
    const ours = tmux.open(
      shellWords([process.execPath, program, 'hledger', 'ui', ...options, ...args]),
      size,
    );
    await Promise.all([theirs, ours].map((terminal) => terminal.shows('?:help')));
    const pressed = [];
    for (const key of ['C-l', ...keys]) {
      pressed.push(key);
      for (const terminal of [theirs, ours]) terminal.press(key);
      let screens;
      // Equal twice running, so that two screens that have not been drawn yet do not count.
      for (let tries = 0, equal = 0; equal < 2 && tries < 60; tries++) {
        await sleep(50);
        screens = [ours, theirs].map((terminal) => `${pressed.join(' ')}\n${comparable(terminal.screen())}`);
        equal = screens[0] === screens[1] ? equal + 1 : 0;
      }
      expect(screens[0]).toBe(screens[1]);
    }
    for (const terminal of [theirs, ours]) terminal.close();
  }

  it.each(Object.entries(walks))('%s', (_, keys) => walk([], keys.split(' ')));

  it.each(['--tree -2 assets', '--register=checking', '--change -p 2024-02', '-E --cleared', '-X EUR'])(
    'starts with %s',
    (args) => walk(args.split(' '), []),
  );
});
