/** Who is let in to each route. Each request has an unknown parameter or field, so it changes nothing. */
import type { Server } from './exchanges';

const roles = ['viewer', 'auditor', 'publisher', 'bookkeeper', 'administrator'];

/** For each route, the callers that are turned away, by status and missing permission. */
export async function admissionsOf(server: Server, routes: string[]) {
  const bearer = async (name: string, role: string, book: string) => {
    const { body } = await server.request('POST', '/v1/tokens', { name, role, books: [book] });
    expect(body).toHaveProperty('token');
    return [name, `Bearer ${body.token}`];
  };
  for (const book of ['own', 'elsewhere']) await server.request('PUT', `/v1/books/${book}`, {});
  const callers = [['nobody', '']];
  for (const role of roles) callers.push(await bearer(role, role, 'own'));
  callers.push(await bearer('stranger', 'administrator', 'elsewhere'));

  const admissions = [];
  for (const route of routes) {
    const [method, pattern] = route.split(' ');
    const path = `${pattern.replace('{book}', 'own').replace(/{\w+}/g, 'x')}?noSuchParameter=1`;
    const body = method === 'GET' ? undefined : { noSuchField: true };
    const answers = await Promise.all(
      callers.map(([, authorization]) => server.request(method, path, body, { authorization })),
    );
    const refused = {};
    for (const [index, { status, body }] of answers.entries())
      if (status === 401 || status === 403)
        (refused[[status, body.permission ?? body.code].join(' ')] ??= []).push(callers[index][0]);
    admissions.push({ route, refused });
  }
  return admissions;
}
