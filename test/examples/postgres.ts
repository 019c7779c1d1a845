import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';

const DEBIAN_FOLDER = '/usr/lib/postgresql';

async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A server of Debian's `postgresql` package, on a port of loopback and in a folder of its own. */
export async function startPostgres(): Promise<{ url: string; stop(): void }> {
  const [version] = fs.existsSync(DEBIAN_FOLDER) ? fs.readdirSync(DEBIAN_FOLDER) : [];
  if (!version) throw new Error('This test needs PostgreSQL: apt-get install postgresql');
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'uta-postgres-'));
  // PostgreSQL refuses to run as root.
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  const owner = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  if (owner) fs.chownSync(folder, owner.uid, owner.gid);
  const run = (program: string, ...args: string[]) =>
    execFileSync(path.join(DEBIAN_FOLDER, version, 'bin', program), ['-D', 'data', ...args], { ...owner, cwd: folder });
  const port = await freePort();
  run('initdb', '--username=office', '--auth=trust', '--no-sync', '--locale=C');
  run('pg_ctl', '-l', 'log', '-o', `-h 127.0.0.1 -p ${port} -k ${folder} -F`, 'start');
  return {
    url: `postgres://office@127.0.0.1:${port}/postgres`,
    stop() {
      if (!fs.existsSync(folder)) return;
      run('pg_ctl', '-m', 'immediate', 'stop');
      fs.rmSync(folder, { recursive: true });
    },
  };
}
