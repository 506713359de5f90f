import { openApiDocument } from '@counterfoil/contract/describe';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';

/** The published schemas leave room for later fields. Here a field that is not declared is a fault. */
export function closed(schema) {
  return JSON.parse(JSON.stringify(schema), (_, own) =>
    own?.type === 'object' && own.properties ? { additionalProperties: false, ...own } : own,
  );
}

/** Gives a function that lists where a JSON answer departs from an OpenAPI document. */
export function answerChecker(document = openApiDocument('0')) {
  const { paths, components } = closed(document);
  const ajv = addFormats(
    new Ajv({ strict: false, validateSchema: false, inlineRefs: false, code: { optimize: false } }),
  );
  ajv.addSchema({ components }, 'api');
  // As the router does, try a fixed word before a parameter.
  const patterns = Object.keys(paths)
    .sort()
    .map((path) => [path, new RegExp(`^${path.replace(/\{\w+\}/g, '[^/]*')}$`)]);

  return (method, path, status, media, body) => {
    const [pattern] =
      patterns.find(([own, form]) => form.test(path) && paths[own][method.toLowerCase()]) ?? [];
    const responses = paths[pattern]?.[method.toLowerCase()].responses;
    const place = `${method} ${pattern ?? path} ${status}`;
    const schema =
      media === 'application/problem+json'
        ? { $ref: '#/components/schemas/ProblemDetails' }
        : responses?.[status]?.content[media]?.schema;
    if (schema === undefined) return [`${place}: no ${media} answer is declared`];
    const validate = schema.$ref ? ajv.getSchema(`api${schema.$ref}`) : ajv.compile(schema);
    if (validate(body)) return [];
    const causes = validate.errors
      .slice(0, 8)
      .map(({ instancePath, message, params }) =>
        `${instancePath} ${message} ${params.additionalProperty ?? ''}`.trim(),
      );
    return [`${place}: ${causes.join('; ')}`];
  };
}
