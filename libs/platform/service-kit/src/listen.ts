import type { NestFastifyApplication } from '@nestjs/platform-fastify';

const shutdownGraceMs = 5_000;

/**
 * Takes no more connections and lets the requests under way finish. `services` are closed at the same time,
 * because that is what ends live streams and imports.
 */
export async function closeGracefully(
  app: NestFastifyApplication,
  services: { close(): Promise<void> }[],
): Promise<void> {
  const listener = app.getHttpServer();
  const sweep = setInterval(() => listener.closeIdleConnections(), 50);
  const cutOff = setTimeout(() => listener.closeAllConnections(), shutdownGraceMs);
  await Promise.all([app.close(), ...services.map((service) => service.close())]);
  clearInterval(sweep);
  clearTimeout(cutOff);
}

export function urlOf(host: string, port: number): string {
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}
