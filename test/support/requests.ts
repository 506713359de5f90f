/** Calls a book's routes with plain JSON. A read waits for every write, and a refusal is thrown as a problem. */
export function requestsTo(server, book) {
  const send = async (method, path, body?) => {
    const answer = await server.request(method, `/v1/books/${book}${path && '/'}${path}`, body);
    if (answer.status >= 400) throw Object.assign(new Error(answer.body.detail), { problem: answer.body });
    return answer.body;
  };
  return {
    post: (path, body = {}) => send('POST', path, body),
    put: (path, body) => send('PUT', path, body),
    get: (path) => send('GET', `${path}${path.includes('?') ? '&' : '?'}minPosition=latest`),
    log: async () =>
      (await send('GET', 'events?after=0'))
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
  };
}
