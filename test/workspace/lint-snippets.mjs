// Lints [path, source] pairs from standard input as if they stood at those paths, in one process and without types.
import { json } from 'node:stream/consumers';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';

const eslint = new ESLint({ overrideConfig: typescript.configs.disableTypeChecked });
const messages = [];
for (const [filePath, source] of await json(process.stdin)) {
  const [result] = await eslint.lintText(source, { filePath });
  messages.push(result.messages.map(({ message }) => message).join('\n'));
}
console.log(JSON.stringify(messages));
