/** Programs in a real pseudo-terminal, with tmux as the terminal that shows them. */
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder } from './scratch';

const patienceMs = 30_000;

export const hasTmux = spawnSync('tmux', ['-V']).status === 0;
export const shellWords = (words) => words.map((word) => `'${word.replaceAll("'", `'"'"'`)}'`).join(' ');

/** A tmux server of the test's own, which ends with it. */
export function useTmux() {
  const home = scratchFolder();
  const env = { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8', SHELL: '/bin/sh' };
  const options = ['-u', '-f', '/dev/null', '-S', join(home, 'socket')];
  const tmux = (...args) => execFileSync('tmux', [...options, ...args], { env, cwd: home, encoding: 'utf8' });
  let count = 0;
  afterAll(() => spawnSync('tmux', [...options, 'kill-server'], { env }));

  function open(command, { columns = 100, rows = 30 } = {}) {
    const name = `terminal${++count}`;
    tmux('new-session', '-d', '-s', name, '-x', `${columns}`, '-y', `${rows}`, command);
    const on = (action, ...args) => tmux(action, '-t', `=${name}:`, ...args);
    const screen = () => on('capture-pane', '-p');
    return {
      screen,
      /** By tmux's names, such as `S-Down`. Anything else is typed as it is. */
      press: (...keys) => on('send-keys', '--', ...keys),
      sendBytes: (bytes) =>
        on('send-keys', '-H', ...[...Buffer.from(bytes)].map((byte) => byte.toString(16))),
      resize: (width, height) => on('resize-window', '-x', `${width}`, '-y', `${height}`),
      state: (format) => on('display-message', '-p', format).trim(),
      close: () => on('kill-session'),
      /** Waits for a text, a pattern or a test of the screen. */
      async shows(wanted) {
        const test = (text) =>
          typeof wanted === 'function'
            ? wanted(text)
            : typeof wanted === 'string'
              ? text.includes(wanted)
              : wanted.test(text);
        for (const deadline = Date.now() + patienceMs; ; await sleep(30)) {
          const text = screen();
          if (test(text)) return text;
          if (Date.now() > deadline) throw new Error(`The terminal never showed ${wanted}:\n${text}`);
        }
      },
    };
  }
  return { home, open };
}
