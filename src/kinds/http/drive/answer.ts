/** What a test can assert about a response. */
export interface HttpAnswer {
  status: number;
  headers?: Record<string, unknown>;
  body?: unknown;
  text?: string;
}

const ROUTINE_HEADER = /^(x-powered-by|etag|content-length|date|vary|connection|keep-alive|transfer-encoding)$/;
const ROUTINE_TYPE = /^(application\/json|text\/(html|plain))/;

/** Reduces a response to what is worth asserting. The names of `allHeaders` are in lower case. */
export function answerOf(status: number, allHeaders: Record<string, unknown>, text: string): HttpAnswer {
  const type = String(allHeaders['content-type'] ?? '');
  const isRedirect = 'location' in allHeaders && status >= 300;
  const isRoutine = (name: string): boolean =>
    ROUTINE_HEADER.test(name) || (name === 'content-type' && (isRedirect || ROUTINE_TYPE.test(type)));
  const headers = Object.entries(allHeaders)
    .filter(([name]) => !isRoutine(name))
    .map(([name, value]) => [name, name === 'set-cookie' ? [value].flat() : [value].flat().join(', ')]);
  const answer: HttpAnswer = { status };
  if (headers.length > 0) answer.headers = Object.fromEntries(headers);
  if (text === '' || isRedirect) return answer;
  if (!/[/+]json\b/.test(type)) return /^text\/|^$/.test(type) ? { ...answer, text } : answer;
  try {
    return { ...answer, body: JSON.parse(text) };
  } catch {
    return answer;
  }
}
