import { lookup } from 'node:dns';
import * as http from 'node:http';
import * as https from 'node:https';
import type { LookupFunction } from 'node:net';
import { Webhook as Signer } from 'standardwebhooks';
import { findUrlFault, mayResolveTo, type Destinations, type Subscription } from '@counterfoil/webhooks';

export const deliveryTimeoutMs = 10_000;
const answerBytesMax = 64 * 1024;
/** Shorter than most servers keep an idle connection, so that it is not closed under a request. */
const idleConnectionMs = 2_000;

/** Posts signed messages. It follows no redirect, and connects to the very address that it checked. */
export class Sender {
  private readonly agents: Record<'http' | 'https', http.Agent>;

  constructor(
    private readonly destinations: Destinations,
    private readonly timeoutMs = deliveryTimeoutMs,
  ) {
    const options = { keepAlive: true, timeout: idleConnectionMs, lookup: this.checkedLookup };
    this.agents = { http: new http.Agent(options), https: new https.Agent(options) };
  }

  /** Says why it failed, if it did, in words that hold nothing of the URL's path or the answer's body. */
  async send(
    { url, secret, topic }: Pick<Subscription, 'url' | 'secret' | 'topic'>,
    id: string,
    body: string,
  ): Promise<string | undefined> {
    const fault = findUrlFault(url, this.destinations);
    if (fault !== undefined) return fault;
    const now = new Date();
    const headers = {
      'content-type': topic === 'documents' ? 'application/cloudevents+json' : 'application/json',
      'user-agent': 'Counterfoil',
      'webhook-id': id,
      'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
      'webhook-signature': new Signer(secret).sign(id, now, body),
    };
    try {
      const status = await this.post(new URL(url), headers, body);
      if (status >= 200 && status < 300) return undefined;
      return `it answered ${status}${status >= 300 && status < 400 ? ', and redirects are not followed' : ''}`;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      return code === undefined ? message : `the connection failed with ${code}`;
    }
  }

  /** Breaks off what is under way. */
  close(): void {
    for (const agent of Object.values(this.agents)) agent.destroy();
  }

  /** The status decides. The rest of the answer is read only to keep the connection. */
  private post(url: URL, headers: http.OutgoingHttpHeaders, body: string): Promise<number> {
    const [{ request }, agent] =
      url.protocol === 'https:' ? [https, this.agents.https] : [http, this.agents.http];
    return new Promise((resolve, reject) => {
      let status: number | undefined;
      let failure = new Error('it closed the connection');
      const sent = request(url, { method: 'POST', headers, agent }, (answer) => {
        status = answer.statusCode;
        let bytes = 0;
        answer.on('data', (chunk: Buffer) => (bytes += chunk.length) > answerBytesMax && answer.destroy());
        answer.on('error', () => undefined);
      });
      const timer = setTimeout(
        () => sent.destroy(new Error(`it did not answer in ${this.timeoutMs} ms`)),
        this.timeoutMs,
      );
      sent.on('error', (error) => (failure = error));
      sent.on('close', () => {
        clearTimeout(timer);
        if (status === undefined) reject(failure);
        else resolve(status);
      });
      sent.end(body);
    });
  }

  private readonly checkedLookup: LookupFunction = (host, options, done) =>
    lookup(host, { ...options, all: true }, (error, found) => {
      if (error !== null) return done(error, []);
      const allowed = found.filter(({ address }) => mayResolveTo(host, address, this.destinations));
      const [first] = allowed;
      if (first === undefined)
        done(new Error('its address is neither public nor in COUNTERFOIL_WEBHOOK_NETWORKS'), []);
      else if (options.all) done(null, allowed);
      else done(null, first.address, first.family);
    });
}
