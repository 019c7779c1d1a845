import dgram from 'node:dgram';
import dns from 'node:dns';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import tls from 'node:tls';
import { URL } from 'node:url';
import { byCallback, byErrorEvent, byRejecting, callbackOf, soon, type Gate, type Refuse } from './gate';

type Access = ReturnType<Gate['describe']>;

interface Address {
  host?: string;
  port?: number | string;
  path?: string;
}

const isLoopback = (host: string): boolean => /^(localhost|(::ffff:)?127(\.\d+){3}|\[?::1?\]?|0\.0\.0\.0)$/i.test(host);
const network = (target: string): Access => ({ kind: 'network', target });

/** The forms that `connect` and `listen` take: options, a port and a host, or a path. */
function addressOf(args: unknown[]): Address {
  const [first, second] = args.flat();
  if (typeof first === 'object' && first !== null) return first;
  if (typeof first === 'string' && Number.isNaN(Number(first))) return { path: first };
  const host = typeof second === 'string' ? second : (second as Address | undefined)?.host;
  return { port: typeof first === 'function' ? undefined : (first as number | undefined), host };
}

function requestUrl(protocol: string, [first, second]: unknown[]): string {
  if (typeof first === 'string' || (first as URL | undefined)?.href) return String(first);
  const options = Object.assign({}, first, second) as http.RequestOptions;
  const host = options.socketPath ?? options.hostname ?? options.host ?? 'localhost';
  return `${options.protocol ?? protocol}//${host}${options.port ? `:${options.port}` : ''}${options.path ?? '/'}`;
}

/** Servers that the code under test starts for itself, as a test of its routes does. Talking to them stays inside the process. */
class OwnServers {
  private readonly servers = new Set<net.Server>();

  listen(args: unknown[], server: net.Server): Access {
    const { host, port, path } = addressOf(args);
    const isPrivate =
      !path && (!Number(port) || (host !== undefined && isLoopback(host) && !/^(::|0\..*)$/.test(host)));
    if (!this.servers.has(server)) server.once('close', () => this.servers.delete(server));
    this.servers.add(server);
    return isPrivate ? undefined : network(path ?? `${host ?? '*'}:${port}`);
  }

  connect({ host = 'localhost', port, path }: Address, target = path || `${host}:${port}`): Access {
    const serves = (server: net.Server): boolean => (server.address() as net.AddressInfo | null)?.port === Number(port);
    return !path && isLoopback(host) && [...this.servers].some(serves) ? undefined : network(target);
  }

  request(url: string): Access {
    if (/^(data|blob):/.test(url)) return undefined;
    if (!URL.canParse(url)) return network(url);
    const { hostname, port, protocol, host, pathname } = new URL(url);
    // Credentials and the query are left out, since they may be secret.
    return this.connect({ host: hostname, port }, `${protocol}//${host}${pathname}`);
  }
}

const byFailingSocket: Refuse = (error, { self }) => {
  // While it is connecting, a socket holds writes back; otherwise they would fail first, with another error.
  const socket = Object.assign(self as net.Socket, { connecting: true });
  soon(() => socket.destroy(error));
  return socket;
};

function lookupGates(): Gate[] {
  const names = Object.keys(dns.promises).filter((name) => /^(lookup|resolve|reverse)/.test(name));
  const owners = [
    [dns, 'dns', byCallback],
    [dns.Resolver.prototype, 'dns.Resolver', byCallback],
    [dns.promises, 'dns.promises', byRejecting],
    [dns.promises.Resolver.prototype, 'dns.promises.Resolver', byRejecting],
  ] as const;
  return owners.flatMap(([owner, prefix, refuse]) =>
    names.map((name) => {
      const needsNoServer = (host: string): boolean => name === 'lookup' && (isLoopback(host) || net.isIP(host) > 0);
      const describe = ([host]: unknown[]): Access => (needsNoServer(String(host)) ? undefined : network(String(host)));
      return { owner, name, api: `${prefix}.${name}`, describe, refuse };
    }),
  );
}

function datagramGates(): Gate[] {
  const describe = (args: unknown[]): Access => {
    const host = args.slice(1).findLast((it) => typeof it === 'string');
    return network(
      `${host ?? 'localhost'}:${args.findLast((it) => typeof it === 'number') ?? addressOf(args).port ?? 0}`,
    );
  };
  return ['bind', 'connect', 'send'].map((name) => ({
    owner: dgram.Socket.prototype,
    name,
    api: `dgram.Socket.${name}`,
    describe,
    refuse: (error, call) => (name !== 'bind' && callbackOf(call) ? byCallback : byErrorEvent)(error, call),
  }));
}

export function networkGates(): Gate[] {
  const own = new OwnServers();
  const gate = (owner: object, api: string, describe: Gate['describe'], refuse: Gate['refuse'] = 'beneath'): Gate => ({
    owner,
    name: api.split('.').at(-1)!,
    api,
    describe,
    refuse,
  });
  const connect = (args: unknown[]): Access => own.connect(addressOf(args));
  const byUrl = ([input]: unknown[]): Access => own.request(String((input as Request | undefined)?.url ?? input));
  return [
    gate(net.Socket.prototype, 'net.Socket.connect', connect, byFailingSocket),
    gate(net.Server.prototype, 'net.Server.listen', (args, self) => own.listen(args, self as net.Server), byErrorEvent),
    gate(net, 'net.connect', connect),
    gate(net, 'net.createConnection', connect),
    gate(tls, 'tls.connect', (args) => ('socket' in addressOf(args) ? undefined : connect(args))),
    ...['request', 'get'].flatMap((name) => [
      gate(http, `http.${name}`, (args) => own.request(requestUrl('http:', args))),
      gate(https, `https.${name}`, (args) => own.request(requestUrl('https:', args))),
    ]),
    gate(http2, 'http2.connect', byUrl),
    gate(globalThis, 'fetch', byUrl, byRejecting),
    { ...gate(globalThis, 'WebSocket', byUrl), isClass: true },
    ...lookupGates(),
    ...datagramGates(),
  ];
}
