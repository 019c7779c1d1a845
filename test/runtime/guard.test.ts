import childProcess, { exec, execFile, spawn } from 'node:child_process';
import dgram from 'node:dgram';
import dns from 'node:dns';
import { once } from 'node:events';
import fs, { writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import { createRequire } from 'node:module';
import net from 'node:net';
import tls from 'node:tls';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { Worker } from 'node:worker_threads';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import type { OutsideAccess } from '../../src/model/boundary/outside';
import { installGuard, isBlockedError, type Guard } from '../../src/runtime/guard/guard';
import { emptyProject, type TempProject } from '../support/project';

const host = '127.0.0.1';
let folder: TempProject;
let guard: Guard;
let seen: OutsideAccess[];
let connections: number;
let port: number;
let udpPort: number;

// Started before any guard, so to the guard they are the outside world.
const outside = http.createServer((_, response) => response.setHeader('connection', 'close').end('hello'));
const udp = dgram.createSocket('udp4');

function install(block: boolean, allow?: string[]) {
  guard = installGuard({ block, allow, onAccess: (access) => seen.push(access) });
}

const kept = () => folder.path('kept');
const made = () => folder.path('made');
const url = () => `http://${host}:${port}/people`;
const writer = () => ['-e', `require('fs').writeFileSync(${JSON.stringify(made())}, '')`];
const failureOf = (emitter: NodeJS.EventEmitter) => once(emitter, 'no such event');

beforeAll(async () => {
  await once(outside.on('connection', () => connections++).listen(0, host), 'listening');
  await once(udp.on('message', () => connections++).bind(0, host), 'listening');
  port = (outside.address() as net.AddressInfo).port;
  udpPort = udp.address().port;
});
afterAll(() => void [outside.close(), udp.close()]);
beforeEach(() => {
  folder = emptyProject();
  folder.write({ kept: 'text' });
  [seen, connections] = [[], 0];
});
afterEach(() => guard.uninstall());

describe('blocking', () => {
  // An older Node's agent took the function before any guard stood.
  const isTakenEarly = Reflect.get(http.Agent.prototype, 'createConnection') === net.createConnection;
  const agentsCall = isTakenEarly ? 'net.Socket.connect' : 'net.createConnection';
  const attempts: [string, () => unknown][] = [
    ['fs.writeFileSync', () => writeFileSync(made(), '')],
    ['fs.unlinkSync', () => fs.unlinkSync(pathToFileURL(kept()))],
    ['fs.rename', () => promisify(fs.rename)(kept(), made())],
    ['fs.promises.rm', () => rm(folder.root, { recursive: true })],
    ['fs.promises.open', () => fs.promises.open(kept(), 'w')],
    ['fs.openSync', () => fs.openSync(kept(), fs.constants.O_TRUNC | fs.constants.O_WRONLY)],
    ['fs.readFileSync', () => fs.readFileSync(kept(), { flag: 'w+' })],
    ['fs.cpSync', () => fs.cpSync(kept(), made())],
    ['fs.createWriteStream', () => failureOf(fs.createWriteStream(made()).end('text'))],
    ['net.connect', () => failureOf(net.connect(port, host).end('text'))],
    ['net.Socket.connect', () => failureOf(new net.Socket().connect({ port, host }))],
    [agentsCall, () => failureOf(new http.ClientRequest(url()).end())],
    ['net.Server.listen', () => failureOf(net.createServer().listen(made()))],
    ['tls.connect', () => failureOf(tls.connect(port, host))],
    ['http.get', () => failureOf(http.get(url()))],
    ['https.request', () => failureOf(https.request({ host, port }).end())],
    ['http2.connect', () => failureOf(http2.connect(url()))],
    ['fetch', () => fetch(new Request(url()))],
    ['dgram.Socket.send', () => promisify((done) => dgram.createSocket('udp4').send('text', udpPort, host, done))()],
    [
      'dns.promises.Resolver.resolve4',
      () => {
        const resolver = new dns.promises.Resolver({ timeout: 100, tries: 1 });
        resolver.setServers([`${host}:${udpPort}`]);
        return resolver.resolve4('people.test');
      },
    ],
    ['child_process.spawn', () => failureOf(spawn(process.execPath, writer()))],
    ['child_process.exec', () => promisify(exec)(`echo > "${made()}"`)],
    ['child_process.execFile', () => promisify(execFile)(process.execPath, writer())],
    ['child_process.execFileSync', () => childProcess.execFileSync(process.execPath, writer())],
    ['child_process.spawnSync', () => Promise.reject(childProcess.spawnSync(process.execPath, writer()).error)],
    ['worker_threads.Worker', () => new Worker(writer()[1], { eval: true })],
    ['process.kill', () => process.kill(process.pid, 'SIGCONT')],
    ['process.chdir', () => process.chdir(folder.root)],
    ['process.exit', () => process.exit(3)],
  ];

  it.each(attempts)('fails %s in its own way, reports it once, and changes nothing', async (api, attempt) => {
    install(true);

    await expect((async () => attempt())()).rejects.toSatisfy((error) => isBlockedError(error));

    expect(seen).toMatchObject([{ api, blocked: true }]);
    expect([folder.list(), folder.read('kept'), connections]).toEqual([['kept'], 'text', 0]);
  });

  it('holds in the callback of a call that it let through', async () => {
    install(true, ['fs.appendFile']);

    const error = await new Promise((done) => fs.appendFile(kept(), '!', () => fs.unlink(kept(), done)));

    expect([isBlockedError(error), folder.read('kept')]).toEqual([true, 'text!']);
  });

  it('holds behind a spy, and at the top level of a library', () => {
    folder.write({ 'node_modules/noisy/index.js': `require('fs').writeFileSync(${JSON.stringify(made())}, '');` });
    install(true);

    expect(() => vi.fn(fs.unlinkSync)(kept())).toThrow('was blocked');
    expect(() => createRequire(kept())('noisy')).toThrow('was blocked');
  });

  it('lets a process talk to its own server', async () => {
    install(true);
    const own = http.createServer((_, response) => response.setHeader('connection', 'close').end('own'));
    await once(own.listen(0, host), 'listening');

    const response = await fetch(`http://${host}:${(own.address() as net.AddressInfo).port}`);

    expect([await response.text(), seen]).toEqual(['own', []]);
    own.close();
  });

  it('lets through the hosts and folders that are allowed', async () => {
    install(true, [host, folder.path('out')]);

    await fs.promises.mkdir(folder.path('out/deep'), { recursive: true });

    expect(await (await fetch(url())).text()).toBe('hello');
    expect(seen.map(({ blocked }) => blocked)).toEqual([false, false]);
    expect(() => writeFileSync(folder.path('outer'), '')).toThrow('was blocked');
  });

  it("reports the project's reads, but not the module loader's", () => {
    folder.write({ 'module.cjs': 'module.exports = 1;' });
    install(true);

    expect([fs.readFileSync(kept(), 'utf8'), createRequire(kept())('./module.cjs')]).toEqual(['text', 1]);
    expect(seen).toEqual([{ kind: 'file-read', api: 'fs.readFileSync', target: kept(), blocked: false }]);
  });

  it('stands aside while suspended and once uninstalled', () => {
    const original = fs.writeFileSync;
    install(true);
    const taken = fs.appendFileSync;

    guard.suspended(() => writeFileSync(made(), 'a'));
    guard.uninstall();
    taken(made(), 'b');

    expect([folder.read('made'), seen, fs.writeFileSync]).toEqual(['ab', [], original]);
  });
});

describe('watching', () => {
  it('reports only the outermost call, without secrets, and changes no result', async () => {
    install(false);

    const body = await (await fetch(`${url()}?token=secret`)).text();
    const [response] = await once(http.get(url()), 'response');
    await once(fs.createWriteStream(made()).end('streamed'), 'close');
    const { stdout } = await promisify(execFile)(process.execPath, ['-p', '1 + 1']);
    const chunks = await fs.createReadStream(made()).toArray();
    await promisify(fs.rm)(folder.root, { recursive: true });

    expect([body, response.resume().statusCode, parseInt(stdout), String(chunks)]).toEqual([
      'hello',
      200,
      2,
      'streamed',
    ]);
    expect(seen.map(({ api, target }) => [api, target])).toEqual([
      ['fetch', url()],
      ['http.get', url()],
      ['fs.createWriteStream', made()],
      ['child_process.execFile', `${process.execPath} -p 1 + 1`],
      ['fs.createReadStream', made()],
      ['fs.rm', folder.root],
    ]);
  });
});
