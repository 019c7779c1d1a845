import { Unbuildable, type World } from '../../../runtime/explore/world';
import type { Exchange, RequestSite, Traffic } from '../model/test-bed';
import type { Callable, HttpRequest, TestingBackend, TestRequest } from './angular';

/** Past these, a test would be a list of requests, or the code polls without end. */
const MOST_REQUESTS = 12;

function isFailureStatus(status: unknown): status is number {
  return status === 0 || (Number.isInteger(status) && Number(status) >= 400 && Number(status) < 600);
}

/** Answers the requests of one execution from the server's double, through the testing backend, as the printed test will. */
export class Server implements Traffic {
  readonly exchanges: Exchange[] = [];
  hasCancelled = false;
  /** The member that the current step calls. */
  member: string | undefined;
  private lastEvent: number | undefined;

  constructor(
    private readonly sites: readonly RequestSite[],
    private readonly double: Record<string, Callable | undefined>,
    private readonly backend: TestingBackend,
    private readonly world: World,
    /** Reads the pinned clock, where the code uses one. */
    private readonly now: () => number,
  ) {
    const handle = backend.handle.bind(backend);
    backend.handle = (request) => {
      queueMicrotask(() => this.answer(true));
      return handle(request);
    };
  }

  /** Answers each open request, and those that the answers lead to at once. */
  answer(isLate = false): void {
    const now = this.now();
    let afterMs = isLate ? now - (this.lastEvent ?? now) : undefined;
    for (let open = this.take(); open.length > 0; open = this.take()) {
      for (const request of open) {
        this.hasCancelled ||= request.cancelled;
        if (request.cancelled) continue;
        try {
          this.respond(request, afterMs);
        } catch {
          this.world.incomplete = true;
        }
        afterMs = undefined;
      }
    }
    if (afterMs === undefined) this.lastEvent = now;
  }

  private take(): TestRequest[] {
    return this.world.incomplete ? [] : this.backend.match(() => true);
  }

  /** The site whose URL fits best, and among those the one in the member that was called. */
  private siteOf({ method, url }: HttpRequest): number {
    const fitOf = (site: RequestSite): number =>
      site.method === method
        ? 1 +
          1000 * Number(new RegExp(site.pattern).test(url)) +
          site.pattern.replaceAll('.*', '').length +
          500 * Number(site.member === this.member)
        : 0;
    const fits = this.sites.map(fitOf);
    return fits.indexOf(Math.max(...fits));
  }

  private respond(pending: TestRequest, afterMs: number | undefined): void {
    const { world, exchanges } = this;
    const { method, urlWithParams: url, body, headers: sent } = pending.request;
    const answering = this.double[method.toLowerCase()];
    if (!answering || exchanges.length === MOST_REQUESTS) throw new Unbuildable();
    const mock = world.ids.get(answering)!;
    const headers = sent.keys().map((name): [string, string] => [name, sent.get(name)]);
    const turn = world.mocks.get(mock)!.calls.length;
    const exchange: Exchange = { step: world.step, method, url, headers, mock, turn, afterMs };
    const parts = [...(body === null ? [] : [body]), ...(headers.length > 0 ? [Object.fromEntries(headers)] : [])];
    exchanges.push(exchange);
    let answer: unknown;
    try {
      answer = world.callingFrom(this.siteOf(pending.request), () => answering(url, ...parts));
    } catch (thrown) {
      const { status = 500, error = null } = Object(thrown) as { status?: unknown; error?: unknown };
      if (!(thrown instanceof Object) || thrown instanceof Unbuildable || !isFailureStatus(status))
        throw new Unbuildable();
      exchange.status = status;
      return status === 0 ? pending.error(new Event('error')) : pending.flush(error, { status, statusText: 'Error' });
    }
    pending.flush(answer ?? null);
  }
}
