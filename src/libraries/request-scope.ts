import type { Assembly } from '../model/subject/shape';
import { exportOf, globalReference, type Reference, type TypeText } from '../model/test/reference';

/** What a framework hands out only inside a request, and the class from which a test gets a real one. */
export interface ScopedValue {
  assembles: Assembly;
  from: Reference;
  /** What a test calls it. */
  name: string;
  /** How a test writes the type, which the package does not export. */
  type?: TypeText;
}

/** By the name of the type. A response's cookies are the very jar that a server action of Next.js writes to. */
export const SCOPED_VALUES: ReadonlyMap<string, ScopedValue> = new Map([
  [
    'ReadonlyRequestCookies',
    {
      assembles: 'cookies',
      from: exportOf('next/server', 'NextResponse'),
      name: 'CookieJar',
      type: ['Awaited<ReturnType<typeof ', exportOf('next/headers', 'cookies'), '>>'],
    },
  ],
  ['ReadonlyHeaders', { assembles: 'headers', from: globalReference('Headers'), name: 'RequestHeaders' }],
]);
