import { parseSourceGrant, type SourceGrant } from '@counterfoil/access';
import { defaultTopicPrefix } from '@counterfoil/messaging';
import type { KafkaSettings } from '@counterfoil/messaging/kafka';
import { UserError } from '@counterfoil/runtime';
import type { TracingSettings } from '@counterfoil/tracing';
import type { CleanedEnv } from 'envalid';
import { accessVariables, readAccessSettings, type AccessSettings } from './access-settings';
import { readTracingSettings, tracingVariables } from './tracing-settings';
import {
  listOf,
  matching,
  oneOf,
  pemFile,
  readVariables,
  refuseUnknown,
  wholeNumber,
  type Environment,
} from './variables';

export interface StoreSettings {
  postgresUrl: string;
  connectionsMax: number;
  /** If it is set, the log is there and not in PostgreSQL. */
  kurrentUrl: string | undefined;
}

export interface ServiceSettings {
  host: string;
  port: number;
  token: string;
  logLevel: string;
  access: AccessSettings;
  stores: StoreSettings;
  kafka: KafkaSettings;
  tracing: TracingSettings | undefined;
  /** Without it, every source may write to every book. */
  sourceGrants?: SourceGrant[];
  /** About settings that are not taken as they were given. */
  warnings: string[];
}

export const postgresUrl = /^postgres(ql)?:\/\/\S*$/;
export const kurrentUrl = /^(kurrentdb|esdb)(\+discover)?:\/\/\S+$/;

/** A broker's `group.min.session.timeout.ms`, unless it is changed. It lets no shorter session join a group. */
const sessionMsLeast = 6_000;

const clusterFamily = /^COUNTERFOIL_(KAFKA|POSTGRES|KURRENT)/;
const optional = { default: undefined };
const anyText = matching(/./, 'a text');

const storeVariables = {
  COUNTERFOIL_POSTGRES_URL: matching(postgresUrl, 'a postgres:// URL')(),
  COUNTERFOIL_POSTGRES_CONNECTIONS: wholeNumber(1, 1_000)({ default: 8 }),
  COUNTERFOIL_KURRENTDB_URL: matching(kurrentUrl, 'a kurrentdb:// URL')(optional),
};

const kafkaVariables = {
  COUNTERFOIL_KAFKA_BROKERS: matching(
    /^[\w.-]+:\d{1,5}(, ?[\w.-]+:\d{1,5})*$/,
    'HOST:PORT, or several with commas',
  )(),
  COUNTERFOIL_KAFKA_PREFIX: matching(
    /^[\w.-]{1,200}$/,
    'up to 200 letters, digits, ".", "_" and "-"',
  )({ default: defaultTopicPrefix }),
  COUNTERFOIL_KAFKA_PARTITIONS: wholeNumber(1, 10_000)({ default: 12 }),
  COUNTERFOIL_KAFKA_REPLICATION: wholeNumber(1, 100)(optional),
  COUNTERFOIL_KAFKA_SESSION_MS: wholeNumber(3_000, 600_000)({ default: 15_000 }),
  COUNTERFOIL_KAFKA_SOURCES: listOf('pairs such as erp=acme or erp=*', parseSourceGrant)(optional),
  COUNTERFOIL_KAFKA_TLS: oneOf('true', 'false')({ default: 'false' }),
  COUNTERFOIL_KAFKA_CA_FILE: pemFile(optional),
  COUNTERFOIL_KAFKA_CERT_FILE: pemFile(optional),
  COUNTERFOIL_KAFKA_KEY_FILE: pemFile(optional),
  COUNTERFOIL_KAFKA_SASL_MECHANISM: oneOf('plain', 'scram-sha-256', 'scram-sha-512')(optional),
  COUNTERFOIL_KAFKA_SASL_USERNAME: anyText(optional),
  COUNTERFOIL_KAFKA_SASL_PASSWORD: anyText(optional),
};

export const serviceVariables = {
  COUNTERFOIL_ADMIN_TOKEN: matching(
    /^[!-~]{16,}$/,
    'at least 16 printable ASCII characters without spaces',
  )(),
  COUNTERFOIL_HOST: matching(/^\S+$/, 'an address')({ default: '127.0.0.1' }),
  COUNTERFOIL_PORT: wholeNumber(0, 65_535)({ default: 4680 }),
  COUNTERFOIL_LOG_LEVEL: oneOf('debug', 'info', 'warn', 'error')({ default: 'info' }),
  ...accessVariables,
  ...storeVariables,
  ...kafkaVariables,
  ...tracingVariables,
};

export function readStoreSettings(environment: Environment): StoreSettings {
  refuseUnknown(environment, clusterFamily, serviceVariables);
  return storeSettingsOf(readVariables(environment, storeVariables));
}

/** Every service takes the same settings, so that one set of them serves a whole cluster. */
export function readServiceSettings(environment: Environment): ServiceSettings {
  refuseUnknown(environment, clusterFamily, serviceVariables);
  const values = readVariables(environment, serviceVariables);
  return {
    host: values.COUNTERFOIL_HOST,
    port: values.COUNTERFOIL_PORT,
    token: values.COUNTERFOIL_ADMIN_TOKEN,
    logLevel: values.COUNTERFOIL_LOG_LEVEL,
    access: readAccessSettings(environment),
    tracing: readTracingSettings(environment),
    sourceGrants: values.COUNTERFOIL_KAFKA_SOURCES,
    // Raised and not refused, because a release took such values.
    warnings:
      values.COUNTERFOIL_KAFKA_SESSION_MS < sessionMsLeast
        ? [
            `COUNTERFOIL_KAFKA_SESSION_MS is raised to ${sessionMsLeast}, the least that a broker takes by default`,
          ]
        : [],
    stores: storeSettingsOf(values),
    kafka: {
      brokers: values.COUNTERFOIL_KAFKA_BROKERS.split(/, ?/),
      prefix: values.COUNTERFOIL_KAFKA_PREFIX,
      partitions: values.COUNTERFOIL_KAFKA_PARTITIONS,
      replicationFactor: values.COUNTERFOIL_KAFKA_REPLICATION,
      sessionMs: Math.max(values.COUNTERFOIL_KAFKA_SESSION_MS, sessionMsLeast),
      tls: tlsOf(values),
      sasl: saslOf(values),
    },
  };
}

function storeSettingsOf(values: CleanedEnv<typeof storeVariables>): StoreSettings {
  return {
    postgresUrl: values.COUNTERFOIL_POSTGRES_URL,
    connectionsMax: values.COUNTERFOIL_POSTGRES_CONNECTIONS,
    kurrentUrl: values.COUNTERFOIL_KURRENTDB_URL,
  };
}

function tlsOf(values: CleanedEnv<typeof kafkaVariables>): KafkaSettings['tls'] {
  const {
    COUNTERFOIL_KAFKA_CA_FILE: ca,
    COUNTERFOIL_KAFKA_CERT_FILE: cert,
    COUNTERFOIL_KAFKA_KEY_FILE: key,
  } = values;
  if ((cert === undefined) !== (key === undefined))
    throw new UserError('COUNTERFOIL_KAFKA_CERT_FILE and COUNTERFOIL_KAFKA_KEY_FILE must be set together');
  if (values.COUNTERFOIL_KAFKA_TLS === 'true') return { ca, cert, key };
  if ((ca ?? cert) !== undefined)
    throw new UserError('certificate files for Kafka need COUNTERFOIL_KAFKA_TLS=true');
  return undefined;
}

function saslOf(values: CleanedEnv<typeof kafkaVariables>): KafkaSettings['sasl'] {
  const mechanism = values.COUNTERFOIL_KAFKA_SASL_MECHANISM;
  const { COUNTERFOIL_KAFKA_SASL_USERNAME: username, COUNTERFOIL_KAFKA_SASL_PASSWORD: password } = values;
  if (mechanism && username && password) return { mechanism, username, password };
  if (mechanism ?? username ?? password)
    throw new UserError('COUNTERFOIL_KAFKA_SASL_MECHANISM, _USERNAME and _PASSWORD must be set together');
  return undefined;
}
