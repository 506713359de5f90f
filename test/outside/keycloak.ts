/** A real Keycloak on loopback, from Maven Central. It needs Java 17 or later, and Maven. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, LocalProcess, loopback, runTool } from '../../apps/cli/src/local-cluster/processes';

const version = '26.4.7';
const needs = 'Java 17 or later, Maven and tar';

export async function startKeycloak(folder, realms) {
  const artifact = `-Dartifact=org.keycloak:keycloak-quarkus-dist:${version}:tar.gz`;
  const copy = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy';
  await runTool('mvn', ['--batch-mode', '--quiet', copy, artifact, `-DoutputDirectory=${folder}`], needs, {
    cwd: folder,
  });
  await runTool('tar', ['-xzf', `keycloak-quarkus-dist-${version}.tar.gz`, '--strip-components=1'], needs, {
    cwd: folder,
  });
  mkdirSync(join(folder, 'data/import'), { recursive: true });
  for (const realm of realms)
    writeFileSync(join(folder, `data/import/${realm.realm}-realm.json`), JSON.stringify(realm));
  const port = await freePort();
  const server = new LocalProcess({
    name: 'Keycloak',
    command: join(folder, 'bin/kc.sh'),
    args: ['start-dev', '--import-realm', `--http-host=${loopback}`, `--http-port=${port}`],
    options: { env: { ...process.env, JAVA_OPTS_APPEND: '-XX:TieredStopAtLevel=1' } },
    logFile: join(folder, 'log'),
    ready: /Listening on/,
    // It builds itself first.
    startMsMax: 720_000,
  });
  await server.start().catch(async (error) => {
    await server.stop();
    throw error;
  });
  // Its first answers can take longer than Counterfoil waits for a provider.
  for (const path of ['.well-known/openid-configuration', 'protocol/openid-connect/certs'])
    await (await fetch(`http://${loopback}:${port}/realms/${realms[0].realm}/${path}`)).text();
  // By another name than the dashboard's, so that the browser takes the two for different sites.
  return { url: `http://localhost:${port}`, stop: () => server.stop() };
}
