#!/usr/bin/env bash
# Builds and tests a copy of the working tree on Node 22, which the container image uses.
# Usage: npm run test:node22 [-- JEST ARGUMENTS]
set -euo pipefail
scratch=$(mktemp -d)
trap 'wait; rm -rf "$scratch"' EXIT
copy=$scratch/counterfoil
export COUNTERFOIL_SHARED=${COUNTERFOIL_SHARED:-$PWD/../shared}

mkdir "$scratch/node" "$copy"
echo '{"allowScripts": {"node": true}}' >"$scratch/node/package.json"
(cd "$scratch/node" && npm install --loglevel=error --no-audit --no-fund node@22)
headers=$(find "$scratch/node" -path '*/include/node/node.h' -print -quit)
export PATH=$scratch/node/node_modules/node/bin:$PATH
[[ $(node --version) == v22.* && -n $headers ]] || { echo 'Node 22 and its headers were not installed' >&2; exit 1; }

git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$copy"
# Hard links are quicker, where both folders are on one file system.
cp -al node_modules "$copy" 2>/dev/null || cp -a node_modules "$copy"
# The SQLite driver fits one version of Node. It is compiled in files of its own, so that the original stays whole.
driver=node_modules/better-sqlite3
rm -rf "${copy:?}/$driver"
cp -a "$driver" "$copy/$driver"

cd "$copy"
export npm_config_nodedir=${headers%/include/node/node.h}
# -O1 compiles SQLite in a fraction of the time.
(cd "$driver" && CFLAGS=-O1 npm run build-release) >"$scratch/driver.log" 2>&1 &
compiler=$!
npm run build
wait "$compiler" || { cat "$scratch/driver.log" >&2; exit 1; }

echo "Testing on Node $(node --version), after $SECONDS s of preparation"
node_modules/.bin/jest "$@"
