#!/usr/bin/env bash
# Installs the package into an empty folder, then serves, imports and reports with it.
# Usage: npm run test:install [-- pack|git]. "git" installs the last commit.
set -euo pipefail
repository=$PWD
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$scratch"' EXIT
unset COUNTERFOIL_URL COUNTERFOIL_TOKEN

for way in ${*:-pack git}; do
  mkdir "$scratch/$way"
  if [ "$way" = pack ]; then
    package=$scratch/$(npm pack --silent --pack-destination "$scratch" | tail -n 1)
  else
    package=git+file://$repository
  fi
  cd "$scratch/$way"
  echo '{}' >package.json
  npm install --loglevel=error "$package"

  export XDG_STATE_HOME=$PWD/state
  counterfoil=node_modules/.bin/counterfoil
  $counterfoil serve --data data --port 0 --demo >serve.log &
  server=$!
  for _ in $(seq 150); do grep -q 'listening on' serve.log && break; sleep 0.2; done
  printf '2026-03-01 Rent\n  Expenses:Rent  1200.00 USD\n  Assets:Bank\n' >books.journal
  $counterfoil import books.journal --book home
  $counterfoil balance --book home | grep -F '1200.00 USD  Expenses:Rent'
  $counterfoil hledger help queries | grep -F '## Queries'
  # `script` gives the browser a terminal, in which it draws its first screen and then takes the key to quit.
  { sleep 2; printf q; } | TERM=xterm timeout 60 script -qec "$counterfoil hledger ui --book home" /dev/null |
    grep -aF 'home account balances' >/dev/null
  curl -fsS -o /dev/null "$(grep -o 'http://[^ ]*/docs' serve.log)/swagger-ui-bundle.js"
  url=$(grep -o 'listening on [^ ]*' serve.log | cut -d ' ' -f 3)
  # The dashboard's page, and the script and styles that it names.
  assets=$(curl -fsS "$url/books/demo/register" | grep -Eo '/assets/[^"]+\.(js|css)')
  [ "$(wc -w <<<"$assets")" -ge 2 ]
  for asset in $assets; do curl -fsS "$url$asset" | cmp - "node_modules/counterfoil/dist/dashboard$asset"; done
  cat >use.mts <<'SCRIPT'
import { createEngine, type Money } from 'counterfoil';
const total: Money = (await (await createEngine().load('books.journal')).accounts('Rent')).total;
// @ts-expect-error -- the declarations are real types
const wrong: number = total;
console.log(String(wrong));
SCRIPT
  # Each TypeScript example in the docs, as the file that it is shown as.
  awk '/^```/ { file = "" } file { print > file } /^```ts file=/ { file = substr($2, 6) }' \
    "$repository/README.md" node_modules/counterfoil/docs/*.md
  test -s report.mts -a -s invoice.mts
  "$repository/node_modules/.bin/tsc" --strict --module nodenext --target es2023 \
    --typeRoots "$repository/node_modules/@types" --types node ./*.mts
  node use.mjs | grep -F '1200.00 USD'
  kill "$server"
  wait "$server"
  server=
  cd "$repository"
  PACKAGE=$scratch/$way/node_modules/counterfoil npx jest test/compatibility/released-library
  echo "Installed from $way: serves the API and the dashboard, imports and reports"
done
