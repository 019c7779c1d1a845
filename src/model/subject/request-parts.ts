/** Where the requests of a test go. */
export const ORIGIN = 'https://example.com';

/** What a test says of a request. `Part` is a live value, or its source text. */
export interface RequestParts<Part> {
  method?: Part;
  path?: Part;
  query?: Record<string, Part>;
  headers?: Record<string, Part>;
  cookies?: Record<string, Part>;
  json?: Part;
  text?: Part;
  form?: Part;
}
