/** Static checks only: nothing here builds an image or starts a container. */
import { readFileSync } from 'node:fs';
import { maxHeaderSize } from 'node:http';
import { readServiceSettings, serviceVariables } from '@counterfoil/hosting/settings';
import { validate as validateDockerfile } from 'dockerfile-utils';
import { Deployment } from 'kubernetes-models/apps/v1/Deployment';
import { Service } from 'kubernetes-models/v1/Service';
import { parse, parseAllDocuments } from 'yaml';
import { kafkaVersion } from '../../apps/cli/src/local-cluster/kafka';
import { serviceNames } from '../../apps/cli/src/service-names';
import { connectionsOf } from '../support/connections';

const read = (file) => readFileSync(file, 'utf8');
const proxyVariables = [...read('deploy/proxy.conf.template').matchAll(/\$\{(\w+_ADDRESS)\}/g)].map(
  ([, name]) => name,
);

it('has a well-formed Dockerfile whose last user is not root', () => {
  const dockerfile = read('deploy/Dockerfile');
  expect(validateDockerfile(dockerfile)).toEqual([]);
  expect(dockerfile.split(/^FROM /m).at(-1)).toMatch(/^USER [1-9]\d*:/m);
});

it("puts the system's CA certificates into the image", () => {
  expect(
    read('deploy/Dockerfile')
      .split(/^FROM /m)
      .at(-1),
  ).toMatch(/^COPY .* \/etc\/ssl\/certs\/ca-certificates.crt$/m);
});

it('gives the image the fonts and the version of Node that the tests run with', () => {
  const image = read('deploy/Dockerfile')
    .split(/^FROM /m)
    .at(-1);
  const fontsOf = (text) => text.match(/fonts-noto-\w+/g);
  expect(fontsOf(image).sort()).toEqual(fontsOf(read('.ci/run')).sort());
  expect(read('.ci/run')).toContain(`npm run test:node${/^node:(\d+)/.exec(image)[1]} `);
});

const required = {
  COUNTERFOIL_ADMIN_TOKEN: 'x'.repeat(16),
  COUNTERFOIL_POSTGRES_URL: 'postgres://database',
  COUNTERFOIL_KAFKA_BROKERS: 'kafka:9092',
};

it('has a proxy that takes any header that a service takes', () => {
  const [, kibibytes] = /large_client_header_buffers \d+ (\d+)k;/.exec(read('deploy/proxy.conf.template'));
  expect(kibibytes * 1024).toBeGreaterThan(maxHeaderSize);
});

it.each([
  ['3000', 6_000, [expect.stringContaining('raised to 6000')]],
  ['6000', 6_000, []],
  ['', 15_000, []],
])('takes a Kafka session of "%s" as %d ms, which a broker accepts', (given, sessionMs, warnings) => {
  expect(readServiceSettings({ ...required, COUNTERFOIL_KAFKA_SESSION_MS: given })).toMatchObject({
    kafka: { sessionMs },
    warnings,
  });
});

it('documents every setting', () => {
  const docs =
    read('docs/cluster.md') + read('docs/access.md') + read('docs/webhooks.md') + read('docs/tracing.md');
  expect(Object.keys(serviceVariables).filter((name) => !docs.includes(name))).toEqual([]);
});

describe('docker-compose.yml', () => {
  const { services } = parse(read('docker-compose.yml'), { merge: true });
  /** The two forms of substitution that the file uses. */
  const settingsWith = (variables) => {
    const substituted = JSON.stringify(services.command.environment).replace(
      /\$\{(\w+):([?+])(.*?)\}/g,
      (_, name, form, text) => (variables[name] ? (form === '+' ? text : variables[name]) : ''),
    );
    return readServiceSettings(JSON.parse(substituted));
  };

  it('runs every service with settings that it accepts, on KurrentDB by one switch', () => {
    for (const name of serviceNames)
      expect(services[name]).toEqual({ ...services.command, command: ['service', name] });
    const secrets = { COUNTERFOIL_ADMIN_TOKEN: 'x'.repeat(16), POSTGRES_PASSWORD: 'y' };
    expect(settingsWith(secrets).stores.kurrentUrl).toBeUndefined();
    expect(
      settingsWith({ ...secrets, COMPOSE_PROFILES: services.kurrentdb.profiles[0] }).stores.kurrentUrl,
    ).toMatch('//kurrentdb:2113');
    expect(Object.keys(services.proxy.environment)).toEqual(expect.arrayContaining(proxyVariables));
    expect(services.kafka.image).toMatch(kafkaVersion);
  });

  it('has no default secret, and opens ports on loopback only', () => {
    const all = Object.values(services);
    const secrets = all
      .flatMap(({ environment }) => Object.entries(environment))
      .filter(([name]) => /TOKEN|PASSWORD|POSTGRES_URL/.test(name));
    expect(secrets.length).toBeGreaterThan(0);
    expect(secrets.filter(([, value]) => !/\$\{\w+:\?/.test(value))).toEqual([]);
    expect(all.flatMap(({ ports = [] }) => ports).filter((port) => !port.startsWith('127.0.0.1:'))).toEqual(
      [],
    );
  });
});

describe('the Kubernetes manifests', () => {
  const resources = parse(read('deploy/kustomization.yaml'))
    .resources.flatMap((file) => parseAllDocuments(read(`deploy/${file}`)).map((document) => document.toJS()))
    .flatMap((resource) => resource.items ?? resource);
  const pods = resources.filter(({ kind }) => kind === 'Deployment').map(({ spec }) => spec.template);
  const containers = pods.flatMap(({ spec }) => spec.containers);

  it("fit Kubernetes' schemas, and each Service selects a pod", () => {
    for (const resource of resources)
      expect(() => new { Deployment, Service }[resource.kind](resource).validate()).not.toThrow();
    for (const { spec } of resources.filter(({ kind }) => kind === 'Service'))
      expect(pods.map(({ metadata }) => metadata.labels)).toContainEqual(spec.selector);
  });

  it("stay within PostgreSQL's default connections, with one more pod of each service during a rollout", () => {
    const { literals } = parse(read('deploy/kustomization.yaml')).configMapGenerator[0];
    const { stores } = readServiceSettings({
      ...required,
      ...Object.fromEntries(literals.map((line) => line.split('='))),
    });
    const most = serviceNames.map((service) => {
      const { spec } = resources.find(
        ({ kind, metadata }) => kind === 'Deployment' && metadata.name === `counterfoil-${service}`,
      );
      return Math.ceil(spec.replicas * 1.25) * connectionsOf(service, stores.connectionsMax);
    });
    // Three of the 100 are kept for superusers.
    expect(most.reduce((sum, count) => sum + count)).toBeLessThanOrEqual(97);
  });

  it('run every service and the proxy, none as root', () => {
    expect(containers.flatMap(({ args }) => args?.join(' ') ?? [])).toEqual(
      serviceNames.map((name) => `service ${name}`),
    );
    expect(containers.at(-1).env.map(({ name }) => name)).toEqual(expect.arrayContaining(proxyVariables));
    expect(containers.filter(({ securityContext }) => !securityContext.runAsNonRoot)).toEqual([]);
  });
});
